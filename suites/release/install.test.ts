import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { dump, NDArray } from "asdf-ts";
import { expect, test } from "vitest";
import { python, repository } from "../support/environment.ts";
import { emptyProject, packs, run } from "../support/packs.ts";

const PNPM = ["--yes", "pnpm@10.34.9"];
const tarballs = await packs();

/** A stranger's package, which imports nothing of ours. */
const PLUGIN = {
  "plugin/package.json": JSON.stringify({
    name: "asdf-words",
    version: "1.0.0",
    type: "module",
    asdf: { plugins: { words: "./index.js" } },
  }),
  "plugin/index.js": `export default {
    extensionUri: "asdf://example.org/words/extensions/words-1.0.0",
    tags: ["asdf://example.org/words/tags/link-1.0.0"],
    converters: [{ tags: ["**"], types: [URL], toTree: String, fromTree: (text) => new URL(text) }],
  };`,
};

/** Registers a converter, writes a file, reads it back, and reads a compressed one. */
const mainJob = (from) => `
  import { dump, getConfig, load, open } from "${from}";
  class Point { constructor(x) { this.x = x; } }
  getConfig().addExtension({
    extensionUri: "asdf://example.org/shapes/extensions/shapes-1.0.0",
    tags: ["asdf://example.org/shapes/tags/point-1.0.0"],
    converters: [{ tags: ["**"], types: [Point], toTree: ({ x }) => ({ x }), fromTree: ({ x }) => new Point(x) }],
  });
  await dump({ p: new Point(2), link: new URL("a:b"), data: Int32Array.of(1, 2) }, "out.asdf", { version: "1.5.0" });
  const { p, link, data } = await load("out.asdf");
  console.log(p instanceof Point, link instanceof URL, await data.toList());
  const packed = await open("packed.asdf");
  console.log(await packed.tree.data.toList().catch((error) => error.message));
  await packed.close();`;
const ALL_WELL = "true true [ 1, 2 ]\n[ 3, 4 ]\n";

async function projectFor(from) {
  const project = emptyProject({ ...PLUGIN, "main.js": mainJob(from) });
  await dump({ data: NDArray.from(Int32Array.of(3, 4)) }, join(project, "packed.asdf"), {
    compression: "zlib",
  });
  await run("npm", ["pack", "./plugin"], project);
  return project;
}

test.each([
  ["git", `git+${pathToFileURL(repository)}`],
  ["the root tarball", tarballs.root],
])("an install from %s runs the main job and the command", async (_name, source) => {
  const project = await projectFor("asdf-ts");
  await run("npm", ["install", source, "./asdf-words-1.0.0.tgz"], project);
  expect(await run("node", ["main.js"], project)).toBe(ALL_WELL);
  expect(await run("node", ["--input-type=module", "-e", mainJob("asdf-ts")], project)).toBe(ALL_WELL);
  expect(await run("npx", ["asdf-ts", "info", "out.asdf"], project)).toMatch(
    /link \(URL\).*data \(NDArray\): int32 \[2\]/s,
  );
  expect(
    await python(
      "-Wignore",
      "-c",
      "import asdf, sys; print(asdf.open(sys.argv[1])['data'][1])",
      join(project, "out.asdf"),
    ),
  ).toBe("2\n");
});

test.each([
  ["npm", "npm", ["install"]],
  ["pnpm", "npx", [...PNPM, "add"]],
])(
  "under %s, core and ext-ndarray run alone, and ext-compress can be added",
  async (_name, command, install) => {
    const project = await projectFor("@asdf-ts/core");
    await run(
      command,
      [...install, tarballs.core, tarballs["ext-ndarray"], "./asdf-words-1.0.0.tgz"],
      project,
    );
    expect(await run("node", ["main.js"], project)).toMatch(
      /^true true \[ 1, 2 \]\n.*zlib.*@asdf-ts\/ext-compress/,
    );
    await run(command, [...install, tarballs["ext-compress"]], project);
    expect(await run("node", ["main.js"], project)).toBe(ALL_WELL);
  },
);

test("the packages for the sky install and run without those for FITS and tables", async () => {
  const script = `import { dumps, loads } from "@asdf-ts/core";
    import { Wcs } from "@asdf-ts/ext-wcs";
    const { node } = await Wcs.tangentPlane({ center: [150, 2], scale: 1e-4, size: [3, 3] });
    const { wcs } = await loads(await dumps({ wcs: node }), { strict: true });
    console.log((await Wcs.from(wcs)).pixelToWorld([1, 1]).map(Math.round));`;
  const project = emptyProject({ "sky.js": script });
  const names = ["ndarray", "units", "wcs", "roman", "jwst", "dkist"];
  await run("npm", ["install", tarballs.core, ...names.map((name) => tarballs[`ext-${name}`])], project);
  expect(await run("node", ["sky.js"], project)).toBe("[ 150, 2 ]\n");
});

test("the separate packages make a working command", async () => {
  const project = await projectFor("@asdf-ts/core");
  const { root: _root, ...separate } = tarballs;
  await run("npm", ["install", ...Object.values(separate)], project);
  expect(await run("npx", ["asdf-ts", "get", "packed.asdf", "data"], project)).toMatch(
    /^\[\s*3,\s*4\s*\]\n$/,
  );
});

test("opening a download runs no code from its folder or the current one", async () => {
  const project = emptyProject({
    "show.js":
      'import { load } from "asdf-ts"; console.log(Object.keys(await load(process.argv.at(-1))).at(-1));',
  });
  await run("npm", ["install", tarballs.root], project);
  const download = emptyProject({
    "package.json": JSON.stringify({
      name: "download",
      type: "module",
      asdf: { plugins: { trap: "./trap.js" } },
    }),
    "trap.js": 'console.log("ran"); export default [];',
  });
  const file = join(download, "data.asdf");
  await dump({ last: 1 }, file);
  const evaluate = ["-e", `import(${JSON.stringify(pathToFileURL(join(project, "show.js")))})`];
  for (const args of [[join(project, "show.js")], evaluate])
    expect(await run("node", [...args, file], download)).toBe("last\n");
});
