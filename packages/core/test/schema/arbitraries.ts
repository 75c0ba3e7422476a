import fc from "fast-check";

const key = fc.constantFrom("a", "b", "ab", "constructor");
const size = fc.integer({ min: 0, max: 2 });
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const distinct = (item) => fc.uniqueArray(item, { minLength: 1, maxLength: 3 });
const byKey = (keys, item) => fc.dictionary(keys, item, { maxKeys: 2, noNullPrototype: true });

const scalars = "0|1|2|-1|1.0|2.5|9007199254740993|true|null|a|ab|''|2001-01-02T03:04:05|!x!unknown a".split(
  "|",
);

/** Small trees, as flow YAML. */
export const values = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...scalars), tie("list"), tie("map")),
  list: fc.array(tie("value"), { maxLength: 3 }).map((items) => `[${items.join(", ")}]`),
  map: fc.dictionary(key, tie("value"), { maxKeys: 3 }).map(
    (map) =>
      `{${Object.entries(map)
        .map(([name, value]) => `${name}: ${value}`)
        .join(", ")}}`,
  ),
})).value;

const assertions = {
  type: distinct(fc.constantFrom("null", "boolean", "integer", "number", "string", "array", "object")),
  format: fc.constant("date-time"),
  enum: distinct(fc.constantFrom(2, 2.5, "a", null, [], { a: 2 })),
  minimum: size,
  maximum: size,
  multipleOf: fc.constantFrom(2, 3),
  minLength: size,
  pattern: fc.constantFrom("^a$", "b"),
  minItems: size,
  maxItems: size,
  minProperties: size,
  maxProperties: size,
  required: distinct(key),
};

const oneOf = (keywords) =>
  fc.oneof(...Object.entries(keywords).map(([name, value]) => fc.record({ [name]: value })));
const merged = (part) => some(part).map((parts) => Object.assign({}, ...parts));

function schemaOfDepth(depth) {
  if (depth === 0) return merged(oneOf(assertions));
  const schema = fc.oneof(schemaOfDepth(0), schemaOfDepth(depth - 1));
  const child = fc.oneof({ weight: 5, arbitrary: schema }, fc.constant({ $ref: "#" }));
  const applicators = oneOf({
    allOf: some(schema),
    anyOf: some(schema),
    oneOf: some(schema),
    not: schema,
    items: fc.oneof(child, some(child)),
    additionalItems: fc.oneof(fc.boolean(), child),
    properties: byKey(key, child),
    patternProperties: byKey(fc.constantFrom("^a", "b$"), child),
    additionalProperties: fc.oneof(fc.boolean(), child),
    dependencies: byKey(key, fc.oneof(distinct(key), schema)),
  });
  return merged(fc.oneof({ weight: 3, arbitrary: applicators }, oneOf(assertions)));
}

/** Small schemas that use every kind of keyword. */
export const schemas = schemaOfDepth(3);
