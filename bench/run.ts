// Compares asdf-ts with Python asdf: `npm run bench [-- PATTERN... | --publish] [--peer]`. docs/performance.md explains the rows.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { buildProject } from "./build.ts";
import { PYTHON } from "./contestants.ts";
import { measure, type Result } from "./measure.ts";
import { publish } from "./publish.ts";
import { HEADING, report } from "./report.ts";
import { PUBLISHED, ROWS, type Row } from "./rows.ts";
import { reportPageSizes } from "./size.ts";

const VERSIONS = `import platform, asdf, asdf_astropy, astropy, lz4, numpy
print(f"Python {platform.python_version()}", *(f"{m.__name__} {m.__version__}" for m in (asdf, astropy, numpy)), sep=", ")`;

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function pythonVersions(): string {
  try {
    return execFileSync(PYTHON, ["-c", VERSIONS], { encoding: "utf8", stdio: "pipe" }).trim();
  } catch {
    return fail(
      `${PYTHON} needs asdf, asdf-astropy and lz4. Set ASDF_TS_PYTHON_NEW to name another, or add --peer for Debian's.`,
    );
  }
}

function makeInput({ ours: { given } }: Row, folder: string): void {
  if (given.input === undefined || existsSync(join(folder, given.input))) return;
  execFileSync(PYTHON, [join(import.meta.dirname, "python/make_data.py"), folder, given.input], {
    stdio: "inherit",
  });
}

async function compare(rows: Row[], folder: string): Promise<[Row, Result][]> {
  const results: [Row, Result][] = [];
  let missed = 0;
  console.log(HEADING);
  for (const row of rows) {
    makeInput(row, folder);
    const result = await measure(row, folder);
    if (!result.equal) throw new Error(`${row.name}: the two sides' results differ`);
    const { line, met } = report(row, result, folder);
    console.log(line);
    results.push([row, result]);
    if (!met) missed++;
  }
  console.log(`\nAll results are equal. ${missed} of ${rows.length} rows miss a target.`);
  return results;
}

const patterns = process.argv
  .slice(2)
  .filter((word) => word !== "--peer")
  .map((pattern) => pattern.toLowerCase());
const publishing = patterns.includes("--publish");
const rows = ROWS.filter(({ name }) => {
  if (publishing) return PUBLISHED.includes(name);
  return patterns.length === 0 || patterns.some((pattern) => name.toLowerCase().includes(pattern));
});
if (rows.length === 0) fail(`No row matches. The rows are:\n${ROWS.map(({ name }) => name).join("\n")}`);

const machine = `${cpus().length} cores of ${cpus()[0]?.model}; Node ${process.versions.node}; ${pythonVersions()}`;
console.log(`${machine}\n`);
await buildProject();
const kept = process.env.ASDF_TS_BENCH_DATA;
const folder = kept ?? mkdtempSync(join(tmpdir(), "asdf-ts-bench-"));
mkdirSync(folder, { recursive: true });
if (!kept) process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
const results = await compare(rows, folder);
if (publishing || patterns.length === 0) console.log(await reportPageSizes());
if (publishing) publish(results, machine);
