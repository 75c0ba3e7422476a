import { plugins } from "@asdf-ts/plugins";

/** What this package's manifest offers to a separately installed core. */
export default Object.values(plugins);
