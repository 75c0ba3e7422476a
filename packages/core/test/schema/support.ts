import { DEFAULT_LIMITS } from "../../src/base/limits.ts";
import { coreSchemas } from "../../src/resources/core-extensions.ts";
import { ResourceManager } from "../../src/resources/resource-manager.ts";
import { SchemaValidator } from "../../src/schema/schema-validator.ts";
import { parseYaml } from "../../src/yaml/parse.ts";

export const TAGS = "asdf://example.org/tags/";
export const SCHEMAS = "asdf://example.org/schemas/";

/** Parses YAML in which `!` starts a tag of the standard and `!x!` one of the test's. */
export function parse(yaml) {
  const text = `%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n%TAG !x! ${TAGS}\n---\n${yaml}\n...\n`;
  return parseYaml(text, { limits: DEFAULT_LIMITS });
}

/** A validator in which the tag `!x!name` has the schema `schemas[name]`. */
export function validatorWith(schemas = {}, validators = []) {
  const resources = Object.fromEntries(Object.entries(schemas).map(([name, one]) => [SCHEMAS + name, one]));
  const getTagDefinition = (tagUri) => {
    const uri = tagUri.replace(TAGS, SCHEMAS).replace("tag:stsci.edu:", "http://stsci.edu/schemas/");
    return tagUri.includes("unknown") ? undefined : { tagUri, schemaUris: [uri] };
  };
  const manager = new ResourceManager([{ resources }, { resources: coreSchemas }]);
  return new SchemaValidator(manager, { validators, getTagDefinition });
}

/** The problems of a tree, as `path: message`. */
export async function problems(validator, yaml, options = {}) {
  try {
    await validator.validate(await parse(yaml), options);
    return [];
  } catch (error) {
    if (error.name !== "ValidationError") throw error;
    return error.problems.map(({ path, message }) => `${path.join(".")}: ${message}`);
  }
}

/** The problems of one value under a schema, both given as YAML. */
export async function problemsUnder(schema, value) {
  const customSchema = { properties: { x: (await parse(schema)).root } };
  return problems(validatorWith(), `x: ${value}`, { customSchema });
}
