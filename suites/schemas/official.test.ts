import { dirname } from "node:path";
import { checkSchema, directoryMapping, getExtensionManager, loadSchema, loads } from "@asdf-ts/core";
import { describe, expect, test } from "vitest";
import { AjvSkeleton } from "../../packages/core/src/schema/ajv-skeleton.ts";
import { compile } from "../../packages/core/src/schema/compiler.ts";
import { pythonRegex } from "../../packages/core/src/schema/python-regex.ts";
import { SchemaDocument } from "../../packages/core/src/schema/schema-document.ts";
import { officialSchemas, python } from "../support/environment.ts";
import { bySchemaAlone, complaintOf, fileWith } from "./support.ts";

const installed = JSON.parse(await python(`${import.meta.dirname}/schema_packages.py`)).map(dirname);

/** Each gives `wrap_angle`, a quantity, the default "360 deg", which is a string. */
const BAD_DEFAULTS = [
  "http://astropy.org/schemas/astropy/coordinates/frames/icrs-1.0.0",
  "http://stsci.edu/schemas/asdf/wcs/icrs_coord-1.1.0",
];

describe.each([
  ["the official folder", [officialSchemas]],
  ["Python's installed packages", installed],
])("%s", async (_, folders) => {
  const options = { ...bySchemaAlone, schemas: folders, onWarning() {} };
  const uris = (await Promise.all(folders.map((folder) => directoryMapping(folder).keys()))).flatMap(
    (keys) => [...keys],
  );
  const resources = folders.map(directoryMapping);
  const loaded = await Promise.all(uris.map((uri) => loadSchema(uri, { ...options, resources })));
  const schemas = loaded.filter((schema) => !schema.extension_uri);

  test("every schema compiles", () => {
    const outlines = new Map();
    for (const schema of schemas) {
      const document = new SchemaDocument(schema.id, schema);
      for (const definition of Object.values(schema.definitions ?? {}))
        document.nodeFor(definition, schema.id);
      for (const node of [document.root, ...document.nodes.values()]) {
        const outline = new AjvSkeleton(node);
        expect(outline.compilable).toBe(true);
        outlines.set(JSON.stringify(outline.schema), outline.schema);
        pythonRegex(node.keywords.pattern ?? "");
      }
      expect([...document.malformed], schema.id).toEqual([]);
    }
    for (const outline of outlines.values()) expect(compile(outline)).toBeTypeOf("function");
    expect(schemas.length).toBeGreaterThan(200);
  });

  test("every schema but two satisfies its metaschema", async () => {
    const faulty = [];
    for (const schema of schemas) if (await complaintOf(checkSchema(schema, options))) faulty.push(schema.id);
    expect(faulty.sort()).toEqual(BAD_DEFAULTS);
  });

  test("its tags are validated with no converter", async () => {
    const tag = "tag:stsci.edu:asdf/transform/shift-1.2.0";
    expect((await getExtensionManager(options)).getConverterForTag(tag)).toBeUndefined();
    const complaint = await complaintOf(loads(fileWith(`x: !<${tag}> {offset: far}`, "1.5.0"), options));
    expect(complaint).toMatch(/line 6, at x.offset: expected .*a number.*, found "far"/);
  });

  test("the examples validate, with defaults as their standard requires", async () => {
    const failures = {};
    let count = 0;
    for (const { id, examples = [] } of schemas) {
      for (const [index, example] of examples.entries()) {
        const standard = example.length > 2 ? example[1].replace("asdf-standard-", "") : "1.6.0";
        const yaml = `example:\n${example.at(-1).replace(/^/gm, "  ")}`;
        const failure = await loads(fileWith(yaml, standard), { ...options, fillDefaults: undefined }).then(
          () => undefined,
          (error) => error.message,
        );
        if (failure) failures[`${id.replace(/^.*\//, "")} #${index}`] = failure;
        count++;
      }
    }
    expect(count).toBeGreaterThan(100);
    expect(failures).toEqual({});
  });
});
