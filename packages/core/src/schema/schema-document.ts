import type { Validator } from "../extension/validator.ts";
import { uriMatch } from "../standard/uris.ts";
import { getChild, isCollection, isPlainMap, type PlainMap } from "../tree/collections.ts";
import { parsePointer } from "../tree/pointer.ts";
import type { PrecompiledCode } from "./compiled-schema.ts";
import { SchemaNode } from "./schema-node.ts";

/** A whole schema, as one resource or file holds it. Its nodes are built as they are asked for. */
export class SchemaDocument {
  /** Where it was found. Empty for an object that a caller passed. */
  readonly uri: string;
  /** The URI that it gives itself, or else `uri`. */
  readonly id: string;
  readonly schema: PlainMap;
  /** Present if its package precompiled it. */
  readonly code: PrecompiledCode | undefined;
  readonly nodes: Map<object, SchemaNode> = new Map();
  /** Keywords that are ignored somewhere in it, because their values make no sense. */
  readonly malformed: Set<string> = new Set();
  /** For a schema that was read from a file: the files that it and they refer to, or null if absent. */
  neighbours: Map<string, SchemaDocument | null> | undefined;
  readonly #validators: readonly Validator[];

  constructor(uri: string, schema: PlainMap, validators: readonly Validator[] = [], code?: PrecompiledCode) {
    this.uri = uri;
    this.id = typeof schema.id === "string" ? splitFragment(resolveSchemaUri(uri, schema.id))[0] : uri;
    this.schema = schema;
    this.code = code;
    this.#validators = validators;
  }

  /** What messages call it. */
  get name(): string {
    return this.id || "the given schema";
  }

  get root(): SchemaNode {
    return this.nodeFor(this.schema, this.uri);
  }

  nodeFor(schema: PlainMap, base: string, isChoice = false): SchemaNode {
    return this.nodes.get(schema) ?? new SchemaNode(schema, this, base, isChoice);
  }

  /** The node at a JSON pointer, or with the `id` `#fragment`. */
  find(fragment: string): SchemaNode | undefined {
    if (fragment === "" || fragment === "/") return this.root;
    const schema = this.valueAt(fragment);
    return isPlainMap(schema) ? this.nodeFor(schema, this.id) : undefined;
  }

  /** Like `find`, but gives whatever is there, schema or not. */
  valueAt(fragment: string): unknown {
    if (fragment === "" || fragment === "/") return this.schema;
    let value: unknown = this.schema;
    for (const key of parsePointer(fragment)) value = isCollection(value) ? getChild(value, key) : undefined;
    return value ?? findById(this.schema, `#${fragment}`);
  }

  validatorsFor(schema: PlainMap, base: string): Validator[] {
    const uris = schema === this.schema ? [this.uri, this.id] : typeof schema.id === "string" ? [base] : [];
    return this.#validators.filter(({ schemaProperty, schemaUri }) =>
      schemaUri === undefined
        ? Object.hasOwn(schema, schemaProperty)
        : uris.some((uri) => uri !== "" && uriMatch(schemaUri, uri)),
    );
  }
}

function findById(root: object, id: string): object | undefined {
  const queue = new Set([root]);
  for (const node of queue) {
    if ((node as PlainMap).id === id) return node;
    for (const child of Object.values(node)) if (isCollection(child)) queue.add(child);
  }
  return undefined;
}

const PARTS = /^([a-z][a-z\d+.-]*:)?(\/\/[^/]*)?(.*)$/is;

/** Splits a URI at `#`. The fragment is empty if there is none. */
export function splitFragment(uri: string): [address: string, fragment: string] {
  const at = uri.indexOf("#");
  return at < 0 ? [uri, ""] : [uri.slice(0, at), uri.slice(at + 1)];
}

/** Resolves a `$ref` or `id` against a base. `URL` would respell the result, and refuses `tag:` bases. */
export function resolveSchemaUri(base: string, reference: string): string {
  const [address, fragment] = splitFragment(reference);
  return resolveAddress(splitFragment(base)[0], address) + (fragment && `#${fragment}`);
}

function resolveAddress(base: string, address: string): string {
  if (address === "") return base;
  const [, ownScheme, ownHost, path] = PARTS.exec(address) as string[];
  if (ownScheme) return address;
  const [, scheme = "", host = "", basePath] = PARTS.exec(base) as string[];
  if (ownHost) return scheme + address;
  const folder = basePath.slice(0, basePath.lastIndexOf("/") + 1) || (host && "/");
  const segments: string[] = [];
  for (const segment of (path.startsWith("/") ? path : folder + path).split("/")) {
    if (segment === ".") continue;
    const last = segments.at(-1) ?? "..";
    if (segment !== ".." || last === "..") segments.push(segment);
    else if (last !== "") segments.pop();
  }
  return scheme + host + segments.join("/");
}
