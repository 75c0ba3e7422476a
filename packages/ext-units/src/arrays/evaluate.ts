import type { Block, BlockHeader, BlockRange } from "@asdf-ts/core";
import { type Datatype, NDArray } from "@asdf-ts/ext-ndarray";
import { arraysOf, type Element, type Operand, type Series, shapeOf } from "./series.ts";

/** A run of an operand's elements. `step` is 0 where one value stands for all. */
interface Column {
  data: ArrayLike<Element | bigint>;
  mask: Uint8Array | undefined;
  step: 0 | 1;
}

/** Turns `count` elements of each operand into the result's bytes. */
type Encode = (columns: Column[], count: number) => Uint8Array;

/** A complex result is computed for the real and the imaginary part alike. Text has this many characters. */
export type Result = "float64" | "complex128" | { characters: number };

/** How an array of numbers is computed from others. */
interface Recipe {
  operands: readonly Operand[];
  encode: Encode;
}

/** So that a chain of results can be computed from the arrays at its start, each step once. */
const recipes = new WeakMap<NDArray, Recipe>();

const PIECE_ELEMENTS = 2 ** 18;
/** The elements of all operands together in a piece. */
const ALL_PIECE_ELEMENTS = 2 ** 22;
const HOST_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "little" : "big";

/**
 * The value of a series, or an array that computes its elements when they are read. Masks are kept, and `blank`
 * lies under them: by default NaN, or no text.
 */
export function evaluate<T extends Element>(
  series: Series<T>,
  result: Result = "float64",
  blank?: T,
): T | NDArray {
  const { operands } = series;
  const arrays = arraysOf(operands);
  if (arrays.length === 0) return series.at(operands as Element[], 0);
  const shape = [...shapeOf(series)];
  const { limits } = arrays.reduce((a, b) => (b.limits.maxDecodedBytes < a.limits.maxDecodedBytes ? b : a));
  const build = (datatype: Datatype, itemSize: number, encode: Encode, mask?: NDArray): NDArray => {
    const block = new ComputedBlock(operands, shape, itemSize, encode);
    return NDArray.fromBlock(block, { shape, datatype, byteorder: HOST_ORDER, mask, limits });
  };
  const mask = arrays.some(({ hasMask }) => hasMask) ? build("bool8", 1, encodeMask) : undefined;
  if (typeof result === "object") {
    const { characters } = result;
    return build(["ucs4", characters], 4 * characters, textEncoder(series, characters, blank), mask);
  }
  const parts = result === "complex128" ? 2 : 1;
  const encode = numberEncoder(series, parts, blank);
  const array = build(result, 8 * parts, encode, mask);
  recipes.set(array, { operands, encode });
  return array;
}

function encodeMask(columns: Column[], count: number): Uint8Array {
  const missing = new Uint8Array(count);
  for (const { mask, step } of columns) {
    if (mask) for (let index = 0; index < count; index++) missing[index] |= mask[index * step];
  }
  return missing;
}

/** Calls `store` with each result, or with `blank` where it is masked. Each element has `parts` values in a row. */
function compute<T>(
  { at }: Series<T>,
  columns: Column[],
  [count, parts]: [number, number],
  blank: T,
  store: (value: T, index: number) => void,
): void {
  const missing = columns.some(({ mask }) => mask) ? encodeMask(columns, count) : undefined;
  const elements: Element[] = columns.map(() => 0);
  for (let index = 0; index < count * parts; index++) {
    if (missing?.[Math.floor(index / parts)]) {
      store(blank, index);
      continue;
    }
    for (let column = 0; column < columns.length; column++) {
      const element = columns[column].data[index * columns[column].step];
      elements[column] = typeof element === "bigint" ? Number(element) : element;
    }
    store(at(elements, 0), index);
  }
}

function numberEncoder(series: Series<Element>, parts: number, blank: Element = Number.NaN): Encode {
  return (columns, count) => {
    const numbers = new Float64Array(count * parts);
    compute(series, columns, [count, parts], blank, (value, index) => {
      numbers[index] = value as number;
    });
    return new Uint8Array(numbers.buffer);
  };
}

function textEncoder(series: Series<Element>, characters: number, blank: Element = ""): Encode {
  return (columns, count) => {
    const codes = new Uint32Array(count * characters);
    compute(series, columns, [count, 1], blank, (value, index) => {
      const text = value as string;
      for (let at = 0; at < text.length; at++) codes[index * characters + at] = text.charCodeAt(at);
    });
    return new Uint8Array(codes.buffer);
  };
}

/** A block whose bytes are computed, when asked for, from the same elements of other arrays. */
class ComputedBlock implements Block {
  readonly #operands: readonly Operand[];
  readonly #shape: readonly number[];
  readonly #itemSize: number;
  readonly #encode: Encode;
  readonly #dataSize: number;

  constructor(operands: readonly Operand[], shape: readonly number[], itemSize: number, encode: Encode) {
    this.#operands = operands;
    this.#shape = shape;
    this.#itemSize = itemSize;
    this.#encode = encode;
    this.#dataSize = sizeOf(shape) * itemSize;
  }

  async describe(): Promise<Pick<BlockHeader, "dataSize" | "compression" | "streamed">> {
    return { dataSize: this.#dataSize, compression: null, streamed: false };
  }

  async read(options: BlockRange & { into?: Uint8Array } = {}): Promise<Uint8Array> {
    const { offset = 0, length = this.#dataSize - offset } = options;
    const bytes = options.into ?? new Uint8Array(length);
    let done = 0;
    for await (const chunk of this.chunks(options)) {
      bytes.set(chunk, done);
      done += chunk.length;
      options.onProgress?.({ done, total: length });
    }
    return bytes;
  }

  async *chunks(range: BlockRange = {}): AsyncGenerator<Uint8Array> {
    const { offset = 0, length = this.#dataSize - offset, signal } = range;
    if (length === 0) return;
    const [first, end] = [Math.floor(offset / this.#itemSize), Math.ceil((offset + length) / this.#itemSize)];
    let position = first * this.#itemSize;
    for (const box of boxesOf(this.#shape, first, end)) {
      for await (const [columns, count] of computeInStep(this.#operands, box)) {
        signal?.throwIfAborted();
        const bytes = this.#encode(columns, count);
        yield bytes.subarray(Math.max(offset - position, 0), offset + length - position);
        position += bytes.length;
      }
    }
  }
}

type Box = [start: number, stop: number][];

/** The few rectangular slices that cover the elements from `first` up to `end`, in C order. */
function* boxesOf(shape: readonly number[], first: number, end: number): Generator<Box> {
  if (shape.length === 0) return yield [];
  const rest = shape.slice(1);
  const rowSize = sizeOf(rest);
  for (let next = first; next < end; ) {
    const row = Math.floor(next / rowSize);
    const start = row * rowSize;
    const wholeRows = next === start ? Math.floor((end - start) / rowSize) : 0;
    const stop = wholeRows > 0 ? start + wholeRows * rowSize : Math.min(end, start + rowSize);
    if (wholeRows > 0) yield [[row, row + wholeRows], ...rest.map((length): Box[0] => [0, length])];
    else for (const box of boxesOf(rest, next - start, stop - start)) yield [[row, row + 1], ...box];
    next = stop;
  }
}

/**
 * Like `readInStep`, but computes here the operands that are results themselves. Reading those would repeat a step
 * for each path that leads to it, and for each mask, which doubles the work at every link of a chain.
 */
async function* computeInStep(operands: readonly Operand[], box: Box): AsyncGenerator<[Column[], number]> {
  const { sources, steps } = plan(operands, box.length);
  const lastUse = new Map(steps.flatMap(([result, recipe]) => recipe.operands.map((one) => [one, result])));
  for (const operand of operands) lastUse.delete(operand);
  for await (const [read, count] of readInStep(sources, box)) {
    const known = new Map<Operand, Column>(sources.map((source, index) => [source, read[index]]));
    const columnOf = (one: Operand): Column =>
      typeof one === "object" ? (known.get(one) as Column) : { data: [one], mask: undefined, step: 0 };
    for (const [result, recipe] of steps) {
      const columns = recipe.operands.map(columnOf);
      const mask = result.hasMask ? encodeMask(columns, count) : undefined;
      known.set(result, { data: new Float64Array(recipe.encode(columns, count).buffer), mask, step: 1 });
      for (const one of recipe.operands) if (lastUse.get(one) === result) known.delete(one);
    }
    yield [operands.map(columnOf), count];
  }
}

/** The arrays to read, and the results to compute from them, each after its operands. A chain may be too long to recurse. */
function plan(
  operands: readonly Operand[],
  ndim: number,
): { sources: NDArray[]; steps: [NDArray, Recipe][] } {
  const [sources, steps] = [new Set<NDArray>(), new Map<NDArray, Recipe>()];
  const isNew = (array: NDArray): boolean => !sources.has(array) && !steps.has(array);
  const pending = arraysOf(operands);
  for (let array = pending.pop(); array; array = pending.pop()) {
    const recipe = array.ndim === ndim ? recipes.get(array) : undefined;
    const missing = arraysOf(recipe?.operands ?? []).filter(isNew);
    if (missing.length > 0) pending.push(array, ...missing);
    else if (recipe) steps.set(array, recipe);
    else sources.add(array);
  }
  return { sources: [...sources], steps: [...steps] };
}

/** Reads one box of every operand, in pieces of the same rows. */
async function* readInStep(operands: readonly NDArray[], box: Box): AsyncGenerator<[Column[], number]> {
  const [rowCount = 1, ...rest] = box.map(([start, stop]) => stop - start);
  const rows = Math.ceil(Math.min(PIECE_ELEMENTS, ALL_PIECE_ELEMENTS / operands.length) / sizeOf(rest));
  const readers = operands.map((operand) => readColumns(operand, box, rows));
  try {
    for (let row = 0; row < rowCount; row += rows) {
      const columns: Column[] = [];
      for (const reader of readers) columns.push((await reader.next()).value as Column);
      yield [columns, Math.min(rows, rowCount - row) * sizeOf(rest)];
    }
    // A block's length and checksum are checked when its reader comes to the end.
    for (const reader of readers) await reader.next();
  } finally {
    for (const reader of readers) await reader.return(undefined);
  }
}

async function* readColumns(operand: NDArray, box: Box, rows: number): AsyncGenerator<Column> {
  if (operand.ndim > 0) {
    for await (const piece of operand.slice(box).pieces({ rows })) yield { ...piece, step: 1 } as Column;
    return;
  }
  const only = await operand.read();
  // A 0-d complex array is its result's only element, and has two parts to step through.
  while (true) yield { ...only, step: only.data.length > 1 ? 1 : 0 } as Column;
}

function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}
