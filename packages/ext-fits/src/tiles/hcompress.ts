// HCOMPRESS_1 (White 1992): a two-dimensional Haar transform, whose coefficients are divided by a scale
// and stored a bit plane at a time, each plane as a quadtree. Doubles hold the sums of 32-bit pixels exactly.

import { viewOf } from "../layout/bytes.ts";
import { BitReader } from "./bits.ts";

const MAGIC = 0xdd99;
const HEADER_LENGTH = 25;
const MAX_PLANES = 52;
/** What stands before a bit plane: four bits of it for each 2 by 2 square, or a quadtree. */
const [PLAIN_PLANE, QUADTREE_PLANE] = [0, 0xf];

/** The four bits that each Huffman code stands for, by the code's length and its distance from the first of that length. */
const CODES: [first: number, values: number[]][] = [
  [0b000, [1, 2, 4, 8]],
  [0b1000, [3, 5, 10, 12, 15]],
  [0b11010, [6, 7, 9, 11, 13]],
  [0b111110, [0, 14]],
];

/** Numbers in rows. */
interface Grid {
  values: Float64Array;
  rows: number;
  columns: number;
}

/** The coefficients of one 2 by 2 square, from which its four sums follow. */
interface Slopes {
  down: number;
  across: number;
  twist: number;
}

/** Decodes a tile of `count` pixels. Gives undefined if the bytes are damaged. */
export function decodeHcompress(bytes: Uint8Array, count: number, smooth: boolean): Float64Array | undefined {
  if (bytes.length < HEADER_LENGTH) return undefined;
  const view = viewOf(bytes);
  const [rows, columns, scale] = [2, 6, 10].map((offset) => view.getInt32(offset));
  const planes = bytes.subarray(22, HEADER_LENGTH);
  const isSound = view.getUint16(0) === MAGIC && rows > 0 && rows * columns === count;
  if (!isSound || planes.some((number) => number > MAX_PLANES)) return undefined;
  const coefficients = { values: new Float64Array(count), rows, columns };
  if (!readCoefficients(new BitReader(bytes.subarray(HEADER_LENGTH)), coefficients, planes)) return undefined;
  const { values } = coefficients;
  values[0] = Number(view.getBigInt64(14));
  if (scale > 1) for (let index = 0; index < count; index++) values[index] *= scale;
  return invertTransform(coefficients, smooth ? scale >> 1 : 0);
}

function half(length: number, times = 1): number {
  return Math.ceil(length / 2 ** times);
}

function levelsOf(rows: number, columns: number): number {
  return 32 - Math.clz32(Math.max(rows, columns, 1) - 1);
}

/** The magnitudes come one quadrant after another, and then a sign for each that is not zero. */
function readCoefficients(reader: BitReader, { values, rows, columns }: Grid, planes: Uint8Array): boolean {
  for (const lower of [0, 1]) {
    for (const right of [0, 1]) {
      const height = lower ? rows - half(rows) : half(rows);
      const width = right ? columns - half(columns) : half(columns);
      const corner = lower * half(rows) * columns + right * half(columns);
      for (let plane = planes[lower + right] - 1; plane >= 0; plane--) {
        const squares = readPlane(reader, height, width);
        if (!squares || reader.overrun) return false;
        const weight = 2 ** plane;
        forEachBit(squares, height, width, (row, column) => {
          values[corner + row * columns + column] += weight;
        });
      }
    }
  }
  if (reader.read(4) !== 0) return false;
  reader.align();
  for (let index = 0; index < values.length; index++) {
    if (values[index] !== 0 && reader.read(1)) values[index] = -values[index];
  }
  return !reader.overrun;
}

/** One bit plane, as four bits for each 2 by 2 square. */
function readPlane(reader: BitReader, height: number, width: number): Uint8Array | undefined {
  const format = reader.read(4);
  if (format === PLAIN_PLANE) return new Uint8Array(half(height) * half(width)).map(() => reader.read(4));
  if (format !== QUADTREE_PLANE) return undefined;
  let squares = Uint8Array.of(readCode(reader));
  for (let level = levelsOf(height, width) - 1; level > 0; level--) {
    const [rows, columns] = [half(height, level), half(width, level)];
    const finer = new Uint8Array(rows * columns);
    forEachBit(squares, rows, columns, (row, column) => {
      finer[row * columns + column] = 1;
    });
    // Each level is stored from its last square to its first.
    for (let index = finer.length - 1; index >= 0; index--) if (finer[index]) finer[index] = readCode(reader);
    squares = finer;
  }
  return squares;
}

function readCode(reader: BitReader): number {
  let code = reader.read(3);
  for (let length = 0; ; length++) {
    const [first, values] = CODES[length];
    if (code - first < values.length) return values[code - first];
    code = 2 * code + reader.read(1);
  }
}

/** Visits the cells of a grid whose bits are set. A square's highest bit is its first cell. */
function forEachBit(
  squares: Uint8Array,
  rows: number,
  columns: number,
  visit: (row: number, column: number) => void,
): void {
  for (let row = 0, index = 0; row < rows; row += 2) {
    for (let column = 0; column < columns; column += 2) {
      const bits = squares[index++];
      if (bits === 0) continue;
      const [hasRight, hasLower] = [column + 1 < columns, row + 1 < rows];
      if (bits & 8) visit(row, column);
      if (bits & 4 && hasRight) visit(row, column + 1);
      if (bits & 2 && hasLower) visit(row + 1, column);
      if (bits & 1 && hasRight && hasLower) visit(row + 1, column + 1);
    }
  }
}

/** The nearest multiple of `unit`, with halves going away from zero. */
function roundTo(value: number, unit: number): number {
  return value < 0 ? 0 - Math.round(-value / unit) * unit : Math.round(value / unit) * unit;
}

/** From the sum of all pixels, each level makes the sums of squares half as wide, down to the pixels. */
function invertTransform(coefficients: Grid, leeway: number): Float64Array {
  const levels = levelsOf(coefficients.rows, coefficients.columns);
  const total = levels === 0 ? coefficients.values[0] : roundTo(coefficients.values[0], 2 ** (levels + 1));
  let sums: Grid = { values: Float64Array.of(total), rows: 1, columns: 1 };
  for (let level = levels - 1; level >= 0; level--) sums = refine(sums, coefficients, level, leeway);
  return sums.values;
}

function refine(sums: Grid, coefficients: Grid, level: number, leeway: number): Grid {
  const [rows, columns] = [half(coefficients.rows, level), half(coefficients.columns, level)];
  const values = new Float64Array(rows * columns);
  const [unit, divisor] = [2 ** level, level === 0 ? 4 : 2];
  const [stored, toLower, toRight] = [coefficients.values, sums.rows * coefficients.columns, sums.columns];
  const slopes = { down: 0, across: 0, twist: 0 };
  for (let row = 0; row < sums.rows; row++) {
    for (let column = 0; column < sums.columns; column++) {
      const hasLower = 2 * row + 1 < rows;
      const hasRight = 2 * column + 1 < columns;
      const at = row * coefficients.columns + column;
      slopes.down = hasLower ? stored[at + toLower] : 0;
      slopes.across = hasRight ? stored[at + toRight] : 0;
      slopes.twist = hasLower && hasRight ? stored[at + toLower + toRight] : 0;
      if (leeway > 0) smoothSlopes(slopes, sums, row, column, leeway);

      // The encoder dropped the lowest bits of the sum and the slopes, which follow from those that it kept.
      const twist = roundTo(slopes.twist, unit);
      const low = Math.abs(twist) % (2 * unit);
      let down = roundTo(slopes.down, 2 * unit);
      let across = roundTo(slopes.across, 2 * unit);
      down += down < 0 ? low : -low;
      across += across < 0 ? low : -low;
      const high = (bitOf(twist, 2 * unit) ^ bitOf(down, 2 * unit) ^ bitOf(across, 2 * unit)) * 2 * unit;
      let sum = sums.values[row * sums.columns + column];
      sum += sum < 0 && low === 0 ? high : low - high;

      const to = 2 * (row * columns + column);
      values[to] = Math.floor((sum - down - across + twist) / divisor);
      if (hasRight) values[to + 1] = Math.floor((sum - down + across - twist) / divisor);
      if (hasLower) values[to + columns] = Math.floor((sum + down - across - twist) / divisor);
      if (hasLower && hasRight)
        values[to + columns + 1] = Math.floor((sum + down + across + twist) / divisor);
    }
  }
  return { values, rows, columns };
}

/** One bit of a two's complement integer, which may be wider than 32 bits. */
function bitOf(value: number, weight: number): number {
  return Math.floor(value / weight) & 1;
}

/**
 * Moves a square's slopes, by no more than the rounding may have moved them, towards those of a surface
 * through its neighbours' sums that adds no new peak.
 */
function smoothSlopes(
  slopes: Slopes,
  { values, rows, columns }: Grid,
  row: number,
  column: number,
  leeway: number,
): void {
  const at = row * columns + column;
  const centre = values[at];
  const clamp = (value: number, least: number, most: number): number =>
    Math.max(Math.min(value, most), least);
  /** `wanted`, `least` and `most` are `scale` times too large. */
  const nudge = (slope: number, wanted: number, least: number, most: number, scale: number): number =>
    least < most
      ? slope + clamp(Math.trunc(clamp(wanted, least, most) / scale - slope), -leeway, leeway)
      : slope;
  const along = (slope: number, step: number): number => {
    const [before, after] = [centre - values[at - step], values[at + step] - centre];
    return nudge(
      slope,
      before + after,
      4 * Math.min(Math.max(before, after), 0),
      4 * Math.max(Math.min(before, after), 0),
      8,
    );
  };
  const [isInnerRow, isInnerColumn] = [row > 0 && row < rows - 1, column > 0 && column < columns - 1];
  if (isInnerRow) slopes.down = along(slopes.down, columns);
  if (isInnerColumn) slopes.across = along(slopes.across, 1);
  if (!isInnerRow || !isInnerColumn) return;
  let [wanted, least, most] = [0, -Infinity, Infinity];
  for (const down of [-1, 1]) {
    for (const across of [-1, 1]) {
      const rise = down * across * (values[at + down * columns + across] - centre);
      const tilt = 2 * (across * slopes.down + down * slopes.across);
      wanted += rise;
      least = Math.max(least, 16 * (Math.min(rise, 0) - tilt));
      most = Math.min(most, 16 * (Math.max(rise, 0) - tilt));
    }
  }
  slopes.twist = nudge(slopes.twist, wanted, least, most, 64);
}
