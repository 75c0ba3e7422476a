import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { dumps, listPlugins, loads } from "@asdf-ts/core";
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
    { entry = "./index.mjs", tag = "x-1.0.0", files = { "index.mjs": pluginCode(name, tag) } },
  ] of Object.entries(packages)) {
    write(
      `node_modules/${name}/package.json`,
      JSON.stringify({ name, version: "1.2.3", asdf: { plugins: { main: entry } } }),
    );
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
