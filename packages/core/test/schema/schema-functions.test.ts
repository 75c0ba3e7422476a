import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { coreSchemas } from "../../src/resources/core-extensions.ts";
import { ResourceManager } from "../../src/resources/resource-manager.ts";
import { SCHEMAS, validatorWith } from "./support.ts";

describe("loadSchema", () => {
  const validator = validatorWith({
    a: "{properties: {b: {$ref: 'b#/definitions/b'}, self: {$ref: '#'}, $ref: {$ref: b, minimum: 1}}, default: {$ref: x}}",
    b: "definitions: {b: {type: string}}",
  });

  test("gives a copy", async () => {
    (await validator.loadSchema(`${SCHEMAS}b`)).definitions.b.type = "integer";
    expect(await validator.loadSchema(`${SCHEMAS}b#/definitions/b`)).toEqual({ type: "string" });
  });

  test("resolves references on request", async () => {
    const schema = await validator.loadSchema(`${SCHEMAS}a`, { resolveReferences: true });
    expect(schema.properties.b).toEqual({ type: "string" });
    expect(schema.properties.self).toBe(schema);
    expect(schema.properties.$ref).toEqual({
      minimum: 1,
      allOf: [{ definitions: { b: { type: "string" } } }],
    });
    expect(schema.default).toEqual({ $ref: "x" });
  });

  test("refuses a URI that nothing provides", async () => {
    await expect(validator.loadSchema(`${SCHEMAS}c`)).rejects.toMatchObject({ code: "missing-schema" });
  });
});

test("a schema file can refer to the files beside it", async () => {
  const folder = await mkdtemp(join(tmpdir(), "schemas é "));
  onTestFinished(() => rm(folder, { recursive: true }));
  await mkdir(join(folder, "parts"));
  await writeFile(join(folder, "main.yaml"), "items: {$ref: parts/item.json}\nnot: {$ref: absent.yaml}\n");
  await writeFile(join(folder, "parts/item.json"), '\ufeff{\n\t"type": "string"\n}');
  for (const source of [join(folder, "main.yaml"), pathToFileURL(join(folder, "main.yaml"))]) {
    await validatorWith().validateNode(["a"], source);
    await expect(validatorWith().validateNode([1], source)).rejects.toThrow("expected a string");
  }
  await expect(validatorWith().loadSchema(join(folder, "none.yaml"))).rejects.toThrow(/none\.yaml/);
});

describe("checkSchema", () => {
  test("accepts all of core's schemas", async () => {
    const uris = await new ResourceManager([{ resources: coreSchemas }]).keys();
    expect(uris).toHaveLength(13);
    for (const uri of uris) await validatorWith().checkSchema(uri);
  });

  test.each([
    [{ type: "strin" }, ["type"]],
    [{ items: { $ref: "#", minItems: -1 } }, ["items", "minItems"]],
    [{ properties: { a: { flowStyle: "wide" } } }, ["properties", "a", "flowStyle"]],
    [{ definitions: { a: { type: "string", default: 1 } } }, ["definitions", "a", "default"]],
    [{ not: { pattern: "(" } }, ["not"]],
    [
      { $schema: "http://stsci.edu/schemas/asdf/asdf-schema-1.1.0#", items: { ndim: "2" } },
      ["items", "ndim"],
    ],
  ])("finds the fault in %j", async (schema, path) => {
    await expect(validatorWith().checkSchema(schema)).rejects.toMatchObject({
      name: "ValidationError",
      path,
    });
  });
});
