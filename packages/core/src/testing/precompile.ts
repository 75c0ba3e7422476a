import { UsageError } from "../base/errors.ts";
import { AjvSkeleton } from "../schema/ajv-skeleton.ts";
import { digest } from "../schema/compiled-schema.ts";
import { SchemaDocument, splitFragment } from "../schema/schema-document.ts";
import type { SchemaNode } from "../schema/schema-node.ts";
import type { PlainMap } from "../tree/collections.ts";

/**
 * Compiles a package's schemas ahead of time, so that validating against them needs neither ajv nor `eval`.
 * It gives the text of an ES module. Put that module's `code` export in a ResourceMapping as `precompiled`.
 * Code is found by a digest of each schema's structure, so a schema that has changed since is still judged rightly.
 * A precompiled schema may refer to one from a package that is not installed, and that passes without a warning.
 *
 * @example
 * await writeFile("src/schema-code.js", await precompileSchemas([pointSchema, lineSchema]));
 */
export async function precompileSchemas(schemas: readonly object[]): Promise<string> {
  const { compileToSource } = await import("../schema/compiler.ts");
  const skeletons = skeletonsOf(schemas as PlainMap[]);
  const entries = [...skeletons].map(([key, skeleton]) => `  "${key}": ${compileToSource(skeleton)},\n`);
  return `export const code = {\n${entries.join("")}};\n`;
}

function refuse(reason: string): never {
  throw new UsageError("bad-schema", reason);
}

/** By digest. Schemas of the same structure share one. */
function skeletonsOf(schemas: PlainMap[]): Map<string, PlainMap> {
  const documents = new Map<string, SchemaDocument>();
  for (const schema of schemas) {
    if (typeof schema.id !== "string") refuse("a schema has no id");
    if (documents.has(schema.id)) refuse(`two schemas have the id ${schema.id}`);
    documents.set(schema.id, new SchemaDocument(schema.id, schema));
  }
  const skeletons = new Map<string, PlainMap>();
  const queue = new Set([...documents.values()].flatMap(entryPoints));
  for (const node of queue) {
    const { schema, nodes, entered, compilable } = new AjvSkeleton(node);
    if (compilable) skeletons.set(digest(JSON.stringify(schema)), schema);
    for (const next of [...entered, ...nodes.flatMap((each) => targetOf(each, documents))]) queue.add(next);
  }
  for (const { id, malformed } of documents.values()) {
    if (malformed.size > 0) refuse(`${id} has malformed keywords: ${[...malformed].join(", ")}`);
  }
  return skeletons;
}

/** Where validation can start: the root, and the fragments that other schemas are likely to name. */
function entryPoints(document: SchemaDocument): SchemaNode[] {
  const definitions = Object.values(document.schema.definitions ?? {});
  const named = definitions.map((schema) => document.nodeFor(schema, document.id));
  return [document.root, ...named, ...document.root.anyOf];
}

/** What a node's `$ref` names, if that is in the same package. */
function targetOf({ reference, document }: SchemaNode, documents: Map<string, SchemaDocument>): SchemaNode[] {
  const [address, fragment] = splitFragment(reference?.uri ?? "");
  if (!documents.has(address)) return [];
  return [
    documents.get(address)?.find(fragment) ??
      refuse(`${document.id} refers to ${reference?.uri}, which does not exist`),
  ];
}
