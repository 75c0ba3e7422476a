import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { dump, tagObject } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { Quantity, Time } from "@asdf-ts/ext-units";
import { describe, expect, test } from "vitest";
import { aliasBomb, cli, scratch, writeYaml } from "./support.ts";

const at = scratch();

function write(name, content) {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), typeof content === "string" ? content : JSON.stringify(content));
  return at(name);
}

/** The declarations on one line, without comments. */
async function typesOf(...args) {
  const { status, stdout, stderr } = await cli("types", "-q", ...args);
  expect([status, stderr]).toEqual([0, ""]);
  return stdout.replace(/\/\*\*.*?\*\//g, "").replace(/\s+/g, " ");
}

describe("from a sample", () => {
  test("values get their classes, and arrays their datatypes", async () => {
    await dump(
      {
        meta: { gain: 2.5, "a b": [1, "x"], big: 2n ** 60n, when: new Date(0), none: null, empty: [] },
        image: Float32Array.of(1),
        names: NDArray.from(["a"]),
        exposure: new Quantity(3, "s"),
        flux: new Quantity(Float64Array.of(1), "Jy"),
        start: new Time("2020-01-01"),
        stars: new Table({ a: [1] }),
        byNumber: new Map([[1, "a"]]),
      },
      at("classes.asdf"),
    );
    const types = await typesOf(at("classes.asdf"));
    for (const line of [
      'import type { NDArray, StringDatatype } from "@asdf-ts/ext-ndarray";',
      'meta: { gain: number; "a b": (number | string)[]; big: bigint; when: Date; none: null; empty: unknown[]; };',
      'image: NDArray<"float32">; names: NDArray<StringDatatype>; exposure: Quantity<number>;',
      'flux: Quantity<NDArray<"float64">>; start: Time; stars: Table; byNumber: Map<number, string>;',
    ])
      expect(types).toContain(line);
  });

  test("a key that some items, nodes of a tag or files lack is optional", async () => {
    const node = (fields) => tagObject("asdf://example.org/tags/time-1.0.0", fields);
    const tree = { list: [{ a: 1 }, { a: "x", b: 1 }], start: new Time("2020-01-01") };
    await dump({ ...tree, own: node({ id: 1, next: node({ id: 2 }) }) }, at("a.asdf"), { onWarning() {} });
    await dump(tree, at("b.asdf"));
    const types = await typesOf(at("a.asdf"), at("b.asdf"), "--name", "Frame");
    expect(types).toMatch(
      /interface Frame .* list: \{ a: number \| string; b\?: number; \}\[\]; start: Time; own\?: Time2;/,
    );
    expect(types).toContain("interface Time2 { id: number; next?: Time2; }");
  });

  test("cycles and aliases are named, not copied out", async () => {
    const types = await typesOf(writeYaml(at("loop.asdf"), `ring: &r {next: *r}\n${aliasBomb("1")}`));
    expect(types).toContain("interface Ring { next: Ring; }");
    expect(types).toContain("type L2 = L1[];");
  });
});

describe("from a schema", () => {
  test.each([
    [{ type: ["string", "null"] }, "string | null"],
    [{ enum: ["a", 1, true] }, '"a" | 1 | true'],
    [{ items: { anyOf: [{ type: "integer" }, { type: "string" }] } }, "(number | string)[]"],
    [{ items: [{ type: "number" }, { type: "string" }], minItems: 1, maxItems: 2 }, "[number, string?]"],
    [{ additionalProperties: { type: "boolean" } }, "{ [key: string]: boolean }"],
    [
      { allOf: [{ required: ["a"] }, { properties: { a: { type: "string" } } }] },
      "{ a: unknown; } & { a?: string; }",
    ],
    [{ $ref: "#/definitions/pair" }, "number[]"],
    [{ $ref: "#" }, "Camera"],
    [{ $ref: "asdf://example.org/absent" }, "unknown"],
    [{ tag: "tag:stsci.edu:asdf/core/ndarray-1.*", datatype: "uint16" }, 'NDArray<"uint16">'],
    [
      { allOf: [{ $ref: "http://stsci.edu/schemas/asdf/core/ndarray-1.0.0" }, { datatype: "int8" }] },
      'NDArray<"int8">',
    ],
    [{ tag: "tag:stsci.edu:asdf/time/time-1.*" }, "Time"],
    [{ tag: "tag:astropy.org:astropy/table/table-1.*" }, "Table"],
    [{ tag: "tag:stsci.edu:asdf/core/software-1.0.0" }, "Software"],
  ])("%j is %s", async (value, expected) => {
    const definitions = { pair: { type: "array", items: { type: "number" } } };
    const schema = write("camera.json", { definitions, properties: { value }, required: ["value"] });
    expect(await typesOf(schema)).toContain(`interface Camera { value: ${expected}; }`);
  });

  test("titles become comments, which they cannot end", async () => {
    const schema = write("doc.yaml", 'properties: {a: {title: "Gain */ x", description: "In e\\n/DN"}}');
    await cli("types", schema, "-o", at("doc.d.ts"));
    expect(readFileSync(at("doc.d.ts"), "utf8")).toContain("  /** Gain *\\/ x. In e /DN */\n  a?: unknown;");
  });

  test("a manifest finds its schemas, and a plugin's tag is its class", async () => {
    const [tags, schemas] = ["tags", "schemas"].map((kind) => `asdf://example.org/${kind}`);
    write("app/package.json", { name: "app", dependencies: { shapes: "*" } });
    write("app/node_modules/shapes/package.json", {
      name: "shapes",
      type: "module",
      asdf: { plugins: { a: "./index.js" } },
    });
    write(
      "app/node_modules/shapes/index.js",
      `export class Point {}
      export default { extensionUri: "asdf://example.org/points", tags: ["${tags}/point-1.0.0"],
        converters: [{ tags: ["**"], types: [Point], toTree: () => ({}), fromTree: () => new Point() }] };`,
    );
    write("rad/schemas/image.json", {
      id: `${schemas}/wfi_image-1.0.0`,
      properties: { at: { tag: `${tags}/point-1.*` }, meta: { tag: `${tags}/meta-1.*` } },
    });
    write("rad/schemas/meta.json", { id: `${schemas}/meta-1.0.0`, properties: { n: { type: "integer" } } });
    const manifest = write("rad/manifests/all.json", {
      id: "asdf://example.org/manifests/all-1.0.0",
      extension_uri: "asdf://example.org/extensions/all-1.0.0",
      tags: ["wfi_image", "meta", "lost"].map((name) => ({
        tag_uri: `${tags}/${name}-1.0.0`,
        schema_uri: `${schemas}/${name}-1.0.0`,
      })),
    });
    const types = await typesOf(manifest, "--project", at("app"));
    expect(types).toContain('import type { Point } from "shapes";');
    expect(types).toContain(`"${tags}/wfi_image-1.0.0": WfiImage;`);
    expect(types).toContain(
      "interface WfiImage { at?: Point; meta?: Meta; } export interface Meta { n?: number; }",
    );
    expect((await cli("types", manifest)).stderr).toMatch(/1 schema not found.*lost-1.0.0/);
    expect(await typesOf(`${tags}/meta-1.0.0`, "--schemas", at("rad"))).toContain("type Node = Meta;");
  });

  test.each([
    ["asdf://example.org/schemas/absent-1.0.0", /provides the schema/],
    ["tag:example.org:absent-1.0.0", /no extension defines the tag/],
  ])("%s is refused", async (source, message) => {
    expect(await cli("types", source)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});
