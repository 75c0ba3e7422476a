import { expect, test } from "vitest";
import { notesFor } from "../../src/tree/notes.ts";
import { float } from "../../src/tree/scalars.ts";
import { tagObject } from "../../src/tree/tags.ts";
import { emitYaml } from "../../src/yaml/emit.ts";
import { read, tagHandles } from "./support.ts";

const emit = (root, options = { tagHandles: {} }) =>
  emitYaml({ root, tags: new Set(), shared: new Set() }, options);
const body = (root) => emit(root).slice("%YAML 1.1\n---\n".length, -"\n...\n".length);
const spell = (value) => body([value]).slice("- ".length);

test("a document in Python's layout is rewritten as it was", () => {
  const text = `%YAML 1.1
%TAG ! tag:stsci.edu:asdf/
%TAG !e! asdf://example.org/tags/
--- !core/asdf-1.1.0
b: &id001 !e!point {x: 1.0, 'y': 1}
'10': *id001
list:
- name: first
  shape: [2, 3]
- - []
  - {}
- !<tag:other.org:a%20b> text
- &id002
  self: *id002
date: 2001-01-02 03:04:05.123456+01:00
huge: 18446744073709551615
keys: {1: a, true: b, null: c}
omap: !!omap
- z: 1.0
pairs: !!pairs
- a: 1
- a: 2.0
set: !!set {a: null}
bytes: !!binary |
  AAEC
...
`;
  expect(emitYaml(read("fast", text).document, { tagHandles })).toBe(text);
});

test.each([
  [1e-7, "1.0e-7"],
  [1e21, "1.0e+21"],
  [2 ** 53, "9007199254740992.0"],
  [-0, "-0.0"],
  [float(3), "3.0"],
  [NaN, ".nan"],
  [-Infinity, "-.inf"],
  [new Date(1500), "1970-01-01T00:00:01.500Z"],
  ["km / s", "km / s"],
  ["http://example.org/é", "http://example.org/é"],
  ["\t\n\x7f\x85\u2028\ufeff🔭\\", '"\\t\\n\\x7F\\x85\\u2028\\uFEFF\\U0001F52D\\\\"'],
])("spells %s as %s", (value, text) => {
  expect(spell(value)).toBe(text);
});

test.each("y|N|off|~||=|<<|1e3|e3|0o7|08|-.5|1_0|09:30|2001-1-2|...|- a|a: b|a #b|a:| a|a |?a|%".split("|"))(
  "quotes %j",
  (text) => expect(spell(text)).toBe(`'${text}'`),
);

test("a changed Date loses its old spelling, and one with no spelling is refused", () => {
  const date = read("fast", "2001-01-02").root;
  date.setUTCHours(3);
  expect(spell(date)).toBe("2001-01-02T03:00:00Z");
  expect(spell([date])).toBe("[!!timestamp '2001-01-02T03:00:00Z']");
  for (const time of [NaN, 3e14]) expect(() => spell(new Date(time))).toThrow(/year from 1 to 9999/);
});

test("folds long flow collections, and marks long keys", () => {
  const lines = body({ a: Array.from({ length: 100 }, (_, index) => index) }).split("\n");
  expect(lines).toHaveLength(6);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
  const key = "k".repeat(2000);
  expect(body({ [key]: { [key]: 1 } })).toBe(`? ${key}\n: {? ${key} : 1}`);
});

test("obeys the styles that schemas ask for, where the text allows", () => {
  const root = { a: "x\n...\n", b: "x\ny", c: "x", d: " x", flow: [[1]], block: [1] };
  notesFor(root).styles = new Map(Object.entries({ a: "literal", b: "folded", c: "inline", d: "literal" }));
  notesFor(root.flow).flow = true;
  notesFor(root.block).flow = false;
  expect(body(root)).toBe('a: |\n  x\n  ...\nb: >-\n  x\n\n  y\nc: "x"\nd: " x"\nflow: [[1]]\nblock:\n- 1');
});

test("uses the handle with the longest prefix, and refuses a malformed one", () => {
  const root = [tagObject("tag:a/b/c!", []), new Set()];
  const text = emit(root, { tagHandles: { "!": "tag:a/", "!!": "tag:a/b/" } });
  expect(text).toContain("- !!c%21 []\n- !<tag:yaml.org,2002:set> {}\n");
  expect(() => emit(root, { tagHandles: { e: "tag:a/" } })).toThrow(/tag handle "e"/);
});
