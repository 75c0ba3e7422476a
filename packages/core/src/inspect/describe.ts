import { typeName } from "../convert/writable.ts";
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
 * Describes any value of a tree, and reads no data to do so. An object can have its say with a method
 * under `Symbol.for("asdf-ts.describe")`; otherwise its own properties are its children.
 * `float` marks a whole number as a float (see `isFloat`).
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
      return value === null ? { type: "null" } : describeObject(value);
    default:
      return { type: typeof value };
  }
}

function describeObject(value: object): Description {
  if (DESCRIBE in value) return (value[DESCRIBE] as () => Description)();
  if (isCollection(value))
    return { type: Array.isArray(value) ? "list" : "map", children: new Map(childrenOf(value)) };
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

/** ISO 8601 in UTC, with any digits below a millisecond that the file gave. */
function isoText(date: Date): string {
  const { text = "", time } = getNotes(date)?.timestamp ?? {};
  const finer = time === date.getTime() ? /\.\d{3}(\d*[1-9])/.exec(text)?.[1] : undefined;
  return date.toJSON()?.replace("Z", `${finer ?? ""}Z`) ?? "invalid";
}
