import { afterEach, describe, expect, test, vi } from "vitest";
import { locateLines } from "../../src/yaml/parse.ts";
import { parse, problems, problemsUnder, SCHEMAS, TAGS, validatorWith } from "./support.ts";

afterEach(() => vi.unstubAllGlobals());

describe("messages", () => {
  test("a broken file explains itself in three lines", async () => {
    const yaml = "a: 1\nb:\n- !core/software-1.0.0\n  name: x\n  version: 1.0";
    const options = { file: "a.asdf", reading: true, locate: (paths) => locateLines(yaml, paths) };
    const error = await validatorWith()
      .validate(await parse(yaml), options)
      .catch((thrown) => thrown);
    expect(error.message.split("\n")).toEqual([
      "a.asdf, line 5, at b[0].version: expected a string, found 1.0",
      "  The rule is in http://stsci.edu/schemas/asdf/core/software-1.0.0.",
      "  To open the file anyway, pass `validate: false`.",
    ]);
    expect(error).toMatchObject({ code: "validation-failed", line: 5, path: ["b", 0, "version"] });
    expect(error.problems).toMatchObject([{ expected: "a string", found: "1.0", line: 5 }]);
  });

  test("every problem is listed once, and the message stays short", async () => {
    const entries = Array.from(
      { length: 50 },
      () => `!core/history_entry-1.0.0 {description: [${"a,".repeat(99)}]}`,
    );
    const document = await parse(`!core/asdf-1.0.0 {history: [${entries}]}`);
    const error = await validatorWith()
      .validate(document)
      .catch((thrown) => thrown);
    expect(error.problems).toHaveLength(50);
    expect(error.message).toMatch(/45 more problems/);
    expect(error.message.length).toBeLessThan(500);
  });

  const variants = `anyOf:
    - {properties: {kind: {enum: [circle]}}, required: [radius]}
    - {properties: {kind: {enum: [box]}}, required: [width, height]}`;
  test.each([
    [
      "anyOf: [{type: string}, {type: array, items: {minimum: 0}}]",
      "[1, -2]",
      ["x.1: expected 0 or more, found -2"],
    ],
    ["anyOf: [{type: integer}, {enum: ['*']}]", "a", ['x: expected an integer or "*", found "a"']],
    ["anyOf: [{minimum: 1}, {maximum: -1}]", "0", ["x: expected 1 or more or -1 or less, found 0"]],
    [
      "oneOf: [{required: [a]}, {required: [b]}]",
      "{}",
      ['x: expected the key "a" or the key "b", found no such key'],
    ],
    [
      "oneOf: [{required: [a]}, {required: [b]}]",
      "{a: 1, b: 1}",
      ['x: expected only one of the key "a" and the key "b", found both'],
    ],
    [
      "anyOf: [{items: {type: string}}, {items: {required: [a]}}]",
      "[{}]",
      ['x.0: expected the key "a", found no such key'],
    ],
    [
      "$ref: 'http://stsci.edu/schemas/asdf/core/complex-1.0.0'",
      "one",
      ['x: expected text in the form of "Complex number", found "one"'],
    ],
    [variants, "{kind: box, width: 1}", ['x: expected the key "height", found no such key']],
    [
      "{properties: {a: {}}, additionalProperties: false}",
      "{b: 1}",
      ['x.b: expected "a", found the key "b"'],
    ],
    [
      "tag: 'tag:stsci.edu:asdf/a-1.*'",
      "[]",
      ["x: expected the tag !a-1.*, found a list of 0 items with no tag"],
    ],
  ])("%s with %s", async (schema, value, expected) =>
    expect(await problemsUnder(schema, value)).toEqual(expected),
  );

  test("a path keeps the type of a Map's key", async () => {
    const customSchema = { additionalProperties: { type: "string" } };
    const failure = validatorWith().validate(await parse("{1: 2}"), { customSchema });
    await expect(failure).rejects.toMatchObject({ path: [1] });
  });
});

describe("references", () => {
  test("resolve relative to asdf:// ids, with fragments, and by tag", async () => {
    const validator = validatorWith({
      a: "properties: {b: {$ref: 'b#/definitions/a~1b%20c'}, c: {$ref: 'tag:stsci.edu:asdf/core/complex-1.0.0'}}",
      b: '{"definitions": {"a/b c": {"maximum": 1e3}}}',
    });
    expect(await problems(validator, "!x!a {b: 1000, c: 1+2j}")).toEqual([]);
    expect(await problems(validator, "!x!a {b: 1001, c: 1+j}")).toHaveLength(2);
  });

  test("a missing schema gives one warning, fails nothing and is not fetched", async () => {
    const fetch = vi.stubGlobal("fetch", vi.fn()) && globalThis.fetch;
    const absent = { $ref: "absent" };
    const validator = validatorWith({ a: { items: absent, not: absent, oneOf: [absent, {}] } });
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    expect(await problems(validator, "[!x!a [1], !x!a [2], !x!absent {}]", { onWarning })).toEqual([]);
    expect(warnings).toMatchObject([
      { code: "missing-schema", message: expect.stringContaining(`${SCHEMAS}absent`) },
    ]);
    expect(fetch).not.toHaveBeenCalled();
  });

  test("core's references to absent packages are silent", async () => {
    const onWarning = vi.fn();
    expect(await problems(validatorWith(), "!core/asdf-1.0.0 {data: [1], wcs: {}}", { onWarning })).toEqual(
      [],
    );
    expect(onWarning).not.toHaveBeenCalled();
  });

  test("a malformed keyword is ignored with a warning", async () => {
    const onWarning = vi.fn();
    const validator = validatorWith({ a: { properties: { b: { required: true, type: "string" } } } });
    expect(await problems(validator, "!x!a {b: 1}", { onWarning })).toHaveLength(1);
    expect(onWarning.mock.calls).toMatchObject([[{ code: "bad-schema" }]]);
  });

  test("a schema object is read afresh each time", async () => {
    const [validator, schema] = [validatorWith(), { type: "string" }];
    await validator.validateNode("a", schema);
    schema.type = "integer";
    await expect(validator.validateNode("a", schema)).rejects.toThrow("expected an integer");
  });
});

describe("aliases", () => {
  const nested = { type: ["array", "integer"], items: { $ref: "#" } };
  const bomb = (leaf) =>
    Array.from({ length: 60 }, (_, n) => `- &a${n} [${n ? `*a${n - 1}, *a${n - 1}` : leaf}]`).join("\n");

  test("cycles in the tree and among schemas end", async () => {
    expect(await problems(validatorWith(), "&a [1, *a]", { customSchema: nested })).toEqual([]);
    expect(await problems(validatorWith(), "&a [b, *a]", { customSchema: nested })).toHaveLength(1);
    const ring = { allOf: [{ $ref: "#" }], type: "string" };
    expect(await problems(validatorWith(), "1", { customSchema: ring })).toHaveLength(1);
  });

  test("an exponential tree is checked, and explained, node by node", async () => {
    const customSchema = { ...nested, items: { items: { $ref: "#" } }, not: { enum: [[0]] } };
    expect(await problems(validatorWith(), bomb(1), { customSchema: { uniqueItems: true } })).toEqual([]);
    expect(await problems(validatorWith(), bomb(1), { customSchema })).toEqual([]);
    expect(await problems(validatorWith(), bomb("a"), { customSchema: nested })).toHaveLength(1);
  });

  test("branches that each recurse do not multiply", async () => {
    const customSchema = { allOf: [{ items: { $ref: "#" } }, { items: { $ref: "#" } }] };
    expect(await problems(validatorWith(), "[".repeat(400) + "]".repeat(400), { customSchema })).toEqual([]);
  });

  test("a tree as deep as the limit allows is explained", async () => {
    const yaml = `${"[".repeat(495)}a${"]".repeat(495)}`;
    const customSchema = {
      anyOf: [{ type: "integer" }, { type: "array", items: { anyOf: [{ $ref: "#" }] } }],
    };
    expect(await problems(validatorWith(), yaml, { customSchema })).toHaveLength(1);
  });

  test("a chain of aliases deeper than the stack is a LimitError", async () => {
    let node = [];
    for (let depth = 0; depth < 100_000; depth++) node = [node];
    await expect(validatorWith().validateNode(node, nested)).rejects.toMatchObject({ name: "LimitError" });
  });
});

describe("validators", () => {
  const maxSum = {
    schemaProperty: "max_sum",
    tags: [`${TAGS}unknown-*`],
    *validate(limit, node) {
      if (node.reduce((a, b) => a + b) > limit) yield `the sum is above ${limit}`;
    },
  };

  test("run by keyword, for matching tags, inside branches", async () => {
    const validator = validatorWith({ a: { items: { anyOf: [{ max_sum: 3 }, { minItems: 3 }] } } }, [maxSum]);
    expect(await problems(validator, "!x!a [!x!unknown-1 [1, 2], !x!unknown-1 [4, 4, 4], [9]]")).toEqual([]);
    expect(await problems(validator, "!x!a [!x!unknown-1 [2, 2]]")).toEqual(["0: the sum is above 3"]);
  });

  test("run inside precompiled schemas, by keyword and by schema", async () => {
    const validator = validatorWith({}, [
      {
        schemaProperty: "format",
        validate: (format, node) => (node.includes(":") ? [] : [`not a ${format}`]),
      },
      { schemaUri: "**/software-*", validate: (_, node) => (node.author ? [] : ["no author"]) },
    ]);
    expect(
      await problems(validator, "!core/asdf-1.1.0 {asdf_library: {name: a, version: b, homepage: c}}"),
    ).toEqual(["asdf_library.homepage: not a uri", "asdf_library: no author"]);
  });

  test("one that throws is reported with the node's other problems", async () => {
    const validator = validatorWith({ a: { items: { max_sum: 3, required: ["b"] } } }, [maxSum]);
    expect(await problems(validator, "!x!a [!x!unknown-1 {}]")).toEqual([
      '0: expected the key "b", found no such key',
      expect.stringContaining("the validator for max_sum threw"),
    ]);
  });
});

test("core's schemas never load the compiler, and others work where eval is forbidden", async () => {
  vi.resetModules();
  const evaluate = vi.fn(function forbidden() {
    throw new EvalError("forbidden");
  });
  const fresh = await import("./support.ts");
  const [good, bad] = await Promise.all(
    ["{description: a}", "{}"].map((entry) =>
      fresh.parse(`!core/asdf-1.1.0 {history: {entries: [${entry}]}}`),
    ),
  );
  vi.stubGlobal("Function", evaluate);
  await fresh.validatorWith().validate(good);
  const own = await fresh
    .validatorWith()
    .validate(bad)
    .catch((error) => error);
  const callsForOwn = evaluate.mock.calls.length;
  const other = await fresh
    .validatorWith()
    .validateNode([1], { items: { type: "string" } })
    .catch((error) => error);
  vi.unstubAllGlobals();
  expect([own.path, callsForOwn, other.path]).toEqual([["history", "entries", 0], 0, [0]]);
});

test("a node that passed only by an assumption about a cycle is still checked for its tag", async () => {
  const validator = validatorWith({
    a: "properties: {loop: {anyOf: [{$ref: strict}, {}]}}",
    strict: "allOf: [{properties: {child: {$ref: b}}}, {required: [absent]}]",
    b: "properties: {back: {$ref: strict}}",
  });
  expect(await problems(validator, "!x!a {loop: &loop {child: !x!b {back: *loop}}}")).not.toEqual([]);
});
