import { decodeAll } from "../codec/codec.ts";
import type { Platform } from "../platform/platform.ts";
import { concat } from "../stream/bytes.ts";
import { damaged, unsupported } from "../stream/errors.ts";
import { Output } from "../stream/output.ts";

/** Decodes one stream of a block into `target`, and returns the bytes written. Only zlib's has to wait. */
export type InnerCodec = (source: Uint8Array, target: Uint8Array) => number | Promise<number>;

/** Encodes one stream. A result that comes at once must be copied at once. */
export type InnerEncoder = (source: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** The names, in the order of their numbers. */
export const INNER_CODECS = ["blosclz", "lz4", "snappy", "zlib", "zstd"];

export async function loadInnerEncoder(
  name: string,
  level: number,
  platform: Platform,
): Promise<InnerEncoder> {
  if (name.startsWith("lz4")) {
    const { encodeBlockWith } = await import("../lz4/lz4.ts");
    // As in Blosc, a lower level of plain LZ4 means longer strides.
    const effort = name === "lz4hc" ? { tries: 2 ** level, stride: 1 } : { tries: 1, stride: 10 - level };
    return (source) => encodeBlockWith(source, effort);
  }
  const { encode } = await (name === "zlib" ? import("../codec/zlib.ts") : import("../zstd/zstd.ts"));
  // Blosc spreads its nine levels over Zstandard's wider range.
  const options = { level: name === "zlib" ? level : 2 * level - 1 };
  return (source) => concat(encode(source, options, platform));
}

/** The codec with this number in a chunk's header. LZ4 and LZ4HC share one. */
export async function loadInnerCodec(number: number, platform: Platform): Promise<InnerCodec> {
  const load = [() => decodeBloscLz, loadLz4, () => decodeSnappy, loadZlib, loadZstd][number];
  if (!load) throw unsupported(`Blosc's inner codec number ${number}`);
  return load(platform);
}

async function loadLz4(): Promise<InnerCodec> {
  return (await import("../lz4/decode-block.ts")).decodeBlock;
}

async function loadZlib(platform: Platform): Promise<InnerCodec> {
  const { decode } = await import("../codec/zlib.ts");
  return async (source, target) => {
    for await (const _ of decodeAll(decode, source, new Output(target.length, target), platform));
    return target.length;
  };
}

async function loadZstd(): Promise<InnerCodec> {
  const library = await (await import("../zstd/library.ts")).loadLibrary();
  return (source, target) => {
    const decoded = library.run(source, target.length, (...args) => library.zstd.decompress(...args));
    if (!decoded) throw damaged("a Zstandard frame in a Blosc block is invalid");
    target.set(decoded);
    return decoded.length;
  };
}

/** A distance code of this much means that 16 more bits follow. */
const FAR = 0x1fff;

/** Decodes BloscLZ, and returns the bytes written. */
export function decodeBloscLz(source: Uint8Array, target: Uint8Array): number {
  const steps = new Lz77(source, target);
  // The first token is always literals; its top bits are a version.
  steps.literals((steps.byte() & 31) + 1);
  while (!steps.done) {
    const token = steps.byte();
    if (token < 32) {
      steps.literals(token + 1);
      continue;
    }
    let length = (token >> 5) + 2;
    for (let more = token >> 5 === 7; more; ) {
      const extra = steps.byte();
      length += extra;
      more = extra === 255;
    }
    let code = ((token & 31) << 8) | steps.byte();
    if (code === FAR) code += (steps.byte() << 8) | steps.byte();
    steps.match(code + 1, length);
  }
  return steps.written;
}

/**
 * Decodes raw Snappy, and returns the bytes written. It shares its checked steps with BloscLZ, which has no library.
 * snappyjs is about as fast (410 against 370 MB/s), so a dependency would save only these lines.
 */
export function decodeSnappy(source: Uint8Array, target: Uint8Array): number {
  const steps = new Lz77(source, target);
  const size = readVarint(steps);
  while (!steps.done) {
    const token = steps.byte();
    const kind = token & 3;
    const code = token >> 2;
    if (kind === 0) steps.literals(1 + (code < 60 ? code : steps.littleEndian(code - 59)));
    else if (kind === 1) steps.match(((code >> 3) << 8) | steps.byte(), 4 + (code & 7));
    else steps.match(steps.littleEndian(kind === 2 ? 2 : 4), 1 + code);
  }
  if (steps.written !== size) throw damaged("a Snappy block does not have the size that it states");
  return size;
}

function readVarint(steps: Lz77): number {
  for (let value = 0, scale = 1; ; scale *= 128) {
    const byte = steps.byte();
    value += (byte & 127) * scale;
    if (byte < 128) return value;
  }
}

/** The steps that BloscLZ and Snappy are made of, each checked against both buffers. */
class Lz77 {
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
