import {
  Complex,
  compareVersions,
  getTag,
  iterTree,
  joinTagVersion,
  splitTagVersion,
  tagObject,
  uriMatch,
  walk,
  walkAndModify,
} from "@asdf-ts/core";
import { expect, test } from "vitest";

test("a walk enters a cyclic node once, in either order", () => {
  const tree = { a: [1] };
  tree.self = tree;
  const paths = (order) => [...iterTree(tree, { order })].map(({ path }) => path.join("."));
  expect(paths("pre")).toEqual(["", "a", "a.0", "self"]);
  expect(paths("post")).toEqual(["a.0", "a", "self", ""]);
  const numbers = [];
  walk(tree, (value) => typeof value === "number" && numbers.push(value));
  expect(numbers).toEqual([1]);
});

test.each(["pre", "post"])("walkAndModify copies, with tags and cycles (%s)", (order) => {
  const tree = tagObject("t", { list: [1, "drop", 2] });
  tree.list.push(tree);
  const result = walkAndModify(
    tree,
    (value) => (value === "drop" ? undefined : typeof value === "number" ? -value : value),
    { order },
  );
  expect([getTag(result), result.list.slice(0, 2), tree.list[0]]).toEqual(["t", [-1, -2], 1]);
  expect(result.list[2]).toBe(result);
});

test("walkAndModify closes a cycle on the replacement", () => {
  const tree = {};
  tree.self = tree;
  const result = walkAndModify(tree, (value) => ({ wraps: value }));
  expect(result.wraps.self).toBe(result);
});

test("URIs and versions", () => {
  expect([
    uriMatch("a/*-1.*", "a/b-1.0"),
    uriMatch("a/*", "a/b/c"),
    uriMatch("a/**", "a/b/c"),
    uriMatch("a.*", "ab"),
  ]).toEqual([true, false, true, false]);
  expect(splitTagVersion("tag:a-b/c-d-1.10.0")).toEqual(["tag:a-b/c-d", "1.10.0"]);
  expect(joinTagVersion("c", "1.0.0")).toBe("c-1.0.0");
  expect([compareVersions("1.10.0", "1.9.0"), compareVersions("1.6", "1.6.0")]).toEqual([1, 0]);
});

test.each([
  ["(1+2j)", 1, 2],
  ["-1.5I", 0, -1.5],
  ["(-0-1e-20j)", -0, -1e-20],
  ["nan+INFi", Number.NaN, Infinity],
  ["3", 3, 0],
])("the complex number %s", (text, real, imag) => {
  expect(Complex.parse(text)).toEqual(new Complex(real, imag));
  expect(Complex.parse(String(new Complex(real, imag)))).toEqual(new Complex(real, imag));
});

test.each(["1.", "(1+2j", "2j+1", ""])("%j is not a complex number", (text) => {
  expect(() => Complex.parse(text)).toThrow(/not a complex number/);
});

test("walkAndModify leaves a subclass of Array whole", () => {
  class Path extends Array {}
  const tree = { path: Path.of(1), list: [1], map: new Map() };
  const copy = walkAndModify(tree, (value) => value);
  expect(Object.keys(tree).map((key) => copy[key] === tree[key])).toEqual([true, false, false]);
});
