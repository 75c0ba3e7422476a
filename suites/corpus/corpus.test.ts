import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isAsdfError, load, NDArray, open } from "asdf-ts";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { corpus, expectedTool, python } from "../support/environment.ts";
import { at, countTags, expectArray, expectScalars, lasting, samples } from "./expected.ts";

/** Python refuses these too: they have float16 under a tag that does not allow it. */
const isInvalid = (name) => name.includes("asdf-cxx");
const optionsFor = (name) => ({ onWarning() {}, validate: !isInvalid(name), validateChecksums: true });

/** Converts arrays and nothing else, so that every array is at the path that the file gives it. */
const arraysOnly = {
  extensionUri: "asdf://example.org/test/extensions/arrays-only-1.0.0",
  converters: [{ tags: ["**"], toTree() {}, fromTree: (node) => node }],
};

describe.each(samples)("$name", ({ name, expected }) => {
  const path = join(corpus, name);

  test("gives its expected values", async () => {
    const file = await open(path, optionsFor(name));
    expect(file.version).toBe(expected.standard ?? "1.0.0");
    expectScalars(file.tree, expected.scalars);
    for (const array of expected.arrays.filter(({ plain }) => plain))
      await expectArray(at(file.tree, array.path), array);
    await file.close();
  });

  test("gives its tags, and the arrays inside other objects", async () => {
    const raw = await open(path, { ...optionsFor(name), raw: true, fillDefaults: false });
    if (Object.keys(expected.tags).length > 0) expect(countTags(raw.tree)).toEqual(expected.tags);
    await raw.close();
    const tags = Object.keys(expected.tags).filter((tag) => !/core\/(ndarray|complex)-\d/.test(tag));
    const file = await open(path, {
      ...optionsFor(name),
      validate: false,
      extensions: tags.length > 0 ? { ...arraysOnly, tags } : [],
    });
    for (const array of expected.arrays) await expectArray(at(file.tree, array.path), array);
    await file.close();
  });
});

const REWRITES = {
  "with every plugin": [{}, {}],
  "with no converter": [{ raw: true }, {}],
  recompressed: [{}, { compression: "lz4" }],
};

describe.each(Object.keys(REWRITES))("a rewrite %s", (kind) => {
  const [reading, writing] = REWRITES[kind];
  const folder = mkdtempSync(join(tmpdir(), "asdf-corpus-"));
  const results = new Map();
  afterAll(() => rmSync(folder, { recursive: true }));

  beforeAll(async () => {
    for (const { name } of samples) {
      const target = join(folder, name);
      mkdirSync(dirname(target), { recursive: true });
      try {
        const file = await open(join(corpus, name), { ...optionsFor(name), ...reading });
        await file.writeTo(target, { ...writing, sync: false }).finally(() => file.close());
      } catch (error) {
        results.set(name, { error: error.stack });
      }
    }
    const written = samples.map(({ name }) => name).filter((name) => !results.has(name));
    const output = await python(
      join(import.meta.dirname, "expected_many.py"),
      expectedTool,
      ...written.map((name) => join(folder, name)),
    );
    for (const [index, result] of JSON.parse(output).entries()) results.set(written[index], result);
  });

  test.each(samples)("keeps $name", ({ name, expected }) => {
    expect(lasting(results.get(name))).toEqual(lasting(expected));
  });
});

describe("a damaged file names its cause", () => {
  test.each(JSON.parse(readFileSync(join(corpus, "bad/manifest.json"))))(
    "$file",
    async ({ file: name, mentions_any: words }) => {
      const path = join(corpus, "bad", name);
      const options = { onWarning() {}, validateChecksums: name.includes("checksum") };
      const readAll = async () => {
        const file = await open(path, options);
        try {
          for (const array of file.search({ type: NDArray }).nodes) await array.read();
        } finally {
          await file.close();
        }
      };
      for (const attempt of [readAll, () => load(path, options)]) {
        const error = await attempt().then(
          () => undefined,
          (thrown) => thrown,
        );
        expect([isAsdfError(error), dirname(error.file)]).toEqual([true, dirname(path)]);
        const cause = error.message.replaceAll(path, "").toLowerCase();
        expect(
          words.filter((word) => cause.includes(word.toLowerCase())),
          cause,
        ).not.toEqual([]);
      }
    },
  );
});
