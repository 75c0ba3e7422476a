// Makes a fresh clone ready to run: installs the workspace with pnpm, which npx fetches, and
// precompiles the schemas. It is plain JavaScript because nothing but Node is there yet.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const textOf = (path) => existsSync(new URL(path, root)) && readFileSync(new URL(path, root), "utf8");
// What a set-up step prints goes to standard error, and leaves standard output to the command proper.
const run = (command) => execSync(command, { cwd: fileURLToPath(root), stdio: ["ignore", 2, 2] });

if (textOf("node_modules/.pnpm/lock.yaml") !== textOf("pnpm-lock.yaml")) {
  run("npx --yes pnpm@10.34.9 install --frozen-lockfile --ignore-scripts --config.confirmModulesPurge=false");
}
run("npm run --silent generate");
