// Compiles and runs the examples of some pages against the sources, with no build:
// `npx tsx suites/docs/check.ts docs/arrays.md`. It shows what they print.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { repository } from "../support/environment.ts";
import { examples, folderOf, prepare, workFolderOf } from "./examples.ts";

const wanted = process.argv.slice(2).map((page) => relative(repository, resolve(page)));
const chosen = examples.filter(({ page }) => wanted.length === 0 || wanted.includes(page));

const own = JSON.parse(readFileSync(join(repository, "tsconfig.json"), "utf8")).compilerOptions.paths;
const paths = Object.fromEntries(
  Object.entries({ ...own, "asdf-ts/*": ["./src/*.ts"], "asdf-ts/lite": ["./src/lite/index.ts"] }).map(
    ([name, [path]]) => [name, [join(repository, path)]],
  ),
);
const project = mkdtempSync(join(tmpdir(), "asdf-examples-"));
try {
  symlinkSync(join(repository, "node_modules"), join(project, "node_modules"), "junction");
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  writeFileSync(
    join(project, "tsconfig.json"),
    JSON.stringify({ compilerOptions: { paths, allowJs: true } }),
  );
  const complaints = prepare(chosen, project, {
    paths,
    customConditions: ["asdf-ts-source"],
    allowImportingTsExtensions: true,
  });
  let failed = 0;
  for (const example of chosen) {
    console.log(`--- ${example.place}`);
    for (const complaint of complaints.get(example.place)) console.log(`TYPE ERROR ${complaint}`);
    const program = join(folderOf(example, project), "example.js");
    const { status } = spawnSync("node", ["--import=tsx", "--conditions=asdf-ts-source", program], {
      cwd: workFolderOf(example, project),
      env: { ...process.env, TSX_TSCONFIG_PATH: join(project, "tsconfig.json") },
      stdio: "inherit",
    });
    if (status !== 0 || complaints.get(example.place).length > 0) failed++;
  }
  console.log(`${failed} of ${chosen.length} examples failed`);
  process.exitCode = failed > 0 ? 1 : 0;
} finally {
  rmSync(project, { recursive: true });
}
