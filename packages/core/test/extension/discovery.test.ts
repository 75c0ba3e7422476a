import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { dumps, findContribution, listContributions, listPlugins, loads, withConfig } from "@asdf-ts/core";
import { afterAll, expect, test } from "vitest";
import { fileOf, listening, TAGS } from "../support/shapes.ts";

const top = mkdtempSync(join(tmpdir(), "asdf-discovery-"));
afterAll(() => rmSync(top, { recursive: true }));

/** A plugin whose converter reads `tag` as its package's name, and which notes that it was imported. */
const pluginCode = (name, tag) => `
  (globalThis.imported ??= []).push("${name}");
  export default { extensionUri: "asdf://example.org/${name}", tags: ["${TAGS}${tag}"], converters: [{
    tags: ["**"], types: [URL], toTree: String, fromTree: () => "${name}" }] };`;

/** Makes a project that declares `declared`, with `packages` in its node_modules. */
function projectWith(packages, declared = Object.keys(packages)) {
  const project = mkdtempSync(join(top, "project-"));
  const write = (path, text) => {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
  };
  write(
    "package.json",
    JSON.stringify({ name: "app", dependencies: Object.fromEntries(declared.map((name) => [name, "*"])) }),
  );
  for (const [
    name,
    {
      entry = "./index.mjs",
      asdf = { plugins: { main: entry } },
      tag = "x-1.0.0",
      files = { "index.mjs": pluginCode(name, tag) },
    },
  ] of Object.entries(packages)) {
    write(`node_modules/${name}/package.json`, JSON.stringify({ name, version: "1.2.3", asdf }));
    for (const [path, text] of Object.entries(files)) write(`node_modules/${name}/${path}`, text);
  }
  return project;
}

test("direct dependencies are used in order of name, and others are not", async () => {
  const project = projectWith({ zebra: {}, "@scope/lion": {}, "@a/undeclared": {} }, [
    "zebra",
    "@scope/lion",
  ]);
  expect((await loads(fileOf("x: !s!x-1.0.0 1"), { project })).x).toBe("@scope/lion");
  expect(globalThis.imported).not.toContain("@a/undeclared");
  expect((await loads(fileOf("x: !s!x-1.0.0 1"), listening({ project, discover: false }))).x.value).toBe("1");
});

test("a plugin that fails gives one warning, and the others go on", async () => {
  const project = projectWith({
    broken: { files: { "index.mjs": 'throw new Error("boom")' } },
    sound: {},
    odd: { entry: 5 },
  });
  const options = listening({ project });
  expect((await loads(fileOf("x: !s!x-1.0.0 1"), options)).x).toBe("sound");
  await loads(fileOf("{}"), options);
  expect(options.warnings.map(({ message }) => message).sort()).toEqual([
    expect.stringMatching(/broken 1.2.3.*boom/),
    expect.stringMatching(/odd 1.2.3.*package.json/),
  ]);
  expect(
    (await listPlugins({ project })).map((plugin) => [plugin.package.name, Boolean(plugin.failure)]),
  ).toEqual([
    ["broken", true],
    ["odd", true],
    ["sound", false],
  ]);
});

test("a lazy plugin is imported only when a file or a value needs it", async () => {
  const lazy = (name) => ({
    tag: `${name}-1.0.0`,
    entry: { module: "./index.mjs", tags: [`${TAGS}${name}-*`] },
  });
  const project = projectWith({ early: lazy("early"), late: lazy("late") });
  await loads(await dumps({ plain: [new Date()] }, { project }), { project });
  expect(globalThis.imported).not.toContain("late");
  expect((await loads(fileOf("x: !s!late-1.0.0 1"), { project })).x).toBe("late");
  expect(globalThis.imported).not.toContain("early");
  expect((await loads(await dumps({ x: new URL("a:b") }, { project }), { project })).x).toBe("early");
});

test("a plugin of schemas only validates its tags", async () => {
  const files = {
    "schemas/n.yaml": "id: asdf://example.org/schemas/n-1.0.0\ntype: object\nrequired: [n]\n",
    "schemas/manifest.yaml": `id: asdf://example.org/manifests/n-1.0.0\nextension_uri: asdf://example.org/n\ntags:\n- {tag_uri: "${TAGS}n-1.0.0", schema_uri: "asdf://example.org/schemas/n-1.0.0"}\n`,
  };
  const options = listening({ project: projectWith({ rules: { entry: { schemas: "./schemas" }, files } }) });
  expect((await loads(fileOf("x: !s!n-1.0.0 {n: 1}"), options)).x).toEqual({ n: 1 });
  expect(options.warnings).toEqual([]);
  await expect(loads(fileOf("x: !s!n-1.0.0 {}"), options)).rejects.toMatchObject({ name: "ValidationError" });
});

const commonJs = (value) =>
  `Object.defineProperty(exports, "__esModule", { value: true }); exports.default = ${value};`;

test("a module compiled to CommonJS is found by its `export default`", async () => {
  const extension = `{ extensionUri: "asdf://example.org/old", tags: ["${TAGS}x-1.0.0"] }`;
  const project = projectWith({
    old: {
      asdf: { plugins: { main: "./a.cjs" }, contributes: { greetings: { hello: "./b.cjs" } } },
      files: { "a.cjs": commonJs(extension), "b.cjs": commonJs('"hi"') },
    },
  });
  const found = (await listPlugins({ project })).find((plugin) => plugin.package.name === "old");
  expect(found.extensions.map(({ extensionUri }) => extensionUri)).toEqual(["asdf://example.org/old"]);
  expect(await (await findContribution("greetings", "hello", { project })).load()).toBe("hi");
});

const contributor = (
  name,
  keys,
  code = `(globalThis.loaded ??= []).push("${name}"); export default "${name}";`,
) => ({
  asdf: { contributes: { shapes: Object.fromEntries(keys.map((key) => [key, "./shape.mjs"])) } },
  files: { "shape.mjs": code },
});

test("a contribution is imported when it is loaded, and not before", async () => {
  const project = projectWith(
    { cubes: contributor("cubes", ["cube-*"]), hidden: contributor("hidden", ["ball"]) },
    ["cubes"],
  );
  expect(await listContributions("shapes", { project })).toMatchObject([{ key: "cube-*", source: "cubes" }]);
  const found = await findContribution("shapes", "cube-1.0.0", { project });
  expect(globalThis.loaded ?? []).not.toContain("cubes");
  expect(await found.load()).toBe("cubes");
  expect(await findContribution("shapes", "ball", { project })).toBeUndefined();
  expect(await findContribution("other", "cube-1.0.0", { project })).toBeUndefined();
  expect(await findContribution("shapes", "cube-1.0.0", { project, discover: false })).toBeUndefined();
});

test("a clash names both packages, and an extension that is passed settles it", async () => {
  const project = projectWith({
    one: contributor("one", ["cube-*"]),
    two: contributor("two", ["cube-1.0.0"]),
  });
  await expect(findContribution("shapes", "cube-1.0.0", { project })).rejects.toThrow("both two and one");
  const extensions = {
    extensionUri: "asdf://example.org/mine",
    contributes: { shapes: { "cube-*": 1, "cube-1.0.0": 2 } },
  };
  expect(await (await findContribution("shapes", "cube-1.0.0", { project, extensions })).load()).toBe(2);
});

test("a stranger's contribution replaces ours, with a warning", async () => {
  const project = projectWith({
    "@asdf-ts/ext-cubes": {
      files: {
        "index.mjs":
          'export default { extensionUri: "u", precedence: "builtin", contributes: { shapes: { cube: 1 } } };',
      },
    },
    zoo: contributor("zoo", ["cube"]),
  });
  const options = listening({ project });
  expect((await findContribution("shapes", "cube", options)).source).toBe("zoo");
  expect(options.warnings[0].message).toBe('zoo replaces "cube" of @asdf-ts/ext-cubes in shapes');
});

test("a contribution that throws, or is malformed, is blamed on its package", async () => {
  const project = projectWith({
    faulty: contributor("faulty", ["cube"], 'throw new Error("boom")'),
    shapeless: { asdf: { contributes: { shapes: ["./a.js"] } } },
  });
  const options = listening({ project });
  const found = await findContribution("shapes", "cube", options);
  await expect(found.load()).rejects.toThrow(
    '"cube", which faulty contributes to shapes, failed to load: boom',
  );
  expect(options.warnings[0].message).toMatch(/shapeless.*"asdf.contributes" must map/);
});

test("a lazy plugin's extension can contribute", async () => {
  const code =
    'export default { extensionUri: "asdf://example.org/lazy", contributes: { shapes: { cone: 3 } } };';
  const project = projectWith({
    lazy: { entry: { module: "./index.mjs", tags: ["other"] }, files: { "index.mjs": code } },
  });
  expect(await (await findContribution("shapes", "cone", { project })).load()).toBe(3);
});

test("a bad entry in a plugin's list does not drop the others", async () => {
  const code = `${pluginCode("mixed", "x-1.0.0").replace("export default", "const sound =")}
    export default [{ tags: [] }, () => [null], sound];`;
  const options = listening({ project: projectWith({ mixed: { files: { "index.mjs": code } } }) });
  expect((await loads(fileOf("x: !s!x-1.0.0 1"), options)).x).toBe("mixed");
  expect(options.warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^a part of the plugin "main" of mixed.*extensionUri/),
    expect.stringMatching(/^a part of .* must be an object/),
  ]);
});

test.each([
  ["class", 'class { static inject = ["stock"]; constructor(stock) { Object.assign(this, make(stock)); } }'],
  ["function", '(host) => make(host.resolve("stock"))'],
])("a %s that lacks a service in one scope still works in another", async (_kind, plugin) => {
  const code = `const make = (stock) => ({ extensionUri: "u", tags: ["${TAGS}x-1.0.0"],
    converters: [{ tags: ["**"], toTree: String, fromTree: () => stock }] }); export default ${plugin};`;
  const options = listening({ project: projectWith({ stock: { files: { "index.mjs": code } } }) });
  await dumps({}, options);
  await dumps({}, options);
  const read = (config) => config.provide("stock", "salt") && loads(fileOf("x: !s!x-1.0.0 1"), options);
  expect((await withConfig({}, read)).x).toBe("salt");
  expect(options.warnings).toMatchObject([{ code: "plugin-failed" }]);
});

test("an extension that declares itself built in comes after the others, whatever its package's name", async () => {
  const code = pluginCode("ant", "x-1.0.0").replace("tags:", 'precedence: "builtin", tags:');
  const project = projectWith({ ant: { files: { "index.mjs": code } }, zebra: {} });
  expect((await loads(fileOf("x: !s!x-1.0.0 1"), { project })).x).toBe("zebra");
  expect((await listPlugins({ project })).map((plugin) => plugin.package.name)).toEqual(["zebra", "ant"]);
});

test("a library brings the plugins that it includes, and no others", async () => {
  const library = (include) => ({ asdf: { include }, files: {} });
  const project = projectWith(
    {
      library: library(["inner", "stray"]),
      inner: library(["deep", "library"]),
      deep: {},
      other: {},
      stray: {},
    },
    ["library"],
  );
  for (const [name, needs] of [
    ["library", ["inner", "other"]],
    ["inner", ["deep", "library"]],
  ]) {
    const path = join(project, "node_modules", name, "package.json");
    const dependencies = Object.fromEntries(needs.map((one) => [one, "*"]));
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path)), dependencies }));
  }
  expect((await listPlugins({ project })).map(({ package: { name }, failure }) => [name, failure])).toEqual([
    ["deep", undefined],
    ["library", expect.stringContaining('names "stray", which is not one of')],
  ]);
});
