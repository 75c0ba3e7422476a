import { nodeOf } from "../convert/node-of.ts";
import { originOf } from "../convert/origin.ts";
import { typeName } from "../convert/writable.ts";
import { badResult } from "../extension/guards.ts";
import { isCollection } from "../tree/collections.ts";
import { Complex } from "../tree/complex.ts";
import { getNotes } from "../tree/notes.ts";
import { isBinary, isFloatBox, looksLikeInteger } from "../tree/scalars.ts";
import { isTaggedString } from "../tree/tags.ts";
import { childrenOf } from "../tree/walk.ts";

/** How a value shows itself in `info`, `search` and viewers. */
export interface Description {
  /** Such as "map", "float" or "NDArray". */
  type: string;
  /** The value, or its gist, in one line. */
  summary?: string;
  children?: Map<unknown, unknown>;
}

const DESCRIBE = Symbol.for("asdf-ts.describe");

/**
 * Describes any value of a tree, and reads no data to do so. An object can describe itself with a method under
 * `Symbol.for("asdf-ts.describe")`; otherwise its own properties are its children. A converted object has the
 * children of its node before those. `float` marks a whole number as a float (see `isFloat`).
 */
export function describe(value: unknown, float = false): Description {
  switch (typeof value) {
    case "string":
      return { type: "string", summary: value };
    case "bigint":
      return { type: "int", summary: String(value) };
    case "number":
      if (looksLikeInteger(value))
        return float ? { type: "float", summary: `${value}.0` } : { type: "int", summary: String(value) };
      return { type: "float", summary: Object.is(value, -0) ? "-0.0" : String(value) };
    case "boolean":
      return { type: "bool", summary: String(value) };
    case "object":
      return value === null ? { type: "null" } : describeWithNode(value);
    default:
      return { type: typeof value };
  }
}

/** Describes a value with a given node, or by default with the one that its converter writes. */
export function describeWithNode(value: object, node = nodeOf(value)): Description {
  const own = describeObject(value);
  if (node === value) return own;
  const { summary, children } = describe(node);
  // The keys of a list mean nothing beside those of a map.
  const fields =
    isCollection(value) && !(DESCRIBE in value) && Array.isArray(node) ? undefined : own.children;
  const all = children ? new Map(children) : fields;
  for (const [key, field] of fields ?? []) if (!all?.has(key)) all?.set(key, field);
  return { type: own.type, summary: own.summary ?? summary, children: all };
}

function describeObject(value: object): Description {
  if (DESCRIBE in value) return ownDescription(value, value[DESCRIBE] as () => Description);
  if (isCollection(value))
    return { type: Array.isArray(value) ? "list" : "map", children: shownChildren(value) };
  if (value instanceof Set) return { type: "set", children: new Map([...value].entries()) };
  if (value instanceof Date) return { type: "timestamp", summary: isoText(value) };
  if (isTaggedString(value)) return { type: "string", summary: value.value };
  if (isFloatBox(value)) return describe(value.valueOf(), true);
  if (Complex.is(value)) return { type: "complex", summary: String(value) };
  if (isBinary(value)) return { type: "binary", summary: `${value.length} bytes` };
  if (ArrayBuffer.isView(value))
    return { type: typeName(value), summary: `${(value as Uint8Array).length} elements` };
  return { type: typeName(value), children: new Map(Object.entries(value)) };
}

/** In a file opened `asStored`, a child that a plugin has turned into a number or a string is seen as its node. */
function shownChildren(node: object): Map<unknown, unknown> {
  const children = new Map(childrenOf(node));
  for (const [key, standIn] of originOf(node)?.standIns ?? []) {
    if (standIn.isShown && Object.is(children.get(key), standIn.value)) children.set(key, standIn.node);
  }
  return children;
}

function ownDescription(value: object, method: () => Description): Description {
  const given = method.call(value);
  const refuse = (result: unknown, expected: string): Error =>
    badResult(`the describe method of ${typeName(value)}`, result, expected);
  if (typeof given !== "object" || given === null) throw refuse(given, "give { type, summary, children }");
  const { type = typeName(value), summary, children } = given;
  if (typeof type !== "string") throw refuse(type, "give text as `type`");
  if (children !== undefined && !isCollection(children)) throw refuse(children, "give a Map as `children`");
  const parts = children && (children instanceof Map ? children : new Map(childrenOf(children)));
  return {
    type,
    ...(summary !== undefined && { summary: String(summary) }),
    ...(parts && { children: parts }),
  };
}

/** ISO 8601 in UTC, with any digits below a millisecond that the file gave. */
function isoText(date: Date): string {
  const { text = "", time } = getNotes(date)?.timestamp ?? {};
  const finer = time === date.getTime() ? /\.\d{3}(\d*[1-9])/.exec(text)?.[1] : undefined;
  return date.toJSON()?.replace("Z", `${finer ?? ""}Z`) ?? "invalid";
}
