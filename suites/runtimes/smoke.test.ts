// One program, on the installed package and two new plugins, in each runtime that we support.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { dump } from "asdf-ts";
import { afterAll, describe, expect, test } from "vitest";
import { launchChromium } from "../browser/chromium.ts";
import { serveFolder } from "../browser/support.ts";
import { repository } from "../support/environment.ts";
import { emptyProject, packs, run } from "../support/packs.ts";
import { inFirefox } from "./firefox.ts";

/** From their makers. They are large, so only this suite installs them. */
const TOOLS = ["bun@1.5.0", "deno@2.9.6", "esbuild@0.28.2"];
const NODE_24 = process.env.ASDF_TS_NODE_24;

const EXPECTED = {
  codecs: { null: true, zlib: true, bzp2: true, lz4: true, zstd: true, blsc: true, xrun: true },
  tree: [
    59_999 % 1001,
    ["150.000000000", "2.000000000"],
    3000,
    "2020-01-02T03:04:05.000Z",
    ["a", "b"],
    [0.5],
  ],
  refusal: "validation-failed",
  fits: [1, -2, 3],
  remote: [99_999, 99_999],
};

const project = emptyProject();
const at = (...names) => join(project, ...names);
const bin = (name) => at("node_modules/.bin", name);
cpSync(join(import.meta.dirname, "app"), project, { recursive: true });
await run("npm", ["install", (await packs()).root, ...TOOLS], project);
for (const [folder, kind] of Object.entries({ shapes: "converter", runs: "compressor" }))
  await run(bin("asdf-ts"), ["create-plugin", `asdf-${folder}`, "--kind", kind, "--dir", folder], project);
await run("npm", ["install", "./shapes", "./runs"], project);
await dump({ data: Int32Array.from({ length: 100_000 }, (_, index) => index) }, at("remote.asdf"));
const site = await serveFolder(project);
afterAll(() => site.close());

async function expectToRun(command, args, folder = project) {
  const output = await run(command, [...args, site.url, join(emptyProject(), "out.asdf")], folder);
  expect(JSON.parse(output)).toEqual({ ...EXPECTED, disk: [[4, 8], 2] });
}

test.each([
  ["this Node", process.execPath, ["import.js"]],
  ["require", process.execPath, ["require.cjs"]],
  ["Bun", bin("bun"), ["--no-install", "import.js"]],
  ["Deno", "env", ["DENO_NO_UPDATE_CHECK=1", bin("deno"), "run", "--allow-all", "import.js"]],
])("%s", (_name, command, args) => expectToRun(command, args));

test.runIf(NODE_24).each(["import.js", "require.cjs"])("Node 24, %s", async (script) => {
  expect(await run(NODE_24, ["--version"])).toMatch(/^v24\./);
  await expectToRun(NODE_24, [script]);
});

test.each([
  ["esm", "bundle.mjs"],
  ["cjs", "bundle.cjs"],
])("an esbuild bundle in %s, away from any node_modules", async (format, name) => {
  const away = emptyProject();
  const flags = ["--bundle", "--platform=node", `--format=${format}`, `--outfile=${join(away, name)}`];
  await run(bin("esbuild"), ["import.js", ...flags], project);
  await expectToRun(process.execPath, [name], away);
});

describe("in a browser", async () => {
  const vite = `import { build } from ${JSON.stringify(join(repository, "node_modules/vite/dist/node/index.js"))};
    await build({ base: "./", build: { rolldownOptions: { input: process.argv[1] }, outDir: process.argv[2] } });`;
  await run("node", ["--input-type=module", "-e", vite, "index.html", "full"], project);
  await run("node", ["--input-type=module", "-e", vite, "lite.html", "lean"], project);
  cpSync(at("node_modules/asdf-ts/dist/standalone/index.js"), at("one-file.js"));

  async function inChromium(url, done) {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      const failure = new Promise((_, reject) => page.on("pageerror", reject));
      return (await Promise.all([Promise.race([done, failure]), page.goto(url)]))[0];
    } finally {
      await browser.close();
    }
  }

  test.each([
    ["Chromium", "full/index.html", inChromium],
    ["Chromium", "no-bundler.html", inChromium],
    ["Firefox", "full/index.html", inFirefox],
    ["Firefox", "no-bundler.html", inFirefox],
  ])("%s runs %s", async (_name, page, show) => {
    expect(await show(`${site.url}/${page}`, site.nextReport())).toEqual(EXPECTED);
  });

  test("a page that opens a URL with asdf-ts/lite and reads an array loads 70 kB at most", async () => {
    expect(await inChromium(`${site.url}/lean/lite.html`, site.nextReport())).toBe(99_999);
    const scripts = Object.keys(site.sent).filter((path) => /^\/lean\/.*\.js$/.test(path));
    const bytes = scripts.reduce((sum, path) => sum + gzipSync(readFileSync(at(path))).length, 0);
    expect(bytes).toBeGreaterThan(10_000);
    expect(bytes).toBeLessThanOrEqual(70_000);
  });
});
