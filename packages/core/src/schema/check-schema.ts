import { isAsdfError } from "../base/errors.ts";
import type { Trail } from "../base/path.ts";
import { getChild, isCollection, isPlainMap, keysOf } from "../tree/collections.ts";
import type { Fault } from "./faults.ts";
import { SchemaInterpreter } from "./interpreter.ts";
import { pythonRegex } from "./python-regex.ts";
import type { SchemaLibrary } from "./schema-library.ts";
import type { SchemaNode } from "./schema-node.ts";
import { ValidationPass } from "./validation-pass.ts";
import { quote } from "./wording.ts";

const DEFAULT_METASCHEMA = "http://stsci.edu/schemas/yaml-schema/draft-01";

/** What is wrong with a schema: by its metaschema, in its patterns, and in defaults that it would reject. */
export async function schemaFaults(root: SchemaNode, library: SchemaLibrary): Promise<Fault[]> {
  const { schema, document } = root;
  const named = document.schema.$schema;
  const metaschema = await library.open(typeof named === "string" ? named : DEFAULT_METASCHEMA);
  const check = new ValidationPass(library, { shared: new Set() });
  const faults = await check.settle(() =>
    new SchemaInterpreter(check, "schema").explain(metaschema, { value: schema, trail: undefined, depth: 0 }),
  );
  if (faults.length > 0) return faults;

  const located = subschemasOf(root);
  const badPatterns = located.flatMap(([node, trail]) => patternFaults(node, trail));
  if (badPatterns.length > 0) return badPatterns;
  return check.settle(() =>
    located.flatMap(([node, parent]) => {
      const subject = { value: node.schema.default, parent: node.schema, key: "default", depth: 0 };
      return check.interpreter.explain(node, { ...subject, trail: { parent, key: "default" } });
    }),
  );
}

/** Every subschema, with its place in the schema. */
function subschemasOf({ schema, document }: SchemaNode): [SchemaNode, Trail][] {
  const trails = new Map<unknown, Trail>([[schema, undefined]]);
  for (const [value, parent] of trails) {
    if (!isCollection(value)) continue;
    const node = document.nodes.get(value);
    for (const definition of Object.values(node?.schema.definitions ?? {})) {
      if (node && isPlainMap(definition)) document.nodeFor(definition, node.base);
    }
    for (const key of keysOf(value)) {
      const child = getChild(value, key);
      if (!trails.has(child)) trails.set(child, { parent, key });
    }
  }
  const nodes = [...document.nodes.values()].filter((node) => trails.has(node.schema));
  return nodes.map((node) => [node, trails.get(node.schema)]);
}

function patternFaults({ keywords, patternProperties }: SchemaNode, trail: Trail): Fault[] {
  return [keywords.pattern ?? "", ...patternProperties.map(([pattern]) => pattern)].flatMap((pattern) => {
    try {
      pythonRegex(pattern);
      return [];
    } catch (error) {
      if (!isAsdfError(error)) throw error;
      const fault = { expected: ["a regular expression"], found: quote(pattern), message: error.reason };
      return [{ trail, depth: 0, keyword: "pattern", schema: "", ...fault }];
    }
  });
}
