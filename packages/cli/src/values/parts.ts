import { Complex, describe, isTaggedString } from "@asdf-ts/core";
import { FitsFile, Hdu, Header } from "@asdf-ts/ext-fits";
import { ExternalArrayReference, NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import { Quantity, Time, TimeDelta, Unit } from "@asdf-ts/ext-units";

/** A value's parts, by key or index. */
export type Parts = Map<unknown, unknown>;

function named(parts: object): Parts {
  return new Map(Object.entries(parts).filter(([, part]) => part !== undefined));
}

/** All that a value is made of, which is more than `info` shows. Undefined for scalars and arrays. */
export function partsOf(value: unknown): Parts | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (NDArray.is(value) || RaggedArray.is(value) || Unit.is(value)) return undefined;
  if (Quantity.is(value) || Time.is(value) || TimeDelta.is(value) || ExternalArrayReference.is(value))
    return named(value);
  if (Hdu.is(value)) return named({ header: value.header, data: value.data });
  if (value instanceof Header) return named(value.toObject());
  if (Column.is(value)) {
    const { content, unit, description, meta } = value;
    return named({ data: content, unit: unit === undefined ? undefined : String(unit), description, meta });
  }
  return describe(value).children;
}

/** Whether a value's parts are numbered, not named. */
export function isList(value: unknown): boolean {
  return Array.isArray(value) || value instanceof Set || FitsFile.is(value);
}

/** The array or table that an HDU, a column, a quantity or a time is wrapped around. Anything else is itself. */
export function dataOf(value: unknown): unknown {
  if (Hdu.is(value)) return value.data;
  if (Column.is(value)) return dataOf(value.content);
  return Quantity.is(value) || Time.is(value) || TimeDelta.is(value) ? value.value : value;
}

/** Text for a unit or a tagged string, which stand for their text. Anything else is itself. */
export function unwrapText(value: unknown): unknown {
  return isTaggedString(value) || Unit.is(value) ? String(value) : value;
}

/** A timestamp in UTC, with any digits below a millisecond. */
export function timestampText(date: Date): string {
  return String(describe(date).summary);
}

/** A value in one short line. */
export function gistOf(value: unknown): string {
  const plain = unwrapText(value);
  if (typeof plain === "string")
    return JSON.stringify(plain.length > 200 ? `${plain.slice(0, 200)}…` : plain);
  if (plain === null || Complex.is(plain)) return String(plain);
  const { type, summary, children } = describe(plain);
  if (summary === undefined) return children ? `${type} of ${children.size}` : type;
  return typeof plain === "object" && !Table.is(plain) ? `${type} ${summary}` : summary;
}
