import { type FormatContext, type TaskOptions, UsageError } from "@asdf-ts/core";
import { type Datatype, type Field, inOnePass, NDArray, type NumericDatatype } from "@asdf-ts/ext-ndarray";
import type { AnyColumn } from "@asdf-ts/ext-table";
import { checkBounds, fieldsOf, product, reinterpret } from "../arrays/elements.ts";
import { arrayOrTable } from "../arrays/tabular.ts";

/** About how many bytes of a table's rows are put together at once. */
const BATCH_BYTES = 2 ** 22;
const ALIGNMENT = 64;

/** An array, or a table as an array of records, in NumPy's .npy format. Masked values are as they were stored. */
export async function* writeNpy(value: unknown, ctx: FormatContext): AsyncGenerator<Uint8Array> {
  const given = await arrayOrTable(value, ".npy", ctx.options);
  const data = NDArray.is(given) ? given : given.expand();
  const arrays = NDArray.is(data) ? [data] : data.columns.map(columnArray);
  const options = { signal: ctx.signal, onProgress: ctx.options.onProgress };
  if (arrays.some(({ hasMask }) => hasMask))
    ctx.warn(
      "mask-not-written",
      ".npy cannot hold the mask, so masked values are as stored; an array's path with .mask added gives it",
    );
  if (NDArray.is(data)) {
    await checkBounds(data);
    yield npyHeader(data.datatype, data.shape);
    return yield* data.byteChunks(options);
  }
  const fields = arrays.map(
    ({ datatype, shape }, index): Field => ({
      name: data.columns[index].name,
      datatype,
      shape: shape.slice(1),
    }),
  );
  yield npyHeader(fields, [data.rowCount]);
  yield* interleave(inOnePass(arrays), data.rowCount, options);
}

function columnArray({ name, data }: AnyColumn): NDArray {
  if (NDArray.is(data)) return data;
  const reason = `the rows of the column ${name} differ in length, which .npy cannot hold; choose others with --columns`;
  throw new UsageError("ragged-column", reason);
}

async function* interleave(
  arrays: NDArray[],
  rowCount: number,
  { signal, onProgress }: TaskOptions,
): AsyncGenerator<Uint8Array> {
  const widthOf = ({ shape, itemSize }: NDArray): number => product(shape.slice(1)) * itemSize;
  const rowBytes = arrays.reduce((sum, array) => sum + widthOf(array), 0);
  if (rowBytes === 0) return;
  const batch = Math.ceil(BATCH_BYTES / rowBytes);
  const columns = arrays.filter(widthOf).map((array) => {
    const width = widthOf(array);
    return {
      width,
      pieces: reinterpret(array, "uint8", rowCount * width).pieces({ rows: batch * width, signal }),
    };
  });
  try {
    for (let start = 0; start < rowCount; start += batch) {
      const rows = new Uint8Array(Math.min(batch, rowCount - start) * rowBytes);
      let offset = 0;
      for (const { width, pieces } of columns) {
        scatter((await pieces.next()).value.data, width, rows.subarray(offset), rowBytes);
        offset += width;
      }
      onProgress?.({ done: start, total: rowCount });
      yield rows;
    }
    for (const { pieces } of columns) await pieces.next();
  } finally {
    await Promise.all(columns.map(({ pieces }) => pieces.return(undefined)));
  }
}

/** Copies cells of `width` bytes to every `stride`th byte. */
function scatter(cells: Uint8Array, width: number, rows: Uint8Array, stride: number): void {
  for (let from = 0, row = 0; from < cells.length; row += stride) {
    for (let byte = 0; byte < width; byte++) rows[row + byte] = cells[from++];
  }
}

/** Version 1.0 of the format, or 2.0 where the header needs more than two bytes for its length. */
function npyHeader(datatype: Datatype, shape: readonly number[]): Uint8Array {
  const dictionary = `{'descr': ${descriptor(datatype)}, 'fortran_order': False, 'shape': ${tuple(shape)}, }`;
  const isLong = dictionary.length + ALIGNMENT > 0xffff;
  const start = isLong ? 12 : 10;
  const length = Math.ceil((start + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT;
  const text = `\x93NUMPY${isLong ? "\x02" : "\x01"}`.padEnd(start, "\0") + dictionary;
  const header = Uint8Array.from(`${text.padEnd(length - 1)}\n`, (character) => character.charCodeAt(0));
  for (let at = 8; at < start; at++) header[at] = (length - start) >>> (8 * (at - 8));
  return header;
}

function descriptor(datatype: Datatype): string {
  const fields = fieldsOf(datatype)?.map(({ name, datatype, shape = [] }) =>
    tuple([pythonString(name), descriptor(datatype), ...(shape.length > 0 ? [tuple(shape)] : [])]),
  );
  if (fields) return `[${fields.join(", ")}]`;
  if (typeof datatype === "string") return `'${numberCode(datatype)}'`;
  return `'${datatype[0] === "ascii" ? "|S" : "<U"}${datatype[1]}'`;
}

/** NumPy's code is the first letter of the name and the size in bytes: `<f4` for float32. */
function numberCode(datatype: NumericDatatype): string {
  const size = Number(datatype.replace(/\D/g, "")) / 8;
  return `${size === 1 ? "|" : "<"}${datatype[0]}${size}`;
}

function tuple(items: readonly unknown[]): string {
  return `(${items.join(", ")}${items.length === 1 ? "," : ""})`;
}

function pythonString(text: string): string {
  const escaped = (character: string): string =>
    `\\U${character.codePointAt(0)?.toString(16).padStart(8, "0")}`;
  return `'${text.replace(/[^ -~]|['\\]/gu, escaped)}'`;
}
