// Installing a plugin never makes a tool worse: every command gives the same answer with it and without it.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dump, float, NDArray, tagObject, Wcs } from "asdf-ts";
import { beforeAll, expect, test } from "vitest";
import { emptyProject, packs, run } from "../support/packs.ts";

const TAG = "asdf://example.org/tags/";

/** One class hides its parts, one renames them and writes late, and one converter gives a bare number. */
const PLUGIN = `
class Exposure {
  #parts;
  constructor(parts) { this.#parts = { ...parts }; }
  static partsOf(exposure) { return exposure.#parts; }
}
class Noise { constructor(sigma) { this._sigma = sigma; } }
const converter = (name, more) => ({ tags: ["${TAG}" + name + "-*"], ...more });
export default {
  extensionUri: "asdf://example.org/extensions/lab-1.0.0",
  tags: ["exposure", "noise", "gain"].map((name) => "${TAG}" + name + "-1.0.0"),
  converters: [
    converter("exposure", { types: [Exposure], toTree: Exposure.partsOf, fromTree: (node) => new Exposure(node) }),
    converter("noise", { types: [Noise], toTree: async (noise) => ({ sigma: noise._sigma }), fromTree: ({ sigma }) => new Noise(sigma) }),
    converter("gain", { toTree() {}, fromTree: ({ value }) => value }),
  ],
};`;

const tools = emptyProject();
const lab = emptyProject({
  "package.json": JSON.stringify({
    name: "lab",
    version: "1.0.0",
    type: "module",
    asdf: { plugins: { lab: "./lab.js" } },
  }),
  "lab.js": PLUGIN,
});

async function sample(level) {
  const image = (scale) =>
    NDArray.from(
      Float32Array.from({ length: 1200 }, (_, at) => at * scale),
      [30, 40],
    );
  const { node: wcs } = await Wcs.tangentPlane({ center: [150, 2], scale: 1e-4, size: [40, 30] });
  const noise = tagObject(`${TAG}noise-1.0.0`, { sigma: image(0.5) });
  const meta = { wcs, level: float(level), copy: { $ref: "#/site" } };
  const gain = tagObject(`${TAG}gain-1.0.0`, { value: 2, maker: `m${level}` });
  return {
    site: "ridge",
    gain,
    exposure: tagObject(`${TAG}exposure-1.0.0`, { data: image(1), noise, meta }),
  };
}

beforeAll(async () => {
  await run("npm", ["install", (await packs()).root], tools);
  await dump(await sample(1), join(lab, "a.asdf"));
  await dump(await sample(2), join(lab, "b.asdf"));
  const text = readFileSync(join(lab, "a.asdf"), "latin1");
  writeFileSync(join(lab, "bad.asdf"), text.replace("shape: [30, 40]", "shape: [90, 40]"), "latin1");
});

function cli(words, ...more) {
  const env = { ...process.env, EDITOR: `sed -i "s/shape: .30, 40./shape: [90, 40]/"` };
  const bin = join(tools, "node_modules/.bin/asdf-ts");
  return spawnSync(bin, [...words.split(" "), "-q", ...more], { cwd: lab, env, encoding: "latin1" });
}

/** The status, the output, and what a written file holds. */
function answerOf(words, ...more) {
  const output = /\bout\.\w+/.exec(words)?.[0];
  if (output) rmSync(join(lab, output), { force: true });
  const { status, stdout } = cli(words, ...more);
  if (!output) return { status, stdout };
  if (output.endsWith("png")) return { status, stdout, file: readFileSync(join(lab, output), "latin1") };
  const { history: _, asdf_library: __, ...tree } = JSON.parse(cli(`get ${output}`).stdout);
  return { status, stdout, tree };
}

test("the plugin is in use", () =>
  expect(cli("info a.asdf", "--project", ".").stdout).toContain("(Exposure)"));

test.each([
  ["get a.asdf", 0],
  ["get a.asdf exposure --yaml", 0],
  ["get a.asdf exposure.meta.level", 0],
  ["get a.asdf gain.maker", 0],
  ["get a.asdf exposure.noise.sigma[2,:3] --format csv", 0],
  ["info a.asdf exposure.meta", 0],
  ["search a.asdf ^(level|sigma|maker|data)$ --json", 0],
  ["diff a.asdf b.asdf", 1],
  ["diff a.asdf a.asdf", 0],
  ["validate bad.asdf --json", 1],
  ["edit a.asdf", 1],
  ["preview a.asdf -o out.png --grid --json", 0],
  ["wcs a.asdf --json", 0],
  ["wcs a.asdf exposure.noise.sigma --pixel 3,4", 0],
  ["cutout a.asdf --at 150,2 --size 5 -o out.asdf --json", 0],
  ["convert a.asdf out.asdf --resolve-references", 0],
  ["convert a.asdf out.asdf --chunks 8x8", 0],
  ["index a.asdf", 0],
  ["harvest a.asdf b.asdf --key level maker --footprint", 0],
])("%s", (words, status) => {
  const [without, withPlugin] = [answerOf(words), answerOf(words, "--project", ".")];
  if (words.startsWith("validate"))
    for (const one of [without, withPlugin]) one.stdout = JSON.parse(one.stdout)[0].problems;
  expect(without.status).toBe(status);
  expect(withPlugin).toEqual(without);
});
