// Writes this release's samples into a folder of their own. It refuses to touch one that exists.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { samples } from "./samples.ts";

const folder = join(import.meta.dirname, manifest.version);
mkdirSync(folder);
for (const [name, make] of Object.entries(samples)) await make().writeTo(join(folder, name));
