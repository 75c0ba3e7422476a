import {
  checkSchema,
  defineExtension,
  defineTag,
  dumps,
  float,
  getTag,
  loadSchema,
  loads,
  ManifestExtension,
  open,
  readYaml,
} from "@asdf-ts/core";
import { checkConverter, checkSchemaExamples, roundTrip } from "@asdf-ts/core/testing";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { failureOf, fileOf, listening, TAGS } from "../support/shapes.ts";

const base = "asdf://example.org/shapes";

class Well {
  constructor(row, volume, note?) {
    Object.assign(this, { row, volume, note });
  }
}

const wellTag = (versions, more = {}) =>
  defineTag({
    name: "well",
    type: Well,
    versions,
    toTree: (well) => ({ ...well }),
    fromTree: ({ row, volume, note }) => new Well(row, volume, note),
    ...more,
  });
const extensionWith = (versions, more?) =>
  defineExtension({ base, version: "1.0.0", tags: [wellTag(versions, more)] });

/** Three versions, out of order, whose numbers sort wrongly as text. */
const versionsOf = (old, middle, newest) => ({
  "10.0.0": { schema: newest },
  "1.0.0": { schema: old, upgrade: ({ row, litres }) => ({ row, ml: litres * 1000 }) },
  "2.0.0": { schema: middle, upgrade: ({ row, ml }) => ({ row, volume: ml * 1000 }) },
});
const isEven = (volume) => volume % 2 === 0;
const valibot = (fields) => toStandardJsonSchema(v.object({ row: v.picklist(["A", "B"]), ...fields }));
const zod = (fields) => z.object({ row: z.enum(["A", "B"]), ...fields });
const json = (name, rules = {}) => ({
  type: "object",
  properties: { row: { enum: ["A", "B"] }, [name]: { type: "number", ...rules } },
  required: ["row", name],
});
const STANDARD = {
  Zod: versionsOf(
    zod({ litres: z.number() }),
    zod({ ml: z.number() }),
    zod({ volume: z.number().positive().refine(isEven, "odd"), note: z.string().optional() }),
  ),
  Valibot: versionsOf(
    valibot({ litres: v.number() }),
    valibot({ ml: v.number() }),
    valibot({
      volume: v.pipe(v.number(), v.gtValue(0), v.check(isEven, "odd")),
      note: v.optional(v.string()),
    }),
  ),
};
const JSON_VERSIONS = versionsOf(
  json("litres"),
  json("ml"),
  json("volume", { minimum: 0, exclusiveMinimum: true }),
);

describe.each(Object.entries({ ...STANDARD, "JSON Schema": JSON_VERSIONS }))(
  "a tag declared with %s",
  (_name, versions) => {
    const extensions = extensionWith(versions);

    test("keeps the converter's contract, with well-formed draft 4 schemas", async () => {
      await checkConverter(extensions, [new Well("A", 2), new Well("B", 4, "cloudy")]);
      expect((await loadSchema(`${base}/schemas/well-10.0.0`, { extensions })).properties.volume).toEqual({
        type: "number",
        minimum: 0,
        exclusiveMinimum: true,
      });
    });

    test("is upgraded step by step, and saved in the newest version with its new fields", async () => {
      const file = await open(fileOf("w: !s!well-1.0.0 {row: A, litres: 2}"), { extensions });
      expect(file.tree.w).toEqual(new Well("A", 2e6));
      file.tree.w.note = "new";
      const { w } = await loads(await file.toBytes(), { extensions, raw: true });
      expect([getTag(w), w]).toEqual([`${TAGS}well-10.0.0`, { row: "A", volume: 2e6, note: "new" }]);
    });

    test("is checked by its JSON Schema even where no converter runs", async () => {
      const bytes = fileOf("w: !s!well-10.0.0 {row: A, volume: 0}");
      await expect(loads(bytes, { extensions, raw: true })).rejects.toMatchObject({ path: ["w", "volume"] });
    });
  },
);

describe.each(Object.entries(STANDARD))("a rule of %s that JSON Schema cannot hold", (_name, versions) => {
  const extensions = extensionWith(versions);
  const odd = fileOf("plate:\n- !s!well-10.0.0\n  row: A\n  volume: 3");

  test("fails a read, with its path and line, and a write", async () => {
    const problem = {
      code: "validation-failed",
      path: ["plate", 0, "volume"],
      message: expect.stringContaining("odd"),
    };
    await expect(loads(odd, { extensions })).rejects.toMatchObject({ ...problem, line: 10 });
    await expect(dumps({ plate: [new Well("A", 3)] }, { extensions })).rejects.toMatchObject(problem);
  });

  test("is passed over when validation is off", async () => {
    const file = await open(odd, { extensions, validate: false });
    expect(await readYaml(await file.toBytes())).toContain("volume: 3");
    await expect(file.toBytes({ validate: true })).rejects.toThrow("odd");
    await expect(file.validate()).rejects.toThrow("odd");
  });
});

test.each(Object.entries(STANDARD))(
  "a key that %s strips from a node gives a warning",
  async (_name, versions) => {
    const options = listening({ extensions: extensionWith(versions) });
    await loads(fileOf("w: !s!well-10.0.0 {row: A, volume: 2, note: clear}"), options);
    expect(options.warnings).toEqual([]);
    await loads(fileOf("w: !s!well-1.0.0 {row: A, litres: 2, colour: red}"), options);
    expect(options.warnings).toMatchObject([
      { code: "dropped-key", path: ["w"], message: expect.stringContaining('no "colour"') },
    ]);
  },
);

test("defaults and transforms of a Standard Schema reach fromTree, and it may be async", async () => {
  const schema = z.object({
    row: z.string().transform(async (row) => row.toUpperCase()),
    volume: z.number().default(7),
  });
  const extensions = extensionWith({ "1.0.0": { schema } });
  expect((await loads(fileOf("w: !s!well-1.0.0 {row: a}"), { extensions })).w).toEqual(new Well("A", 7));
  expect(await readYaml(await dumps({ w: new Well("A", float(2)) }, { extensions }))).toContain(
    "volume: 2.0",
  );
});

test("a later draft's forms are translated, and what cannot be is left to the Standard Schema", async () => {
  const given = {
    type: "object",
    properties: {
      kind: { const: "a" },
      pair: { prefixItems: [{ $ref: "#/$defs/n" }], items: false },
      const: { type: "string", pattern: "\\p{L}", propertyNames: {} },
    },
    $defs: { n: { exclusiveMaximum: 5, maximum: 9, minimum: 2, exclusiveMinimum: 1 } },
  };
  const input = ({ target }) => (target === "draft-2020-12" ? given : JSON.parse("unsupported"));
  const schema = { "~standard": { validate: (value) => ({ value }), jsonSchema: { input } } };
  const extensions = extensionWith({ "1.0.0": { schema } });
  await checkSchema(`${base}/schemas/well-1.0.0`, { extensions });
  const { properties, definitions } = await loadSchema(`${base}/schemas/well-1.0.0`, { extensions });
  expect([properties, definitions]).toEqual([
    {
      kind: { enum: ["a"] },
      pair: { items: [{ $ref: "#/definitions/n" }], additionalItems: false },
      const: { type: "string" },
    },
    { n: { maximum: 5, exclusiveMaximum: true, minimum: 2 } },
  ]);
});

test("a later draft's schema that is passed directly gives a warning for each unchecked keyword", async () => {
  const schema = z.toJSONSchema(z.object({ row: z.literal("A"), volume: z.number().positive() }));
  const options = listening({ extensions: extensionWith({ "1.0.0": { schema: { ...schema } } }) });
  await dumps({ wells: [new Well("B", 0), new Well("B", 0)] }, options);
  expect(options.warnings.map(({ code, message }) => `${code} ${message.split(" ").at(-1)}`)).toEqual([
    "bad-schema exclusiveMinimum",
    "schema-not-checked const",
  ]);
});

test("a field holds another declared tag, beside a strict Standard Schema", async () => {
  class Plate {
    constructor(fields) {
      Object.assign(this, fields);
    }
  }
  const well = wellTag(STANDARD.Zod);
  const plate = defineTag({
    name: "plate",
    type: Plate,
    versions: {
      "1.0.0": {
        schema: z.strictObject({ id: z.int() }),
        fields: { first: well.field() },
        optionalFields: { blank: well.field() },
      },
    },
    toTree: (value) => ({ ...value }),
    fromTree: (node) => new Plate(node),
  });
  const extensions = defineExtension({ base, version: "1.0.0", tags: [plate, well] });
  const value = new Plate({ id: 1, first: new Well("A", 2) });
  expect(await roundTrip(value, { extensions })).toStrictEqual(value);
  expect(await failureOf(dumps({ p: new Plate({ id: 1 }) }, { extensions }))).toMatch(
    /validation-failed.*first/,
  );
  expect(await failureOf(dumps({ p: new Plate({ ...value, blank: {} }) }, { extensions }))).toMatch(
    /at p\.blank/,
  );
});

test("the manifest lists every version, the newest first", async () => {
  const { resources, extensionUri, tags } = extensionWith(STANDARD.Zod, { title: "A well" });
  const manifest = await ManifestExtension.fromUri(`${base}/manifests/shapes-1.0.0`, { resources });
  expect([manifest.extensionUri, manifest.tags]).toEqual([extensionUri, tags]);
  expect([extensionUri, tags[0]]).toEqual([
    `${base}/extensions/shapes-1.0.0`,
    { tagUri: `${TAGS}well-10.0.0`, schemaUris: [`${base}/schemas/well-10.0.0`], title: "A well" },
  ]);
});

test("checkConverter finds a faulty upgrade, from examples or without them", async () => {
  const faulty = (examples) => ({
    ...STANDARD.Zod,
    "2.0.0": { ...STANDARD.Zod["2.0.0"], examples, upgrade: ({ row, ml }) => ({ row, ml }) },
  });
  for (const examples of [undefined, [{ row: "A", ml: 1e-7 }]]) {
    await expect(checkConverter(extensionWith(faulty(examples)), [new Well("A", 2)])).rejects.toThrow(
      /the upgrade of \S+well-2\.0\.0 failed: volume: /,
    );
  }
  const extensions = extensionWith({
    "1.0.0": { schema: json("volume"), examples: [{ row: "A", volume: 1e-7 }] },
  });
  expect(await checkSchemaExamples(`${base}/schemas/well-1.0.0`, { extensions })).toBe(1);
});

test.each([
  [{ "1.0.0": { schema: {} }, "2.0.0": { schema: {} } }, /1\.0\.0: it needs an upgrade function.*2\.0\.0/],
  [{ "1.0.0": { schema: {}, upgrade() {} } }, /nothing to upgrade to/],
  [{ "1.0": { schema: {} } }, /"1\.0" is not a version/],
  [{ "1.0.0": { shema: {} } }, /no field "shema".*schema/],
  [{ "1.0.0": z.object({}) }, /such as \{ schema \}/],
  [{ "1.0.0": { schema: v.object({}) } }, /valibot schema cannot give a JSON Schema/],
  [{ "1.0.0": { fields: { a: z.number() } } }, /the field a must be a JSON Schema/],
  [{}, /at least one/],
])("a malformed declaration is refused: %#", (versions, reason) => {
  expect(() => wellTag(versions)).toThrow(reason);
});
