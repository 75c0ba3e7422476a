import { isAsdfError } from "@asdf-ts/core";
import { Hdu } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import { Quantity, Time, TimeDelta } from "@asdf-ts/ext-units";
import type { Node } from "./outline.ts";

/** The array or table that a value is, or wraps. It is not read. */
export function dataIn(value: unknown): NDArray | RaggedArray | Table | undefined {
  if (NDArray.is(value) || RaggedArray.is(value) || Table.is(value)) return value;
  if (value instanceof Uint8Array) return NDArray.from(value);
  if (Quantity.is(value) || Time.is(value) || TimeDelta.is(value)) return dataIn(value.value);
  if (Column.is(value)) return value.length === undefined ? undefined : value.data;
  if (!Hdu.is(value)) return undefined;
  try {
    return value.data ?? undefined;
  } catch (error) {
    // The header can still be shown, and the HDU's `data` node holds the message.
    if (isAsdfError(error)) return undefined;
    throw error;
  }
}

/** The unit of a node's values, or the empty string. */
export function unitOf({ value, parent, key }: Node): string {
  if (Quantity.is(value) || Column.is(value)) return String(value.unit ?? "");
  if (parent && key === "data" && Hdu.is(parent.value)) return unitOf(parent);
  return Hdu.is(value) ? String(value.header.get("BUNIT") ?? "") : "";
}

export function isNumeric(data: unknown): data is NDArray & { datatype: string } {
  return NDArray.is(data) && typeof data.datatype === "string";
}
