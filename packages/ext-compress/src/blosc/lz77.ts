import { damaged } from "../errors.ts";

/** The steps that BloscLZ and Snappy are made of, each checked against both buffers. */
export class Lz77 {
  readonly #source: Uint8Array;
  readonly #target: Uint8Array;
  #read = 0;
  written = 0;

  constructor(source: Uint8Array, target: Uint8Array) {
    this.#source = source;
    this.#target = target;
  }

  get done(): boolean {
    return this.#read === this.#source.length;
  }

  byte(): number {
    if (this.done) throw invalid();
    return this.#source[this.#read++];
  }

  littleEndian(width: number): number {
    let value = 0;
    for (let i = 0; i < width; i++) value += this.byte() * 256 ** i;
    return value;
  }

  /** Copies bytes from the source. */
  literals(length: number): void {
    const [source, target] = [this.#source, this.#target];
    if (this.#read + length > source.length || this.written + length > target.length) throw invalid();
    for (let i = 0; i < length; i++) target[this.written + i] = source[this.#read + i];
    this.#read += length;
    this.written += length;
  }

  /** Copies earlier output, which may overlap the copy. */
  match(distance: number, length: number): void {
    const target = this.#target;
    const end = this.written + length;
    if (distance === 0 || distance > this.written || end > target.length) throw invalid();
    for (let at = this.written; at < end; at++) target[at] = target[at - distance];
    this.written = end;
  }
}

function invalid(): Error {
  return damaged("a Blosc block is invalid");
}
