import { expect, test } from "vitest";
import { formatPath } from "../../src/base/path.ts";
import { nearestName } from "../../src/base/spelling.ts";

test.each([
  ["compresion", "compression"],
  ["snyc", "sync"],
  ["dtype", "datatype"],
  ["all_array_storage", "storage"],
  ["colour", undefined],
])("%s is taken for %s", (word, name) => {
  expect(nearestName(word, ["compression", "sync", "datatype", "storage"])).toBe(name);
});

test("a path is spelled as JavaScript would", () => {
  expect(formatPath(["meta", "filters", 0, "a b", "1st"])).toBe('meta.filters[0]["a b"]["1st"]');
  expect(formatPath([])).toBe("the root");
});
