import {
  ExtensionError,
  FormatError,
  getConfig,
  isAsdfError,
  type ModelContext,
  type OpenSource,
  type Tree,
} from "@asdf-ts/core";
import type { Hdu } from "@asdf-ts/ext-fits";
import { type Box, NDArray, type NumericDatatype } from "@asdf-ts/ext-ndarray";

/** How many frames of a dataset are open at once. */
const LANES = 6;
/** A frame is read in bands of rows of about this many pixels, so that a small slice of a large one costs little. */
const BAND = 2 ** 20;

const product = (lengths: readonly number[]): number => lengths.reduce((a, b) => a * b, 1);
const isLength = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) > 0;

/** The FITS files that a dataset's file manager lists. None is opened until its pixels are read. */
export class Frames {
  readonly count: number;
  readonly #node: Tree;
  readonly #ctx: ModelContext;
  /** The shape of the nested list of names. One file alone adds no axis. */
  readonly #grid: number[] = [];
  readonly #shape: number[];
  readonly #waiting: (() => void)[] = [];
  #running = 0;
  #hasWarned = false;

  constructor(node: Tree, ctx: ModelContext) {
    this.#node = node;
    this.#ctx = ctx;
    const { fileuris, shape, datatype } = node;
    for (let list = fileuris; Array.isArray(list) && this.#grid.length <= 32; list = list[0])
      this.#grid.push(list.length);
    if (
      !Array.isArray(shape) ||
      !shape.every(isLength) ||
      !/^(u?int|float)\d+$/.test(datatype) ||
      this.#grid.length > 32
    )
      throw this.#error("the list of frames needs the shape of a frame, and the datatype of a number");
    this.count = product(this.#grid);
    if (this.count === 1) this.#grid.length = 0;
    this.#shape = shape[0] === 1 && shape.length > 1 ? shape.slice(1) : shape;
  }

  /** The frames as one array. */
  array(): NDArray {
    const { datatype, subslice } = this.#node;
    const { place, options } = this.#ctx;
    const [rows, ...row] = this.#shape;
    const tile = [...this.#grid.map(() => 1), Math.min(rows, Math.ceil(BAND / product(row))), ...row];
    const reader = {
      tile,
      read: (box: Box, { signal }: { signal?: AbortSignal }) => this.#inTurn(() => this.#read(box, signal)),
    };
    const shape = [...this.#grid, ...this.#shape];
    const array = NDArray.fromReader(reader, {
      shape,
      datatype: datatype as NumericDatatype,
      place,
      limits: { ...getConfig().settings.limits, ...options.limits },
    });
    return Array.isArray(subslice) ? array.slice([...this.#grid.map(() => null), ...subslice]) : array;
  }

  /** Says how many frames are missing. */
  async check(): Promise<string[]> {
    const missing: string[] = [];
    let next = 0;
    const lane = async (): Promise<void> => {
      while (next < this.count) {
        const number = next++;
        const name = this.#nameAt(
          this.#grid.map((length, axis) => Math.floor(number / product(this.#grid.slice(axis + 1))) % length),
        );
        const source = await this.#open(name);
        if (source) await source.close();
        else missing.push(name);
      }
    };
    await Promise.all(Array.from({ length: LANES }, lane)).finally(() => {
      next = this.count;
    });
    const verb = missing.length === 1 ? "is" : "are";
    return missing.length === 0
      ? []
      : [`${missing.length} of ${this.count} frames ${verb} missing, such as ${missing.sort()[0]}`];
  }

  async #inTurn<T>(task: () => Promise<T>): Promise<T> {
    if (this.#running >= LANES) await new Promise<void>((resume) => this.#waiting.push(resume));
    else this.#running++;
    try {
      return await task();
    } finally {
      const resume = this.#waiting.shift();
      if (resume) resume();
      else this.#running--;
    }
  }

  #nameAt(index: number[]): string {
    let name = this.#node.fileuris;
    for (const [axis, position] of index.entries()) {
      if (name?.length !== this.#grid[axis] || !Array.isArray(name))
        throw this.#error("the lists in fileuris differ in length");
      name = name[position];
    }
    const [only] = [name].flat(32);
    if (typeof only === "string") return only;
    throw this.#error(`the frame at [${index}] has no file name`);
  }

  /** Gives undefined for a frame that is missing. A name is that of a file, so no character in it is a URL's. */
  #open(name: string): Promise<OpenSource | undefined> {
    return this.#ctx.openRelative(name.replace(/[%#?]/g, encodeURIComponent)).catch((error) => {
      if (isAsdfError(error) && error.code === "not-found") return undefined;
      throw error;
    });
  }

  async #read(box: Box, signal: AbortSignal | undefined): Promise<NDArray> {
    signal?.throwIfAborted();
    const { datatype, target } = this.#node;
    const name = this.#nameAt(box.slice(0, this.#grid.length).map(([start]) => start));
    const lengths = box.map(([start, stop]) => stop - start);
    const source = await this.#open(name);
    if (!source) return NDArray.from(this.#missing(name, product(lengths)), lengths, { datatype });
    try {
      const { openFits } = await import("@asdf-ts/ext-fits").catch((cause) => {
        const reason = "a dataset's frames are FITS files: install @asdf-ts/ext-fits";
        throw new ExtensionError("missing-extension", reason, { cause });
      });
      const { limits, onWarning } = this.#ctx.options;
      const hdu = (await openFits(source, { limits, onWarning, signal })).hdu(target ?? 0);
      const { shape } = hdu.image;
      const spare = shape.slice(0, Math.max(0, shape.length - this.#shape.length));
      if (product(spare) !== 1 || String(shape.slice(spare.length)) !== String(this.#shape)) {
        throw new FormatError(
          "bad-frame",
          `the frame has the shape [${shape}], and its dataset says [${this.#shape}]`,
        );
      }
      const slice = [...spare.map(() => 0), ...box.slice(this.#grid.length)];
      return NDArray.from(await storedValues(hdu, hdu.image.slice(slice), signal), lengths, { datatype });
    } catch (error) {
      throw isAsdfError(error) && error !== signal?.reason ? error.at({ file: source.name }) : error;
    } finally {
      await source.close();
    }
  }

  #missing(name: string, count: number): Float32Array {
    const { datatype } = this.#node;
    if (!datatype.startsWith("float"))
      throw this.#error(`the frame ${name} is missing, and ${datatype} has no NaN to stand for it`);
    if (!this.#hasWarned)
      this.#ctx.warn(
        "missing-frame",
        `the frame ${name} is missing; it and any others that are missing read as NaN`,
      );
    this.#hasWarned = true;
    return new Float32Array(count).fill(Number.NaN);
  }

  #error(reason: string): FormatError {
    return new FormatError("bad-dataset", reason, this.#ctx.place);
  }
}

/** DKIST reads its frames without BSCALE, BZERO and BLANK, so this undoes them. */
async function storedValues(
  { imageHeader: header }: Hdu,
  part: NDArray,
  signal: AbortSignal | undefined,
): Promise<unknown> {
  const { data, mask } = await part.read({ signal });
  const [scale, zero] = [Number(header.get("BSCALE") ?? 1), Number(header.get("BZERO") ?? 0)];
  const isWhole = Number(header.get("BITPIX")) > 0;
  const blank = Number(header.get("BLANK") ?? Number.NaN);
  if (scale === 1 && zero === 0 && !(isWhole && header.has("BLANK"))) return data;
  return Float64Array.from(data as Float64Array, (value, index) => {
    const stored = (Number(value) - zero) / scale;
    if (!isWhole) return stored;
    return mask?.[index] || Number.isNaN(stored) ? blank : Math.round(stored);
  });
}
