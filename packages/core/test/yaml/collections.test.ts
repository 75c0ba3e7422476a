import { describe, expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../src/base/limits.ts";
import { keysOf } from "../../src/tree/collections.ts";
import { getNotes } from "../../src/tree/notes.ts";
import { isFloat, keepsSpelling } from "../../src/tree/scalars.ts";
import { getTag } from "../../src/tree/tags.ts";
import { read } from "./support.ts";

describe.each(["fast", "complete"])("the %s reader", (reader) => {
  const root = (text, options) => read(reader, text, options).root;
  const withCode = (code) => expect.objectContaining({ code });

  test("expands tag handles, and lists the custom tags", () => {
    const tree = read(reader, "%TAG ! tag:a/\n%TAG !b! tag:b/\n--- !x\nl: !b!y [!!str 1]\nm: !!map {}\n");
    expect([getTag(tree.root), getTag(tree.root.l), getTag(tree.root.m)]).toEqual([
      "tag:a/x",
      "tag:b/y",
      undefined,
    ]);
    expect(tree.tags).toEqual(new Set(["tag:a/x", "tag:b/y"]));
  });

  test("a key that is not a string makes a Map, with what came before it", () => {
    const map = root("!x {b: 1.0, '1': text, 1: number, true: flag}");
    expect([...map]).toEqual([
      ["b", 1],
      ["1", "text"],
      [1, "number"],
      [true, "flag"],
    ]);
    expect([getTag(map), isFloat(map, "b"), getNotes(map).looseKeys]).toEqual(["!x", true, undefined]);
  });

  test.each(["null", "1.5", "2.0", "2001-01-02"])("the key %s is loose", (key) => {
    expect(getNotes(root(`${key}: a`)).looseKeys).toBe(true);
  });

  test("refuses a collection as a key", () => {
    expect(() => root("? [a]\n: 1\n")).toThrow(withCode("bad-key"));
  });

  test("__proto__ is an ordinary key, merged or not", () => {
    for (const text of ["__proto__: {a: 1}", "<<: {__proto__: {a: 1}}"]) {
      const map = root(text);
      expect(Object.getPrototypeOf(map)).toBe(Object.prototype);
      expect(Object.entries(map)).toEqual([["__proto__", { a: 1 }]]);
    }
  });

  test("notes the order of keys only where JavaScript changes it", () => {
    expect(keysOf(root("{b: 0, '10': 0, '9': 0, b: 1}"))).toEqual(["b", "10", "9"]);
    expect(getNotes(root("{'1': 0, '2': 0, 3d: 0, a: 0}"))).toBeUndefined();
  });

  test("tells apart keys that differ only beyond ASCII", () => {
    expect(root("- aé: 1\n- aè: 2\n")).toEqual([{ aé: 1 }, { aè: 2 }]);
  });

  test("the last of two equal keys wins, with its spelling", () => {
    const map = root("{a: 1.0, b: 2, a: 1, b: 2.0}");
    expect([map, isFloat(map, "a"), isFloat(map, "b")]).toEqual([{ a: 1, b: 2 }, false, true]);
  });

  test("aliases give the same node, and keep spellings", () => {
    const tree = read(
      reader,
      "[&l [*l], *l, &t !x a, *t, &f 1.0, *f, &i 18446744073709551615, *i, &once {}]",
    );
    const [list, again, text, textAgain] = tree.root;
    expect([list[0] === list, again === list, textAgain === text]).toEqual([true, true, true]);
    expect([...tree.shared]).toEqual([list, text]);
    expect(isFloat(tree.root, 5)).toBe(true);
    expect(keepsSpelling(tree.root, 7, 2n ** 64n - 1n)).toBe(true);
  });

  test("a map that refers to itself before its first integer key is one Map", () => {
    const tree = read(reader, "&a {self: [*a], 1: *a}");
    expect(tree.root.get("self")[0]).toBe(tree.root);
    expect(tree.root.get(1)).toBe(tree.root);
    expect([...tree.shared]).toEqual([tree.root]);
  });

  test("merges as PyYAML does: its own keys win, then the earlier source", () => {
    const tree = read(
      reader,
      "- &a {x: 1.0, y: 1, l: []}\n- &b {y: 2, z: 2.0}\n- {own: 0, z: 2, <<: [*a, *b]}\n",
    );
    const [a, , merged] = tree.root;
    expect(Object.entries(merged)).toEqual([
      ["y", 1],
      ["z", 2],
      ["x", 1],
      ["l", []],
      ["own", 0],
    ]);
    expect([isFloat(merged, "x"), isFloat(merged, "z")]).toEqual([true, false]);
    expect([merged.l === a.l, tree.shared.has(a.l)]).toEqual([true, true]);
    expect([...root("{a: 1, <<: {2: b}}")]).toEqual([
      [2, "b"],
      ["a", 1],
    ]);
    expect(keysOf(root("{a: 1, '3': 1, <<: {b: 1, '7': 1}}"))).toEqual(["b", "7", "a", "3"]);
    expect(root("'<<': {a: 1}")).toEqual({ "<<": { a: 1 } });
  });

  test.each(["<<: 1", "<<: [[]]", "&a {b: {<<: *a}}"])("refuses the merge %s", (text) => {
    expect(() => root(text)).toThrow(withCode("bad-merge"));
  });

  test("merges count against the limit on aliases", () => {
    const text = "- &a {x: 1, y: 2}\n- {<<: *a}\n- {<<: *a}\n";
    const limited = (maxAliasExpansion) => root(text, { limits: { ...DEFAULT_LIMITS, maxAliasExpansion } });
    expect(limited(20)).toHaveLength(3);
    expect(() => limited(19)).toThrow(/line 3.*limits\.maxAliasExpansion/);
  });

  test("text that aliases and merges repeat counts against the size of the tree", () => {
    const text = "- &m {k: &s abcd}\n- *s\n- {<<: *m}\n";
    const limited = (maxTreeBytes) => root(text, { limits: { ...DEFAULT_LIMITS, maxTreeBytes } });
    expect(limited(9)).toHaveLength(3);
    expect(() => limited(8)).toThrow(/line 3.*limits\.maxTreeBytes/);
  });

  test("reads sets, ordered maps and pairs", () => {
    expect(root("!!set {a, 1: null}")).toEqual(new Set(["a", 1]));
    const omap = root("!!omap\n- !!omap\n  z: 1.0\n- 1: 2\n");
    expect([[...omap], getNotes(omap).kind, isFloat(omap, "z")]).toEqual([
      [
        ["z", 1],
        [1, 2],
      ],
      "omap",
      true,
    ]);
    const pairs = root("!!pairs [{a: 1}, {a: 2.0}]");
    expect([pairs, getNotes(pairs).kind, isFloat(pairs[1], 1)]).toEqual([
      [
        ["a", 1],
        ["a", 2],
      ],
      "pairs",
      true,
    ]);
    expect(() => root("!!omap [{a: 1, b: 2}]")).toThrow(withCode("yaml-wrong-type"));
  });

  test.each([
    ["lists", (depth) => `${"[".repeat(depth)}a${"]".repeat(depth)}`],
    ["maps", (depth) => `${"{a: ".repeat(depth)}a${"}".repeat(depth)}`],
    ["block lists", (depth) => `${"- ".repeat(depth)}a\n`],
  ])("limits the depth of %s without overflowing the stack", (_, nest) => {
    expect(JSON.stringify(root(nest(500))).match(/[[{]/g)).toHaveLength(500);
    for (const depth of [501, 100_000]) expect(() => root(nest(depth))).toThrow(/limits\.maxDepth/);
    const limits = { ...DEFAULT_LIMITS, maxDepth: Infinity };
    expect(() => root(nest(30_000), { limits })).toThrow(withCode("limit-exceeded"));
  });
});
