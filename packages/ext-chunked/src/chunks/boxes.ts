import type { BlockEdit } from "@asdf-ts/core";
import type { Box } from "@asdf-ts/ext-ndarray";
import { gridOf, type Metadata, positionOf, product } from "../zarr/metadata.ts";

/** The elements of a box of an array, packed in C order. */
export interface Packed {
  readonly box: Box;
  readonly bytes: Uint8Array;
}

/** The box of the chunk with this number, at full size even where that reaches past the array's edge. */
export function boxOf(number: number, layout: Pick<Metadata, "shape" | "chunks">): Box {
  return positionOf(number, gridOf(layout)).map((at, axis) => [
    at * layout.chunks[axis],
    (at + 1) * layout.chunks[axis],
  ]);
}

/** The numbers of the chunks that a box of the array reaches into. */
export function chunksIn(box: Box, layout: Pick<Metadata, "shape" | "chunks">): number[] {
  return gridOf(layout).reduce(
    (numbers, length, axis) => {
      const first = Math.floor(box[axis][0] / layout.chunks[axis]);
      const count = Math.ceil(box[axis][1] / layout.chunks[axis]) - first;
      return numbers.flatMap((outer) =>
        Array.from({ length: count }, (_, at) => outer * length + first + at),
      );
    },
    [0],
  );
}

/** The edits that put new values in a box, addressed as if all chunks lay end to end, at full size and in C order. */
export function* editsOf(values: Packed, metadata: Metadata): Generator<BlockEdit> {
  const { chunks, fill } = metadata;
  const { itemSize } = fill;
  const strides = chunks.map((_, axis) => itemSize * product(chunks.slice(axis + 1)));
  const scratch = new Uint8Array(Math.min(values.bytes.length, itemSize * product(chunks)));
  for (const number of chunksIn(values.box, metadata)) {
    const whole = boxOf(number, metadata);
    const box = overlapOf(whole, values.box) as Box;
    const lengths = box.map(([start, stop]) => stop - start);
    copyBox(box, values, { box, bytes: scratch }, itemSize);
    // One edit holds the rows of a plane.
    const planeBytes = itemSize * product(lengths.slice(-2));
    const run = itemSize * (lengths.at(-1) ?? 1);
    for (let plane = 0; plane < product(lengths.slice(0, -2)); plane++) {
      const position = positionOf(plane, lengths.slice(0, -2));
      const offset = box.reduce(
        (sum, [start], axis) => sum + (start - whole[axis][0] + (position[axis] ?? 0)) * strides[axis],
        number * itemSize * product(chunks),
      );
      const bytes = scratch.subarray(plane * planeBytes, (plane + 1) * planeBytes);
      yield { offset, bytes, run, stride: strides.at(-2) };
    }
  }
}

export function overlapOf(one: Box, other: Box): Box | undefined {
  const box = one.map(
    ([start, stop], axis) => [Math.max(start, other[axis][0]), Math.min(stop, other[axis][1])] as const,
  );
  return box.every(([start, stop]) => start < stop) ? box : undefined;
}

/** Copies the part of an array that two packed boxes of it both hold. */
export function copyBox(part: Box, source: Packed, target: Packed, itemSize: number): void {
  const copy = (axis: number, from: number, to: number): void => {
    const [start, stop] = part[axis] ?? [0, 1];
    const [first, next] = [indexIn(source.box, axis, from, start), indexIn(target.box, axis, to, start)];
    if (axis < part.length - 1)
      for (let row = 0; row < stop - start; row++) copy(axis + 1, first + row, next + row);
    else
      target.bytes.set(
        source.bytes.subarray(first * itemSize, (first + stop - start) * itemSize),
        next * itemSize,
      );
  };
  copy(0, 0, 0);
}

/** Takes the number of a row of a packed box one axis deeper. */
function indexIn(box: Box, axis: number, row: number, index: number): number {
  return axis < box.length ? row * (box[axis][1] - box[axis][0]) + index - box[axis][0] : 0;
}
