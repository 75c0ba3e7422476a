import { standardSchemaUri } from "../standard/uris.ts";

const DRAFT_4 = "http://json-schema.org/draft-04/schema";
const YAML_SCHEMA = "http://stsci.edu/schemas/yaml-schema/draft-01";

const SELF = { $ref: "#" };
const TEXT = { type: "string" };
const FLAG = { type: "boolean" };
const COUNT = { type: "integer", minimum: 0 };

const local = (name: string): object => ({ $ref: `#/definitions/${name}` });
const listOf = (items: object, rules: object = {}): object => ({ type: "array", items, ...rules });
const mapOf = (values: object): object => ({ type: "object", additionalProperties: values });
const either = (...anyOf: object[]): object => ({ anyOf });
const each = (names: string, schema: object): object =>
  Object.fromEntries(names.split(" ").map((name) => [name, schema]));
const closed = (properties: object, required?: string[]): object => ({
  type: "object",
  properties,
  additionalProperties: false,
  ...(required && { required }),
});

const DISTINCT = { minItems: 1, uniqueItems: true };

/** Each dialect restates all the keywords of the one before, so that they hold in its subschemas too. */
function dialect(id: string, title: string, keywords: object): object {
  return {
    $schema: DRAFT_4,
    id,
    title,
    type: "object",
    properties: {
      ...each("id $schema title description pattern format", TEXT),
      ...each("minimum maximum", { type: "number" }),
      ...each("exclusiveMinimum exclusiveMaximum uniqueItems", FLAG),
      ...each("minLength maxLength minItems maxItems minProperties maxProperties", COUNT),
      ...each("allOf anyOf oneOf", local("schemaArray")),
      ...each("definitions properties patternProperties", mapOf(SELF)),
      ...each("additionalItems additionalProperties", either(FLAG, SELF)),
      type: either(local("simpleTypes"), listOf(local("simpleTypes"), DISTINCT)),
      enum: { type: "array", ...DISTINCT },
      multipleOf: { type: "number", minimum: 0, exclusiveMinimum: true },
      required: local("stringArray"),
      items: either(SELF, local("schemaArray")),
      dependencies: mapOf(either(SELF, local("stringArray"))),
      not: SELF,
      ...keywords,
    },
    dependencies: { exclusiveMinimum: ["minimum"], exclusiveMaximum: ["maximum"] },
    definitions: {
      ...each("positiveInteger positiveIntegerDefault0", COUNT),
      schemaArray: listOf(SELF, { minItems: 1 }),
      stringArray: listOf(TEXT, DISTINCT),
      simpleTypes: { enum: ["null", "boolean", "integer", "number", "string", "array", "object"] },
    },
  };
}

const YAML_KEYWORDS = {
  tag: { ...TEXT, minLength: 6 },
  propertyOrder: listOf(TEXT),
  flowStyle: { enum: ["block", "flow"] },
  style: { enum: ["inline", "literal", "folded"] },
  examples: listOf(listOf([TEXT, { type: ["string", "object"] }])),
};

function asdfDialect(version: string): object {
  return dialect(standardSchemaUri("asdf-schema", version), "Schema that can describe arrays", {
    ...YAML_KEYWORDS,
    ...each("ndim max_ndim", COUNT),
    datatype: { $ref: `${standardSchemaUri("core/ndarray", version)}#/definitions/datatype` },
    exact_datatype: FLAG,
  });
}

function manifest(): object {
  const labels = each("title description", TEXT);
  const tag = closed({ tag_uri: TEXT, schema_uri: either(TEXT, listOf(TEXT)), ...labels }, ["tag_uri"]);
  const bounds = closed(each("gt gte lt lte", local("version")));
  const keys = { ...each("id extension_uri", TEXT), ...labels, tags: listOf(either(TEXT, tag)) };
  return {
    $schema: YAML_SCHEMA,
    id: "asdf://asdf-format.org/core/schemas/extension_manifest-1.0.0",
    title: "Manifest of an extension",
    ...closed({ ...keys, asdf_standard_requirement: either(local("version"), bounds) }, [
      "id",
      "extension_uri",
    ]),
    definitions: { version: { ...TEXT, pattern: "^(?!0[0-9])[0-9]+(?:\\.(?!0[0-9])[0-9]+){0,2}$" } },
  };
}

/** The schemas of schemas and of manifests. */
export function metaschemas(): object[] {
  return [
    dialect(DRAFT_4, "JSON Schema, draft 4", {}),
    dialect(YAML_SCHEMA, "Schema that knows YAML's tags and styles", YAML_KEYWORDS),
    asdfDialect("1.0.0"),
    asdfDialect("1.1.0"),
    manifest(),
  ];
}
