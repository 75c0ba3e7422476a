import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeText } from "../../packages/core/src/yaml/decode.ts";
import { emitYaml } from "../../packages/core/src/yaml/emit.ts";
import { attempt, read, tagHandles } from "../../packages/core/test/yaml/support.ts";
import { corpus, officialSchemas } from "../support/environment.ts";
import { readWithPyYaml } from "./pyyaml.ts";

function filesIn(folder, pattern) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

/** The tree of an ASDF file, which may be gzipped or lie inside a FITS file. */
function treeOf(file) {
  const bytes = file.endsWith(".gz") ? gunzipSync(readFileSync(file)) : readFileSync(file);
  const tree = /%YAML 1\.1.*?\n\.\.\.(?:\r?\n|$)/s.exec(bytes.toString("latin1").split("\xd3BLK")[0]);
  return tree && decodeText(Buffer.from(tree[0], "latin1"), { file });
}

test("the fast reader takes every tree in the corpus, and reads and rewrites it as PyYAML reads it", async () => {
  const trees = ["standard", "real", "edge", "fits"]
    .flatMap((folder) => filesIn(join(corpus, folder), /\.(asdf|yaml|fits)(\.gz)?$/))
    .map((file) => ({ file, text: treeOf(file) }))
    .filter(({ text }) => text !== null);
  expect(trees.length).toBeGreaterThan(100);
  const readings = await readWithPyYaml(trees.map(({ text }) => text));
  for (const [index, { file, text }] of trees.entries()) {
    const expected = readings[index];
    expect(attempt("fast", text), file).toEqual(expected);
    expect(attempt("complete", text), file).toEqual(expected);
    expect(attempt("fast", emitYaml(read("fast", text).document, { tagHandles })), file).toEqual(expected);
  }
});

test("the official schemas read as PyYAML reads them", async () => {
  const files = filesIn(officialSchemas, /\.yaml$/);
  expect(files.length).toBeGreaterThan(50);
  const texts = files.map((file) => decodeText(readFileSync(file), { file }));
  const readings = await readWithPyYaml(texts);
  for (const [index, text] of texts.entries()) {
    const expected = readings[index];
    const fast = attempt("fast", text);
    if (!fast.handOver) expect(fast, files[index]).toEqual(expected);
    expect(attempt("complete", text), files[index]).toEqual(expected);
  }
});
