// The lean entry fetches parts of core on first use, so its results are held to the main one.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as full from "asdf-ts";
import { expect, test } from "vitest";
import { repository } from "../support/environment.ts";
import { run } from "../support/packs.ts";

const entry = join(repository, "dist/lite/index.js");
const lite = await import(pathToFileURL(entry).href);
const withTree = (yaml, standard = "1.6.0") =>
  new Blob([`#ASDF 1.0.0\n#ASDF_STANDARD ${standard}\n%YAML 1.1\n---\n${yaml}\n...\n`]);

const released = join(repository, "test/compatibility");
const names = readdirSync(released, { recursive: true }).filter((name) => /(?<!\d{4})\.asdf$/.test(name));

test.each(names)("the plain arrays of %s read as with the main entry", async (name) => {
  const path = join(released, name);
  const fetch = async (url) => new Response(readFileSync(join(path, "..", url.split("/").at(-1))));
  const options = { onWarning() {} };
  const ours = await lite.load(readFileSync(path), {
    ...options,
    validate: true,
    fetch,
    url: "http://localhost/a",
  });
  const theirs = await full.load(path, options);
  expect(Object.keys(ours)).toEqual(Object.keys(theirs));
  for (const [key, array] of Object.entries(ours).filter(([, value]) => lite.NDArray.is(value)))
    expect(String(await array.toList())).toBe(String(await theirs[key].toList()));
});

test.each([null, "zlib", "bzp2", "lz4", "zstd", "blsc"])(
  "a slice is read from a block in %s",
  async (compression) => {
    const data = full.NDArray.from(Int16Array.of(1, 2, 3, 4), [2, 2]);
    const file = await lite.open(await full.dumps({ data }, { compression }), { validateChecksums: true });
    expect([file.version, await file.tree.data.slice([1]).toList()]).toEqual(["1.6.0", [3, 4]]);
    await file.close();
    await file.close();
  },
);

test("schemas are applied when they are asked for", async () => {
  const invalid = withTree("a: !<tag:stsci.edu:asdf/core/software-1.0.0> {name: [], version: a}");
  expect((await lite.load(invalid)).a.name).toEqual([]);
  for (const options of [{ validate: true }, { customSchema: { required: ["b"] } }])
    await expect(lite.load(invalid, options)).rejects.toMatchObject({ code: "validation-failed" });
  const line = withTree("a: !<tag:stsci.edu:asdf/core/ndarray-1.1.0> [1]");
  await expect(lite.load(line, { customSchema: { properties: { a: { ndim: 2 } } } })).rejects.toThrow(
    "2 dimensions",
  );
  const shapeless = withTree("a: !<tag:stsci.edu:asdf/core/ndarray-1.1.0> {source: 0, shape: no}");
  await expect(lite.load(shapeless)).rejects.toSatisfy(lite.isAsdfError);
});

test("a plugin may be an object, a function or a class", async () => {
  const tag = "asdf://example.org/tags/link-1.0.0";
  const extension = {
    extensionUri: "asdf://example.org/extensions/link-1.0.0",
    tags: [tag],
    converters: [{ tags: [tag], types: [URL], toTree: String, fromTree: (text) => new URL(text) }],
  };
  const file = withTree(`? link\n: !<${tag}> "a:b"`);
  class Links {
    constructor() {
      Object.assign(this, extension);
    }
  }
  for (const extensions of [extension, (host) => host.resolve("asdf.resources") && extension, Links])
    expect((await lite.load(file, { extensions })).link).toEqual(new URL("a:b"));
});

test("its declarations compile, and name what it exports", async () => {
  const declarations = entry.replace(/js$/, "d.ts");
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "--lib", "esnext,dom"];
  expect(await run("npx", ["tsc", ...flags, declarations], repository)).toBe("");
  const exported = readFileSync(declarations, "utf8").match(/^export (\{.*\}|function \w+)/gm);
  expect(new Set(String(exported).match(/\b(?!export|function)\w+/g))).toEqual(new Set(Object.keys(lite)));
});
