import { accessOf, dataOf, isAsdfError } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import type { RaggedArray, Table } from "@asdf-ts/ext-table";

export type Data = NDArray | RaggedArray | Table;

/** The array or table that a value is or wraps. It is not read. */
export function dataIn(value: unknown): Data | undefined {
  if (typeof value !== "object") return undefined;
  try {
    const data = dataOf(value);
    if (ArrayBuffer.isView(data)) return NDArray.from(data);
    return data && accessOf(data)?.data === data ? (data as Data) : undefined;
  } catch (error) {
    // An HDU whose data cannot be decoded still shows its header, and its `data` node holds the message.
    if (isAsdfError(error)) return undefined;
    throw error;
  }
}

export function isNumeric(data: unknown): data is NDArray & { datatype: string } {
  return NDArray.is(data) && typeof data.datatype === "string";
}

/** The format and the scale of a time, or of a column of times. Other values have neither. */
export function timeLabelsOf(value: unknown): { format?: string; scale?: string } {
  const content = accessOf(value) && (Object(value).content ?? value);
  const { format, scale } = Object(content);
  return { format, scale };
}
