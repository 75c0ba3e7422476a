import { checkLimit } from "@asdf-ts/core";
import type { Box, NDArray } from "@asdf-ts/ext-ndarray";
import { gridOf, product } from "../zarr/metadata.ts";
import { boxOf, copyBox, overlapOf, type Packed } from "./boxes.ts";

/** The most of an array that is held at once while it is cut, unless one chunk is more. */
const MAX_SLAB_BYTES = 2 ** 29;

/** Some whole chunks of an array, packed and little-endian. It is good until the next is asked for. */
interface Slab {
  bytes: Uint8Array;
  shape: number[];
}

/**
 * An array's chunks in C order, little-endian and at full size, with undefined for each that holds only `fill`.
 * A chunk's buffer is used again after `lent` more have been yielded. Bits are compared, so -0 is not taken for 0, nor one NaN for another.
 */
export async function* cutChunks(
  array: NDArray,
  chunks: readonly number[],
  fill: Uint8Array,
  lent: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array | undefined> {
  if (array.size === 0) return;
  checkLimit(array.limits, "maxDecodedBytes", product(chunks) * array.itemSize, "the size of one chunk");
  const blank = repeat(fill, product(chunks));
  const buffers: Uint8Array[] = [];
  for await (const slab of slabsOf(array, chunks, signal)) {
    const layout = { shape: slab.shape, chunks };
    const source: Packed = { box: slab.shape.map((length) => [0, length]), bytes: slab.bytes };
    for (let number = 0, count = product(gridOf(layout)); number < count; number++) {
      const box = boxOf(number, layout);
      const part = overlapOf(box, source.box) as Box;
      const chunk = (buffers.length > lent && buffers.shift()) || new Uint8Array(blank.length);
      buffers.push(chunk);
      if (String(part) !== String(box)) chunk.set(blank);
      copyBox(part, source, { box, bytes: chunk }, fill.length);
      yield isSame(chunk, blank) ? undefined : chunk;
    }
  }
}

/** A slab is one chunk long on its first axes, as few as will bound it, and whole on the rest. */
async function* slabsOf(
  array: NDArray,
  chunks: readonly number[],
  signal?: AbortSignal,
): AsyncGenerator<Slab> {
  const { shape, itemSize, limits } = array;
  const most = Math.min(MAX_SLAB_BYTES, limits.maxDecodedBytes);
  const slabShape = (depth: number): number[] =>
    shape.map((length, axis) => (axis < depth ? Math.min(chunks[axis], length) : length));
  let depth = Math.min(1, shape.length);
  while (depth < shape.length && product(slabShape(depth)) * itemSize > most) depth++;
  if (depth === 1) return yield* bandsOf(array, slabShape(1), signal);
  const layout = { shape: shape.slice(0, depth), chunks };
  for (let number = 0, count = product(gridOf(layout)); number < count; number++) {
    const part = array.slice(boxOf(number, layout));
    yield { bytes: await part.bytes({ signal }), shape: part.shape };
  }
}

/** Bands of rows, in one pass, which is all that a generator or a compressed block gives cheaply. */
async function* bandsOf(array: NDArray, shape: number[], signal?: AbortSignal): AsyncGenerator<Slab> {
  const into = new Uint8Array(product(shape) * array.itemSize);
  for await (const bytes of array.byteChunks({ signal, into })) {
    yield { bytes, shape: shape.with(0, (bytes.length * shape[0]) / into.length) };
  }
}

function repeat(element: Uint8Array, count: number): Uint8Array {
  const bytes = new Uint8Array(element.length * count);
  bytes.set(element);
  for (let length = element.length; length < bytes.length; length *= 2) bytes.copyWithin(length, 0, length);
  return bytes;
}

/** Both start their buffers, so most of them can be compared four bytes at a time. */
function isSame(one: Uint8Array, other: Uint8Array): boolean {
  const count = one.length >>> 2;
  const [words, others] = [new Int32Array(one.buffer, 0, count), new Int32Array(other.buffer, 0, count)];
  for (let index = 0; index < count; index++) if (words[index] !== others[index]) return false;
  return one.subarray(4 * count).every((byte, index) => byte === other[4 * count + index]);
}
