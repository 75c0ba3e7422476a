// Plugins reach a bundle with no registering by hand, and a bundle never loads a second copy of one.
import { spawn } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../browser/chromium.ts";
import { serveFolder } from "../browser/support.ts";
import { repository } from "../support/environment.ts";
import { emptyProject, packs, run } from "../support/packs.ts";
import { fileOf, wellsPackage } from "./wells.ts";

const tool = (name) => JSON.stringify(pathToFileURL(createRequire(import.meta.url).resolve(name)).href);
const VITE = join(repository, "node_modules/vite/bin/vite.js");

const MAIN = `import { Spectrum } from "asdf-example-spectra";
import { dumps, findContribution, loads, readYaml } from "asdf-ts";

export async function main() {
  const warnings = [];
  const options = { onWarning: ({ message }) => warnings.push(message) };
  const refusal = (yaml) => loads(${JSON.stringify(fileOf("YAML"))}.replace("YAML\\n...", yaml + "\\n..."), options).then(() => "none", (error) => error.code);
  await loads(await dumps({ plain: 1 }, options), options);
  const before = globalThis.wellsLoaded ?? 0;
  const old = await loads(${JSON.stringify(fileOf("well: !w!well-1.0.0 {row: A, ml: 2}"))}, options);
  const { Well } = await import("asdf-wells");
  const { spectrum } = await loads(await dumps({ spectrum: new Spectrum(1, 2, Float64Array.of(3)) }, options), options);
  return {
    imports: [before, globalThis.wellsLoaded],
    classes: [old.well instanceof Well, spectrum instanceof Spectrum],
    saved: /well-2.0.0> .*/.exec(await readYaml(await dumps(old, options)))?.[0],
    refusals: [await refusal("n: !<asdf://example.org/tags/n-1.0.0> {}"), await refusal("s: !<asdf://example.org/spectra/tags/spectrum-1.0.0> {}")],
    contributed: await (await findContribution("greetings", "hello"))?.load(),
    warnings,
  };
}`;
const EXPECTED = {
  imports: [0, 1],
  classes: [true, true],
  saved: "well-2.0.0> {row: A, volume: 2000}",
  refusals: ["validation-failed", "validation-failed"],
  contributed: "hi",
  warnings: [],
};

const project = emptyProject({
  ...wellsPackage("wells", { module: "./index.js", tags: ["asdf://example.org/wells/tags/*"] }),
  "rules/package.json": JSON.stringify({
    name: "asdf-rules",
    version: "1.0.0",
    asdf: {
      plugins: { rules: { schemas: "./schemas" } },
      contributes: { greetings: { hello: "./hello.mjs" }, commands: { nodeonly: "./command.mjs" } },
    },
  }),
  "rules/hello.mjs": 'export default "hi";',
  "rules/command.mjs": 'import "no-such-package";',
  "rules/schemas/n.yaml": "id: asdf://example.org/schemas/n-1.0.0\nrequired: [count]\n",
  "rules/schemas/manifest.yaml":
    "id: asdf://example.org/manifests/n-1.0.0\nextension_uri: asdf://example.org/n-1.0.0\ntags:\n- tag_uri: asdf://example.org/tags/n-1.0.0\n  schema_uri: asdf://example.org/schemas/n-1.0.0\n",
  "main.js": MAIN,
  "node.js": 'import { main } from "./main.js"; main().then((found) => console.log(JSON.stringify(found)));',
  "worker.js":
    'import { main } from "./main.js"; main().then(postMessage, (error) => postMessage(String(error)));',
  "index.html": `<script type="module">
    import { main } from "./main.js";
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    const inWorker = new Promise((resolve) => { worker.onmessage = ({ data }) => resolve(data); });
    globalThis.found = await Promise.all([main().catch(String), inWorker]);
  </script>`,
  "vite.config.js":
    'import asdf from "asdf-ts/bundler"; export default { plugins: [asdf.vite()], worker: { format: "es" } };',
});
const sources = [(await packs()).root, "./wells", "./rules", join(repository, "examples/manifest-package")];
await run("npm", ["install", "--install-links", ...sources], project);
const browser = await launchChromium();
afterAll(() => browser.close());

async function foundAt(url) {
  const page = await browser.newPage();
  await page.goto(url);
  return (await page.waitForFunction(() => globalThis.found, undefined, { timeout: 120_000 })).jsonValue();
}

test("Vite builds a page and a worker for Chromium, with no path of this machine", async () => {
  await run("node", [VITE, "build"], project);
  const site = await serveFolder(join(project, "dist"));
  onTestFinished(() => site.close());
  expect(await foundAt(`${site.url}/`)).toEqual([EXPECTED, EXPECTED]);
  for (const name of readdirSync(join(project, "dist/assets")))
    expect(readFileSync(join(project, "dist/assets", name), "utf8")).not.toContain(project);
});

test("Vite's development server gives the same", async () => {
  const server = spawn("node", [VITE, "--host", "127.0.0.1", "--port", "0"], {
    cwd: project,
    env: { ...process.env, NO_COLOR: "1" },
  });
  onTestFinished(() => void server.kill());
  const url = await new Promise((resolve, reject) => {
    server
      .on("exit", reject)
      .stdout.on("data", (text) => /http:\S+/.test(text) && resolve(/http:\S+/.exec(text)[0]));
  });
  expect(await foundAt(url)).toEqual([EXPECTED, EXPECTED]);
});

const BUILDS = {
  esbuild: (plugins) => `const { build } = await import(${tool("esbuild")});
    await build({ entryPoints: ["node.js"], bundle: true, platform: "node", format: "esm", outfile: out + "/node.js",
      plugins: [${plugins}] });`,
  rollup: (plugins) => `const { rollup } = await import(${tool("rollup")});
    const [resolve, commonjs, json] = await Promise.all([${["node-resolve", "commonjs", "json"].map((name) => `import(${tool(`@rollup/plugin-${name}`)})`)}]);
    const plugins = [resolve.default({ exportConditions: ["node"] }), commonjs.default(), json.default(), ${plugins}];
    await (await rollup({ input: "node.js", plugins, onwarn() {} })).write({ dir: out });`,
  webpack: (plugins) => `const { default: webpack } = await import(${tool("webpack")});
    const config = { mode: "none", target: "node", entry: "./node.js", externals: ["apache-arrow"],
      output: { path: out, filename: "node.js", chunkFilename: "[id].cjs" }, plugins: [${plugins}] };
    const stats = await new Promise((resolve, reject) => webpack(config, (error, stats) => error ? reject(error) : resolve(stats)));
    if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));`,
};

/** Bundles the program into a folder of the project, where the installed plugins could be found again. */
async function bundledRun(bundler, plugins) {
  const out = join(project, `${bundler}${plugins.length}`);
  writeFileSync(
    join(project, "build.js"),
    `import asdf from "asdf-ts/bundler"; const out = process.argv[2]; ${BUILDS[bundler](plugins)}`,
  );
  await run("node", ["build.js", out], project);
  if (bundler === "webpack") writeFileSync(join(out, "package.json"), '{ "type": "commonjs" }');
  return run("node", [join(out, "node.js")], project);
}

test.each(Object.keys(BUILDS))("%s builds for Node", async (bundler) => {
  expect(JSON.parse(await bundledRun(bundler, `asdf.${bundler}()`))).toEqual(EXPECTED);
});

test("a bundle that was built without the plugin discovers nothing", async () => {
  await expect(bundledRun("esbuild", "")).rejects.toThrow(
    /cannot write a value of type Spectrum: no converter/,
  );
});
