import type { Box } from "@asdf-ts/ext-ndarray";
import { gridOf, type Metadata, positionOf } from "../zarr/metadata.ts";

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
