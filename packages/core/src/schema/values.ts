import { isPlainMap, type PlainMap } from "../tree/collections.ts";
import { getNotes } from "../tree/notes.ts";
import { isFloatBox, keepSpelling, keepsSpelling, looksLikeInteger } from "../tree/scalars.ts";
import { getTag, isTaggedString } from "../tree/tags.ts";

/** The view of what JSON has no type for: a timestamp or binary data. */
const OPAQUE = Symbol("opaque");

const origins = new WeakMap<object, { source: object; keys: Map<unknown, unknown> }>();

/** What schemas call a node's type. `number` is a float here; the `type` keyword counts integers too. */
export type NodeType =
  "null" | "boolean" | "integer" | "number" | "string" | "array" | "object" | "timestamp" | "binary";

/** A test of a node. Its parent and key are there to tell `1.0` from `1`. */
export type NodeTest = (value: unknown, parent?: object, key?: unknown) => boolean;

export function typeOf(value: unknown, parent?: object, key?: unknown): NodeType {
  if (typeof value === "number") {
    return looksLikeInteger(value) && !(parent && keepsSpelling(parent, key, value)) ? "integer" : "number";
  }
  if (typeof value === "string") return "string";
  if (typeof value === "bigint") return "integer";
  if (typeof value === "boolean") return "boolean";
  if (typeof value !== "object" || value === null) return "null";
  if (Array.isArray(value)) return "array";
  if (isTaggedString(value)) return "string";
  if (value instanceof Date) return "timestamp";
  if (value instanceof Uint8Array) return "binary";
  return isFloatBox(value) ? "number" : "object";
}

const YAML_NAMES: Partial<Record<NodeType, string>> = {
  boolean: "bool",
  integer: "int",
  number: "float",
  string: "str",
  array: "seq",
  object: "map",
};

/** A node's custom tag, or else the tag that YAML gives its type. */
export function effectiveTag(value: unknown, parent?: object, key?: unknown): string {
  const tag = getTag(value);
  if (tag !== undefined) return tag;
  const type = typeOf(value, parent, key);
  const kind = value instanceof Set ? "set" : value instanceof Object ? getNotes(value)?.kind : undefined;
  return `tag:yaml.org,2002:${kind ?? YAML_NAMES[type] ?? type}`;
}

/** Whether a node is a JSON reference, which stands for something unseen and so passes every schema. */
export function isReference(value: unknown): boolean {
  if (value instanceof Map) return value.has("$ref");
  return typeof value === "object" && value !== null && Object.hasOwn(value, "$ref");
}

/** A node as the JSON value that keywords such as `properties` expect. Its children are left as they are. */
export function viewOf(value: unknown): unknown {
  if (typeof value !== "object") return typeof value === "bigint" ? Number(value) : value;
  if (value === null || Array.isArray(value) || isPlainMap(value)) return value;
  if (isTaggedString(value)) return value.value;
  if (value instanceof Map || value instanceof Set) return objectView(value);
  if (value instanceof Date || value instanceof Uint8Array) return OPAQUE;
  return isFloatBox(value) ? value.valueOf() : value;
}

/** A Map or Set under the spellings of its keys. Where `1` meets `"1"`, the string keeps the name. */
function objectView(source: Map<unknown, unknown> | Set<unknown>): PlainMap {
  const view: PlainMap = Object.create(null);
  const keys = new Map<unknown, unknown>();
  for (const key of source.keys()) {
    let name = String(key);
    while (name in view || (name !== key && source.has(name))) name += "\0";
    const child = source instanceof Map ? source.get(key) : null;
    view[name] = child;
    keys.set(name, key);
    if (typeof child === "number" && keepsSpelling(source, key, child)) keepSpelling(view, name, child);
  }
  origins.set(view, { source, keys });
  return view;
}

/** The parent and key in the tree, given those in a view. */
export function placeBehindView(parent: object, key: unknown): [parent: object, key: unknown] {
  const origin = origins.get(parent);
  return origin ? [origin.source, origin.keys.get(key)] : [parent, key];
}

/** A node's text, if it is a string, tagged or not. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  return isTaggedString(value) ? value.value : undefined;
}

/** A node's exact value, if it is a number. */
export function numberOf(value: unknown): number | bigint | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  return typeof value === "object" && value !== null && isFloatBox(value) ? value.valueOf() : undefined;
}

/** Whether a Date was written as a day alone, which is not a `date-time`. */
export function isBareDate(value: Date): boolean {
  const spelling = getNotes(value)?.timestamp;
  return spelling?.time === value.getTime() && !spelling.text.includes(":");
}

/** Remembers something about pairs of a schema and a tree node. */
export class PairMap<Value> {
  readonly #rows = new Map<object, Map<unknown, Value>>();

  get(schema: object, node: unknown): Value | undefined {
    return this.#rows.get(schema)?.get(node);
  }

  set(schema: object, node: unknown, value: Value): void {
    const row = this.#rows.get(schema);
    if (row) row.set(node, value);
    else this.#rows.set(schema, new Map([[node, value]]));
  }

  delete(schema: object, node: unknown): void {
    this.#rows.get(schema)?.delete(node);
  }

  clear(): void {
    this.#rows.clear();
  }
}
