import { hasChild, isCollection } from "./collections.ts";
import { getNotes, notesFor } from "./notes.ts";

const FLOAT = Symbol.for("asdf-ts.float");

/** A number that is written as a float even when it is whole. Made by {@link float}. */
export interface Float {
  valueOf(): number;
}

/** Asks for `1.0` where `1` would be written. Reading it back gives a plain number. */
export function float(value: number): Float {
  return Object.defineProperty(Object(value), FLOAT, { value: true });
}

export function isFloatBox(value: object): value is Float {
  return FLOAT in value;
}

/** Whether a number is written as an integer unless a note says otherwise. */
export function looksLikeInteger(value: number): boolean {
  return Number.isSafeInteger(value) && !Object.is(value, -0);
}

/** Whether the standard allows this integer as a literal. */
export function fitsLiteral(value: bigint): boolean {
  return value >= -(2n ** 63n - 2n) && value <= 2n ** 63n - 1n;
}

/** Notes that the child at `key` is a whole float, or a literal beyond int64. */
export function keepSpelling(parent: object, key: unknown, value: number | bigint): void {
  const notes = notesFor(parent);
  notes.spelled ??= new Map();
  notes.spelled.set(key, value);
}

export function keepsSpelling(parent: object, key: unknown, value: number | bigint): boolean {
  return getNotes(parent)?.spelled?.get(key) === value;
}

/** Whether the child of a map or list is a float in the file: true for `1.0` and `1.5`, false for `1`. */
export function isFloat(parent: object, key: unknown): boolean {
  // A converted object is asked through the node that it was read from.
  const { node } = (getNotes(parent) ?? {}) as { node?: object };
  if (isCollection(node) && !isCollection(parent) && hasChild(node, key)) return isFloat(node, key);
  const value = parent instanceof Map ? parent.get(key) : (parent as Record<string, unknown>)[key as string];
  if (typeof value === "number") return !looksLikeInteger(value) || keepsSpelling(parent, key, value);
  return typeof value === "object" && value !== null && isFloatBox(value);
}

/** Marks bytes to be written in the tree as `!!binary`, not as an array in a block, and returns them. */
export function binary<T extends Uint8Array>(bytes: T): T {
  notesFor(bytes).kind = "binary";
  return bytes;
}

/** Whether a value is bytes that were read from `!!binary` or marked by {@link binary}. */
export function isBinary(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array && getNotes(value)?.kind === "binary";
}
