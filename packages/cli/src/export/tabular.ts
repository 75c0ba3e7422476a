import { describe, isAsdfError, isPlainMap, UsageError } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { RaggedArray, Table } from "@asdf-ts/ext-table";
import { dataOf } from "../values/parts.ts";

/** The array or table that a value is, holds, or spells out as a list. `purpose` is for the error. */
export function arrayOrTable(selected: unknown, purpose: string): NDArray | Table {
  const value = dataOf(selected);
  if (NDArray.is(value) || Table.is(value)) return value;
  if (RaggedArray.is(value)) return new Table({ value });
  const refusal = `${purpose} needs an array or a table, and this is a ${describe(value).type}`;
  if (value === null || (typeof value === "object" && !Array.isArray(value)))
    throw new UsageError("not-an-array", refusal);
  try {
    const isRows = Array.isArray(value) && value.length > 0 && value.every(isPlainMap);
    return isRows ? Table.fromRows(value) : NDArray.from(value);
  } catch (error) {
    throw isAsdfError(error) ? new UsageError("not-an-array", `${refusal}: ${error.reason}`) : error;
  }
}
