import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { registerOwnPlugins } from "../src/plugins.ts";
import { cli, scratch, writeYaml } from "./support.ts";

const at = scratch();
const project = ["--project", at()];
const plugins = { secret: "./secret.mjs", broken: "./missing.mjs" };
writeFileSync(at("package.json"), JSON.stringify({ name: "pipeline", version: "2.0.0", asdf: { plugins } }));
writeFileSync(
  at("secret.mjs"),
  `class Secret { #value; constructor(value) { this.#value = value; } get value() { return this.#value; } }
  const tags = ["asdf://example.org/tags/secret-1.0.0"];
  export default {
    extensionUri: "asdf://example.org/extensions/secret-1.0.0",
    tags,
    converters: [{ tags, types: [Secret], toTree: ({ value }) => ({ value }), fromTree: ({ value }) => new Secret(value) }],
    compressors: [{ label: "zlib", async *compress() {}, async decompress() { return 0; } }],
  };`,
);

test("our plugins are listed once, after a project's, with shadows and failures", async () => {
  registerOwnPlugins();
  const reports = JSON.parse((await cli("extensions", "--json", ...project)).stdout);
  expect(reports.map(({ plugin }) => plugin)).toEqual([
    "secret",
    "broken",
    "ndarray",
    "compress",
    "units",
    "table",
    "chunked",
    "fits",
    "formats",
    "wcs",
    "jwst",
    "dkist",
    "roman",
    "s3",
    undefined,
  ]);
  const { stdout } = await cli("extensions", ...project);
  expect(stdout).toContain("    shadows zlib of @asdf-ts/ext-compress\n");
  expect(stdout).toContain("pipeline 2.0.0 (broken): failed to load: ");
  expect((await cli("extensions", "--summary")).stdout).not.toContain("pipeline");
});

test("tags shows packages and classes", async () => {
  expect((await cli("tags", "-d", ...project)).stdout).toMatch(
    /^asdf:\/\/example\.org\/tags\/secret-1\.0\.0 +pipeline +Secret$/m,
  );
});

test("diff sees what a plugin's objects hide", async () => {
  const [a, b] = [1, 2].map((n) =>
    writeYaml(at(`${n}.asdf`), `s: !<asdf://example.org/tags/secret-1.0.0> {value: ${n}}`),
  );
  expect((await cli("info", a, ...project)).stdout).toContain("s (Secret)");
  expect(await cli("diff", a, b, "-m", ...project)).toMatchObject({
    status: 1,
    stdout: "s.value: the values differ\n",
  });
});
