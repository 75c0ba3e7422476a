import { describe, expect, test } from "vitest";
import { isFloat } from "../../src/tree/scalars.ts";
import { getTag } from "../../src/tree/tags.ts";
import { emitYaml } from "../../src/yaml/emit.ts";
import { parse, TAGS, validatorWith } from "./support.ts";

describe("defaults", () => {
  const validator = validatorWith({
    a: `
      properties:
        gain: {default: 1.0}
        none: {default: null}
        meta: {default: {}, properties: {depth: {default: 2}}}
        rows: {items: {properties: {flag: {default: false}}}}
        linked: {$ref: b}
      allOf: [{properties: {unit: {default: !<${TAGS}unknown> m}}}]
      anyOf: [{properties: {skipped: {default: 1}}}]`,
    b: "properties: {skipped: {default: 1}}",
  });

  test("are filled through properties, items and allOf only", async () => {
    const document = await parse(
      "[!x!a {rows: [{}, {flag: true}, {$ref: '#'}], linked: {}}, !x!a {gain: 2}]",
    );
    await validator.fillDefaults(document);
    const [first, second] = document.root;
    expect(JSON.parse(JSON.stringify(first))).toEqual({
      ...{ gain: 1, none: null, meta: { depth: 2 }, linked: {}, unit: "m" },
      rows: [{ flag: false }, { flag: true }, { $ref: "#" }],
    });
    expect([isFloat(first, "gain"), second.gain, first.meta === second.meta]).toEqual([true, 2, false]);
    expect(document.tags).toContain(getTag(first.unit));
  });

  test("are removed, except nulls", async () => {
    const document = await parse(
      "!x!a {gain: 1, none: null, meta: {depth: 2}, rows: [{flag: 0}, {flag: false}]}",
    );
    await validator.removeDefaults(document);
    expect(document.root).toEqual({ none: null, meta: {}, rows: [{ flag: 0 }, {}] });
  });
});

describe("hints", () => {
  const validator = validatorWith({
    a: `
      anyOf:
      - {required: [absent], propertyOrder: [list]}
      - {propertyOrder: [text, absent, map], flowStyle: block}
      properties:
        list: {flowStyle: block}
        map: {flowStyle: flow, propertyOrder: [b]}
        text: {style: literal}`,
  });
  const written = async (yaml) => {
    const document = await parse(yaml);
    await validator.applyHints(document);
    return emitYaml(document, { tagHandles: {} }).split("\n").slice(2, -2);
  };

  test("come from the branch that matches", async () => {
    const lines = await written("!x!a {list: [1], map: {a: [1], b: 2}, text: hello}");
    expect(lines).toEqual(["text: |-", "  hello", "map: {b: 2, a: [1]}", "list:", "- 1"]);
  });

  test("reach the strings of a Map", async () => {
    expect(await written("!x!a {1: a, text: hello}")).toEqual(["text: |-", "  hello", "1: a"]);
  });
});

test("titles name nodes and their children", async () => {
  const document = await parse("!core/asdf-1.1.0 {asdf_library: !core/software-1.0.0 {name: a, version: b}}");
  const titles = await validatorWith().titles(document);
  expect(titles.get(document.root).children.get("asdf_library")).toBe("What wrote the file");
  expect(titles.get(document.root.asdf_library)).toEqual({
    title: "Program or library",
    children: new Map([
      ["name", "Name"],
      ["version", "Version"],
    ]),
  });
});
