/**
 * How tools reach into a value that is data in its own right, as arrays, tables, quantities and HDUs are. Its class
 * gives this from a method under `Symbol.for("asdf-ts.access")`, and reads no data to do so. Tools see any other
 * converted object as the node that its converter writes.
 */
export interface Access {
  /** The array or table that the value wraps, or the value itself if it is one. */
  readonly data?: unknown;
  /** The unit of that data. */
  readonly unit?: string;
  /** The text that the value stands for, as a unit does. */
  readonly text?: string;
  /** All that the value is made of, by name or in a list. This is what `get` writes and `diff` compares. */
  parts?(): Map<unknown, unknown> | readonly unknown[];
  /** A part that a path may name beside those, such as an array's `shape`. Undefined if there is none. */
  find?(name: string): unknown;
  /** A slice with an index or a range for each axis, if that is more than the slice of `data`. */
  slice?(axes: readonly (number | readonly (number | null | undefined)[] | null)[]): unknown;
}

const ACCESS = Symbol.for("asdf-ts.access");

export function hasAccess(value: object): boolean {
  return ACCESS in value;
}

/** What a value says of itself to tools, or undefined if it is not of a class that does. */
export function accessOf(value: unknown): Access | undefined {
  if (typeof value !== "object" || value === null || !(ACCESS in value)) return undefined;
  return (value[ACCESS] as () => Access)();
}

/** The array or table inside an HDU, a column, a quantity or the like. Any other value is returned as it is. */
export function dataOf(value: unknown): unknown {
  const { data = value } = accessOf(value) ?? {};
  return data === value ? value : dataOf(data);
}
