import { Complex } from "@asdf-ts/core";
import { type ArrayData, type Datatype, type Field, NDArray } from "@asdf-ts/ext-ndarray";

/** About how many bytes of an array are in memory at once. */
const PIECE_BYTES = 2 ** 20;

/** The fields of a record, or undefined for numbers and strings. */
export function fieldsOf(datatype: Datatype): readonly Field[] | undefined {
  return typeof datatype === "string" || typeof datatype[0] === "string" ? undefined : (datatype as Field[]);
}

/** The datatype of the bytes that `byteChunks` gives, in which no field has an order of its own. */
function withoutByteOrders(datatype: Datatype): Datatype {
  const plain = ({ name, datatype, shape }: Field): Field => ({
    name,
    datatype: withoutByteOrders(datatype),
    shape,
  });
  return fieldsOf(datatype)?.map(plain) ?? datatype;
}

/** Such as `float32`, `ascii[3]` or `{id: int16, flux: float64[2]}`. Byte order plays no part. */
export function datatypeText(datatype: Datatype): string {
  const fields = fieldsOf(datatype)?.map(
    ({ name, datatype, shape }) => `${name}: ${datatypeText(datatype)}${shape?.length ? `[${shape}]` : ""}`,
  );
  if (fields) return `{${fields.join(", ")}}`;
  return typeof datatype === "string" ? datatype : `${datatype[0]}[${datatype[1]}]`;
}

/** A view of an array's packed, little-endian bytes as a row of other elements. */
export function reinterpret<D extends Datatype>(array: NDArray, datatype: D, length: number): NDArray<D> {
  return NDArray.fromChunks(() => array.byteChunks(), { shape: [length], datatype });
}

/**
 * An array as one row, in C order, with its mask. Its pieces are small whatever the shape, and take one
 * pass over a compressed block; those of the array itself are whole planes of a cube.
 */
export async function flatten(array: NDArray): Promise<NDArray> {
  await checkMask(array);
  // Nothing would read an empty array, and so find that its block is missing.
  if (array.size === 0) await checkBounds(array);
  const { mask } = array;
  const flat = reinterpret(array, withoutByteOrders(array.datatype), array.size);
  return flat.withMask(
    NDArray.is(mask) ? reinterpret(await broadcast(mask, array.shape), "bool8", array.size) : mask,
  );
}

async function broadcast(flags: NDArray, shape: number[]): Promise<NDArray> {
  const lengths = [...shape.slice(flags.ndim).fill(1), ...flags.shape];
  if (lengths.every((length, axis) => length === shape[axis])) return flags;
  const strides = lengths.map((length, axis) => (length === 1 ? 0 : product(lengths.slice(axis + 1))));
  return NDArray.fromBlock(await flags.bytes(), { shape, strides, datatype: "bool8", byteorder: "little" });
}

export function product(lengths: readonly number[]): number {
  return lengths.reduce((count, length) => count * length, 1);
}

/** How many elements of the widest of these arrays make a piece. */
export function pieceLength(...arrays: NDArray[]): number {
  return Math.ceil(PIECE_BYTES / Math.max(16, ...arrays.map(({ itemSize }) => itemSize)));
}

/** One element of a piece, as `toList` would give it. */
export function elementAt({ data, mask }: ArrayData, index: number, datatype: Datatype): unknown {
  if (mask?.[index]) return null;
  if (datatype === "complex64" || datatype === "complex128")
    return new Complex(data[2 * index] as number, data[2 * index + 1] as number);
  return datatype === "bool8" ? data[index] !== 0 : data[index];
}

async function readFirst(pieces: AsyncGenerator<unknown>): Promise<void> {
  await pieces.next();
  await pieces.return(undefined);
}

/** A mask that does not suit its array is not shown as `mask`, and fails the first read. */
async function checkMask(array: NDArray): Promise<void> {
  if (array.hasMask && array.mask === undefined) await readFirst(array.pieces({ rows: 1 }));
}

/** Throws unless an array and its mask lie within their blocks. It reads only their starts. */
export async function checkBounds(array: NDArray): Promise<void> {
  await checkMask(array);
  await readFirst(array.byteChunks());
  if (NDArray.is(array.mask)) await readFirst(array.mask.byteChunks());
}
