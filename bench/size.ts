// What a page downloads to open a file and read an array. Alone: `npx tsx bench/size.ts`.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "tsdown";
import { build as viteBuild } from "vite";
import { browserBundle } from "../tsdown.config.ts";
import { liteBundle } from "../tsdown.pages.ts";

const ROOT = dirname(import.meta.dirname);
/** Third-party packages are found above it, in the repository. */
const PROJECT = join(import.meta.dirname, "dist/size");
const INSTALLED = join(PROJECT, "node_modules/asdf-ts");

const page = (entry: string): string => `import { open } from "${entry}";
const file = await open(globalThis.input);
globalThis.values = (await file.tree.data.read()).data;
`;

/** Runs a page's script, with the little of a browser that Vite's loader needs, and prints the chunks that ran. */
const RUN = `import { readFileSync } from "node:fs";
Object.assign(globalThis, { input: new Blob([readFileSync("array.asdf")]), loaded: [] });
await import(process.argv[1]);
if (String(values) !== "4,8,15") throw new Error("the page read " + values);
console.log(JSON.stringify(loaded));
`;

const WRITE = `import { writeFileSync } from "node:fs";
import { dumps } from "./node_modules/asdf-ts/dist/browser/index.js";
writeFileSync("array.asdf", await dumps({ data: Int32Array.of(4, 8, 15) }));
`;

function node(program: string, ...args: string[]): string {
  const options = { cwd: PROJECT, encoding: "utf8" } as const;
  return execFileSync(process.execPath, ["--input-type=module", "-e", program, ...args], options);
}

/** The gzipped bytes of each chunk of a production build by Vite that the page imports, at once or later. */
async function bytesLoaded(entry: string): Promise<number> {
  const [input, outDir] = [join(PROJECT, "page.js"), join(PROJECT, "site")];
  writeFileSync(input, page(entry));
  await viteBuild({
    configFile: false,
    root: PROJECT,
    logLevel: "error",
    build: {
      outDir,
      modulePreload: false,
      rolldownOptions: {
        input,
        external: ["apache-arrow"],
        output: { entryFileNames: "page.js", postBanner: "loaded.push(import.meta.url);" },
      },
    },
  });
  const chunks: string[] = JSON.parse(node(RUN, pathToFileURL(join(outDir, "page.js")).href));
  return chunks.reduce((sum, url) => sum + gzipSync(readFileSync(new URL(url))).length, 0);
}

/** Builds the browser entries, and gives what such a page loads with each, in gzipped bytes. */
async function pageSizes(): Promise<Record<string, number>> {
  rmSync(PROJECT, { recursive: true, force: true });
  mkdirSync(INSTALLED, { recursive: true });
  cpSync(join(ROOT, "package.json"), join(INSTALLED, "package.json"));
  writeFileSync(join(PROJECT, "package.json"), '{ "type": "module" }');
  for (const bundle of [browserBundle, liteBundle]) {
    const outDir = join(INSTALLED, bundle.outDir as string);
    await build({ ...bundle, config: false, cwd: ROOT, clean: false, logLevel: "error", outDir });
  }
  node(WRITE);
  return { "asdf-ts/lite": await bytesLoaded("asdf-ts/lite"), "asdf-ts": await bytesLoaded("asdf-ts") };
}

/** The line that the benchmark prints. */
export async function reportPageSizes(): Promise<string> {
  const sizes = Object.entries(await pageSizes()).map(
    ([entry, bytes]) => `${(bytes / 1000).toFixed(1)} kB with ${entry}`,
  );
  return `A page that opens a file and reads an array loads, gzipped: ${sizes.join(", ")}.`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(await reportPageSizes());
