import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { ManifestExtension } from "../../src/config/manifest-extension.ts";
import { ResourceManager } from "../../src/resources/resource-manager.ts";
import { directoryMapping, schemaFolderExtensions } from "../../src/resources/schema-folder.ts";

async function folderWith(files) {
  const folder = await mkdtemp(join(tmpdir(), "resources-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), content);
  }
  return folder;
}

const manifest = (version) => `id: asdf://e.org/manifests/m-${version}
extension_uri: asdf://e.org/extensions/m-${version}
asdf_standard_requirement: {gte: 1.5.0}
tags:
- asdf://e.org/tags/bare-1.0.0
- {tag_uri: "asdf://e.org/tags/a-1.0.0", schema_uri: "asdf://e.org/schemas/a-1.0.0", title: A}
`;

describe("ResourceManager", () => {
  const owner = { name: "second", version: "1.0.0" };
  const providers = [
    { resources: { a: "1" } },
    { resources: [new Map([["a", "2"]]), [{ b: "3" }]], package: owner },
  ];

  test("takes the first provider that has a URI, and knows its package", async () => {
    const manager = new ResourceManager(providers);
    expect([await manager.get("a"), await manager.has("constructor")]).toEqual(["1", false]);
    expect(await manager.keys()).toEqual(["a", "b"]);
    expect((await manager.find("b")).mapping.package).toBe(owner);
  });

  test("asks onMissing only for what it lacks", async () => {
    const asked = [];
    const onMissing = async (uri) => asked.push(uri) && new ResourceManager([{ resources: { c: "4" } }]);
    const manager = new ResourceManager(providers, { onMissing });
    expect([await manager.get("a"), await manager.get("c"), await manager.get("d")]).toEqual([
      "1",
      "4",
      undefined,
    ]);
    expect(asked).toEqual(["c", "d"]);
  });
});

describe("directoryMapping", () => {
  test("finds files by id, however they were saved", async () => {
    const folder = await folderWith({
      "deep/plain.yaml": "properties:\n  id: {}\nid: asdf://e.org/plain # note\n",
      "crlf.YML": '\ufeffid: "asdf://e.org/crlf"\r\ntype: object\r\n',
      "wide.yaml": Buffer.from("\ufeffid: asdf://e.org/wide\n", "utf16le"),
      "folded.yaml": "id: >-\n  asdf://e.org/folded\n",
      "data.json": '{"id": "asdf://e.org/json#"}',
      "other.yaml": "- id: [",
      "notes.txt": "id: asdf://e.org/notes\n",
    });
    const names = [...(await directoryMapping(folder).keys())].map((uri) => uri.replace("asdf://e.org/", ""));
    expect(names.sort()).toEqual(["crlf", "folded", "json", "plain", "wide"]);
  });

  test("prefers the file that is named after a duplicated id", async () => {
    const text = (title) => `id: asdf://e.org/b-1.0.0\ntitle: ${title}\n`;
    const folder = await folderWith({ "a.yaml": text("a"), "b-1.0.0.yaml": text("b"), "c.yaml": text("c") });
    expect(await directoryMapping(folder).get("asdf://e.org/b-1.0.0")).toBe(text("b"));
  });

  test("names a file in another encoding when it is used", async () => {
    const folder = await folderWith({ "a.yaml": Buffer.from("id: asdf://e.org/a\ntitle: é\n", "latin1") });
    await expect(directoryMapping(folder).get("asdf://e.org/a")).rejects.toThrow(/a\.yaml, line 2/);
  });
});

describe("manifests", () => {
  test("give an extension", async () => {
    const [resources, converters] = [{ m: manifest("1.0.0") }, []];
    expect(await ManifestExtension.fromUri("m", { resources, converters })).toEqual({
      ...{ resources, converters, extensionUri: "asdf://e.org/extensions/m-1.0.0" },
      asdfStandardRequirement: { gte: "1.5.0" },
      tags: [
        { tagUri: "asdf://e.org/tags/bare-1.0.0" },
        { tagUri: "asdf://e.org/tags/a-1.0.0", schemaUris: ["asdf://e.org/schemas/a-1.0.0"], title: "A" },
      ],
    });
  });

  test.each([
    [{}, /no resource provides the manifest m/],
    [{ m: "[]" }, /must be a map/],
    [{ m: "id: m" }, /at extension_uri/],
    [{ m: "{extension_uri: e, tags: [{schema_uri: s}]}" }, /at tags\[0\]/],
    [{ m: "{extension_uri: e, asdf_standard_requirement: 1.5}" }, /at asdf_standard_requirement/],
  ])("%j is refused", async (resources, message) => {
    await expect(ManifestExtension.fromUri("m", { resources })).rejects.toThrow(message);
  });

  test("in a folder are listed newest first, after its resources", async () => {
    const folder = await folderWith({ "a.yaml": manifest("1.9.0"), "b.yaml": manifest("1.10.0") });
    const [first, ...others] = await schemaFolderExtensions(folder);
    expect([...(await first.resources.keys())]).toHaveLength(2);
    expect(others).toMatchObject([
      { extensionUri: "asdf://e.org/extensions/m-1.10.0", readsAnyStandard: true },
      { extensionUri: "asdf://e.org/extensions/m-1.9.0", readsAnyStandard: true },
    ]);
  });

  test("a folder with no schemas is refused", async () => {
    await expect(schemaFolderExtensions(await folderWith({}))).rejects.toMatchObject({ code: "no-schemas" });
  });
});
