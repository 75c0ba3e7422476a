import { type Collection, getChild, keysOf } from "../../tree/collections.ts";
import { keepSpelling, keepsSpelling } from "../../tree/scalars.ts";

/** A scalar on its way to a parent that must know how it was spelled: a whole float, a huge integer, `<<`. */
export class Spelled {
  readonly value: number | bigint | string;

  constructor(value: number | bigint | string) {
    this.value = value;
  }
}

/** A plain `<<`, which merges where it is a key and is text elsewhere. */
export const MERGE_KEY: Spelled = new Spelled("<<");

export function unwrap(child: unknown): unknown {
  return child instanceof Spelled ? child.value : child;
}

/** The value to store at `key`. Its spelling, if it has one, is noted on the parent. */
export function settle(parent: object, key: unknown, child: unknown): unknown {
  if (!(child instanceof Spelled)) return child;
  if (typeof child.value !== "string") keepSpelling(parent, key, child.value);
  return child.value;
}

/** The entries of a finished map, with their spellings, ready to be added to another parent. */
export function spelledEntries(map: Collection): [unknown, unknown][] {
  return keysOf(map).map((key) => {
    const value = getChild(map, key);
    const isNumeric = typeof value === "number" || typeof value === "bigint";
    return [key, isNumeric && keepsSpelling(map, key, value) ? new Spelled(value) : value];
  });
}
