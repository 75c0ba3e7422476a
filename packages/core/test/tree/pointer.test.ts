import { expect, test } from "vitest";
import { findChild, formatPointer, parsePointer, relativeUrl } from "../../src/tree/pointer.ts";

test.each([
  ["", []],
  ["/a/0", ["a", "0"]],
  ["/a~1b/m~0n", ["a/b", "m~n"]],
  ["/~01", ["~1"]],
  ["/%C3%A9%20x/", ["é x", ""]],
])("the pointer %j has the keys %j", (pointer, keys) => {
  expect(parsePointer(pointer)).toEqual(keys);
  expect(formatPointer(keys)).toBe(pointer);
});

test("a pointer as Python writes it needs no first slash, and may have a bare %", () => {
  expect(parsePointer("a/50%")).toEqual(["a", "50%"]);
});

test("a key names a list's item or a Map's integer key, never a list's length", () => {
  expect([findChild(["x"], "0"), findChild(new Map([[3, "y"]]), "3"), findChild(["x"], "length")]).toEqual([
    "x",
    "y",
    undefined,
  ]);
});

test.each([
  ["https://example.org/a/b/c.asdf#/x", "#/x"],
  ["https://example.org/a/b/d.asdf", "d.asdf"],
  ["https://example.org/a/e/d.asdf?v=1#/x", "../e/d.asdf?v=1#/x"],
  ["https://example.org/a/b/t:1.asdf", "./t:1.asdf"],
  ["https://example.org:8443/a/b/d.asdf", "https://example.org:8443/a/b/d.asdf"],
])("%s is spelled %s", (url, spelling) => {
  expect(relativeUrl(url, "https://example.org/a/b/c.asdf")).toBe(spelling);
});
