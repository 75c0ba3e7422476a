// Uses a command package. Install this folder in a project that has asdf-ts, and run a copy of this file there.
import { execSync } from "node:child_process";
import { dump } from "asdf-ts";

await dump({ camera: { gain: 2.5, filter: "F158" } }, "camera.asdf");
execSync("npx asdf-ts keys camera.asdf camera", { stdio: "inherit" });
