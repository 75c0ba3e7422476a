import { UsageError } from "../base/errors.ts";
import { getChild, isCollection, isPlainMap, keysOf, type PlainMap, setChild } from "../tree/collections.ts";
import { copyNode } from "./defaults.ts";
import type { SchemaDocument } from "./schema-document.ts";
import { resolveSchemaUri, splitFragment } from "./schema-document.ts";
import type { SchemaLibrary } from "./schema-library.ts";
import type { SchemaNode } from "./schema-node.ts";

/** Keywords whose values are data, in which `$ref` and `id` mean nothing. */
const DATA = new Set<unknown>(["default", "enum", "examples"]);
/** Keywords whose values map names to schemas. */
const NAMED = new Set<unknown>(["properties", "patternProperties", "definitions", "dependencies"]);

/**
 * Copies a schema with each `$ref` replaced by its target, so a recursive schema gives a cyclic object.
 * Where other keywords stand beside the `$ref`, the target joins their `allOf`.
 */
export async function inlineReferences(
  root: SchemaNode,
  library: SchemaLibrary,
  onMissing?: (uri: string) => void,
): Promise<PlainMap> {
  const copies = new Map<unknown, unknown>();

  async function follow(uri: string, from: SchemaDocument, trail: unknown[]): Promise<unknown> {
    const document = await library.loadDocument({ uri, from });
    const target = document?.valueAt(splitFragment(uri)[1]);
    if (document && target !== undefined) return inline(target, document, document.id, trail);
    if (!onMissing)
      throw new UsageError("missing-schema", `${from.name} refers to ${uri}, which was not found`);
    onMissing(uri);
    return {};
  }

  /** `trail` holds the bare references that led here, so that a ring of them ends. */
  async function inline(
    node: unknown,
    from: SchemaDocument,
    base: string,
    trail: unknown[],
  ): Promise<unknown> {
    if (Array.isArray(node)) return inlineEach(node, from, base);
    if (!isPlainMap(node)) return copyNode(node);
    if (copies.has(node)) return copies.get(node);
    const scope =
      typeof node.id === "string" && node !== from.schema ? resolveSchemaUri(base, node.id) : base;
    const uri = typeof node.$ref === "string" ? resolveSchemaUri(scope, node.$ref) : undefined;
    if (uri !== undefined && Object.keys(node).length === 1) {
      return trail.includes(node) ? {} : follow(uri, from, [...trail, node]);
    }
    const copy = copyNode(node) as PlainMap;
    copies.set(node, copy);
    for (const [keyword, value] of Object.entries(node)) {
      if (DATA.has(keyword)) continue;
      const inlined = NAMED.has(keyword) ? inlineEach(value, from, scope) : inline(value, from, scope, []);
      setChild(copy, keyword, await inlined);
    }
    if (uri === undefined) return copy;
    delete copy.$ref;
    return Object.assign(copy, { allOf: [await follow(uri, from, []), ...[copy.allOf ?? []].flat()] });
  }

  async function inlineEach(node: unknown, from: SchemaDocument, base: string): Promise<unknown> {
    const copy = copyNode(node);
    if (!isCollection(node) || !isCollection(copy)) return copy;
    for (const key of keysOf(node)) setChild(copy, key, await inline(getChild(node, key), from, base, []));
    return copy;
  }

  return (await inline(root.schema, root.document, root.document.id, [])) as PlainMap;
}
