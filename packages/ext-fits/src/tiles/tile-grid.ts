import { product } from "../layout/bytes.ts";

/** Pixels that follow each other both in a tile and in the image. */
export type LineVisitor = (inTile: number, inImage: number, length: number) => void;

/** From `low` up to, but not including, `high` on each axis. */
interface Box {
  low: number[];
  high: number[];
}

/** How an image is cut into tiles. Shapes are in C order, and pixels and tiles are numbered in C order. */
export class TileGrid {
  readonly #shape: number[];
  readonly #tile: number[];
  /** The number of tiles along each axis. */
  readonly #counts: number[];

  constructor(shape: number[], tile: number[]) {
    this.#shape = shape;
    this.#tile = tile.map((length, axis) => Math.max(1, Math.min(length, shape[axis])));
    this.#counts = shape.map((length, axis) => Math.ceil(length / this.#tile[axis]));
  }

  get tileCount(): number {
    return product(this.#counts);
  }

  /** The shortest run of pixels, from the first, that is made of whole tiles. */
  get bandSize(): number {
    const axis = this.#tile.findIndex((length) => length > 1);
    if (axis < 0) return 1;
    const isWhole = this.#shape[axis] % this.#tile[axis] === 0 || product(this.#shape.slice(0, axis)) === 1;
    // Bands that do not divide their axis only line up again on the axis before it.
    return (isWhole ? this.#tile[axis] : this.#shape[axis]) * product(this.#shape.slice(axis + 1));
  }

  /** How many pixels a tile has. Those at the edges have fewer. */
  sizeOf(index: number): number {
    return product(lengthsOf(this.#boxOf(index)));
  }

  /** The numbers, in order, of the tiles that hold pixels `start` to `end`. */
  tilesOf(start: number, end: number): number[] {
    const indices = new Set<number>();
    for (const { low, high } of this.#boxesOf(start, end)) {
      const tiles = {
        low: low.map((at, axis) => Math.floor(at / this.#tile[axis])),
        high: high.map((at, axis) => Math.ceil(at / this.#tile[axis])),
      };
      forEachLine(tiles, (corner, length) => {
        const first = flatten(corner, this.#counts);
        for (let index = first; index < first + length; index++) indices.add(index);
      });
    }
    return [...indices].sort((a, b) => a - b);
  }

  /** Visits the pixels of a tile that are among pixels `start` to `end`. */
  forEachLine(index: number, start: number, end: number, visit: LineVisitor): void {
    const tile = this.#boxOf(index);
    const lengths = lengthsOf(tile);
    for (const { low, high } of this.#boxesOf(start, end)) {
      const shared = {
        low: low.map((at, axis) => Math.max(at, tile.low[axis])),
        high: high.map((at, axis) => Math.min(at, tile.high[axis])),
      };
      const origin = flatten(tile.low, lengths);
      forEachLine(shared, (corner, length) =>
        visit(flatten(corner, lengths) - origin, flatten(corner, this.#shape), length),
      );
    }
  }

  #boxOf(index: number): Box {
    const low = unflatten(index, this.#counts).map((at, axis) => at * this.#tile[axis]);
    return { low, high: low.map((at, axis) => Math.min(at + this.#tile[axis], this.#shape[axis])) };
  }

  /** Cuts a run of pixels into boxes: the rest of a row, then whole rows, then whole planes, and back down. */
  *#boxesOf(start: number, end: number): Iterable<Box> {
    const shape = this.#shape;
    for (let position = start; position < end; ) {
      const low = unflatten(position, shape);
      let [axis, size] = [shape.length - 1, 1];
      while (axis > 0 && low[axis] === 0 && position + size * shape[axis] <= end) size *= shape[axis--];
      const count = Math.min(shape[axis] - low[axis], Math.floor((end - position) / size));
      yield {
        low,
        high: low.map((at, other) => (other < axis ? at + 1 : other === axis ? at + count : shape[other])),
      };
      position += count * size;
    }
  }
}

function lengthsOf({ low, high }: Box): number[] {
  return low.map((at, axis) => high[axis] - at);
}

function flatten(point: readonly number[], shape: readonly number[]): number {
  let index = 0;
  for (let axis = 0; axis < shape.length; axis++) index = index * shape[axis] + point[axis];
  return index;
}

function unflatten(index: number, shape: readonly number[]): number[] {
  const point = [...shape];
  for (let axis = shape.length - 1, rest = index; axis >= 0; axis--) {
    point[axis] = rest % shape[axis];
    rest = Math.floor(rest / shape[axis]);
  }
  return point;
}

/** Visits the start of each line of a box along its last axis. */
function forEachLine({ low, high }: Box, visit: (corner: readonly number[], length: number) => void): void {
  if (low.some((at, axis) => at >= high[axis])) return;
  const last = low.length - 1;
  const corner = [...low];
  for (let axis = 0; axis >= 0; ) {
    visit(corner, high[last] - low[last]);
    for (axis = last - 1; axis >= 0 && ++corner[axis] === high[axis]; axis--) corner[axis] = low[axis];
  }
}
