import type { Extension } from "@asdf-ts/core";
import { plugins } from "@asdf-ts/plugins";

/** The plugins that are built into the page. */
export const extensions: Extension[] = Object.values(plugins).flat();
