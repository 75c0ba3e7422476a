import "./index.ts";

export { run } from "@asdf-ts/cli";
