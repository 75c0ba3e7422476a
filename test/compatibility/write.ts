// Writes this release's samples into a folder of their own. It refuses to touch one that exists.
// The folder is named by the argument, or else by the version in package.json.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { samples } from "./samples.ts";

const folder = join(import.meta.dirname, process.argv[2] ?? manifest.version);
mkdirSync(folder);
for (const [name, make] of Object.entries(samples)) await make().writeTo(join(folder, name));
