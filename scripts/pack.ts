// Builds everything and makes a tarball of each package: `npm run packs [-- FOLDER]`, by default in packs/.
import { execSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";

const root = resolve(import.meta.dirname, "..");
const folder = resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? resolve(root, "packs"));
const run = (command: string): unknown =>
  execSync(command, { cwd: root, stdio: ["ignore", "ignore", "inherit"] });

mkdirSync(folder, { recursive: true });
// An older version's tarballs would clash with these in `npm install packs/*.tgz`. Another folder is the caller's.
if (process.argv[2] === undefined)
  for (const name of readdirSync(folder)) if (name.endsWith(".tgz")) rmSync(resolve(folder, name));
// tsdown comes last, since it puts bundles in the place of some of the modules that tsc has made.
const build =
  "npm run --silent build && npx tsc -b tsconfig.build.json --force && npx tsdown -c tsdown.packages.ts";
execSync(build, { cwd: root, stdio: ["ignore", 2, 2] });
// pnpm, because it turns the workspace's `workspace:^` into real versions.
run(
  `npx --yes pnpm@10.34.9 -r --include-workspace-root --filter "!@asdf-ts/kernels" --config.ignore-scripts=true pack --pack-destination "${folder}"`,
);
console.log(folder);
