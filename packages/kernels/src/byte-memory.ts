import { CODE } from "./bytes-code.ts";
import { instantiate, type Loaded } from "./load.ts";

/** What assembly/bytes.ts exports. */
interface Exports {
  shuffle(from: number, to: number, count: number, size: number): void;
  unshuffle(from: number, to: number, count: number, size: number): void;
  decodeLz4(from: number, length: number, to: number, room: number): number;
  encodeLz4(from: number, length: number, to: number, stride: number): number;
}

/** Three buffers follow the module's tables. Pages that are never touched take no memory. */
const BUFFER_BYTES = 2 ** 24 + 2 ** 17;
/** This leaves room for data that grows when it is encoded. */
const MAX_BYTES = 2 ** 24;
const INPUT = 2 ** 16;
export const OUTPUT: number = INPUT + BUFFER_BYTES;
const SCRATCH = OUTPUT + BUFFER_BYTES;

/** Below this many bytes, the copies in and out cost more than vectors gain. */
const MIN_BYTES = 1024;

/** The module, with ways to move bytes in and out of its memory. */
export interface ByteMemory extends Loaded<Exports> {
  /** The address of these bytes, which are copied in unless they are scratch. */
  source(bytes: Uint8Array): number;
  /** The address to write these bytes at. `deliver` then puts them in their place. */
  target(bytes: Uint8Array): number;
  deliver(bytes: Uint8Array, length: number): void;
  view(address: number, length: number): Uint8Array;
}

let memory: ByteMemory | null | undefined;

/** The module, if it can run here and suits so many bytes. It is compiled on first use. */
export function byteMemory(length: number): ByteMemory | undefined {
  if (length < MIN_BYTES || length > MAX_BYTES) return undefined;
  if (memory === undefined) memory = load();
  return memory ?? undefined;
}

function load(): ByteMemory | null {
  const loaded = instantiate<Exports>(CODE, SCRATCH + BUFFER_BYTES);
  if (!loaded) return null;
  const { buffer } = loaded;
  const all = new Uint8Array(buffer);
  return {
    ...loaded,
    source(bytes: Uint8Array): number {
      if (bytes.buffer === buffer) return bytes.byteOffset;
      all.set(bytes, INPUT);
      return INPUT;
    },
    target: (bytes) => (bytes.buffer === buffer ? bytes.byteOffset : OUTPUT),
    deliver(bytes: Uint8Array, length: number): void {
      if (bytes.buffer !== buffer) bytes.set(all.subarray(OUTPUT, OUTPUT + length));
    },
    view: (address, length) => all.subarray(address, address + length),
  };
}

/**
 * Room for bytes that pass from one kernel to the next, which saves two copies. Use it up before any `await`, and
 * fill it from the start: decoding LZ4 into it may overwrite the bytes that follow.
 */
export function scratch(length: number): Uint8Array {
  return byteMemory(length)?.view(SCRATCH, length) ?? plainScratch(length);
}

let spare: Uint8Array | undefined;

/** Memory that has been used before is several times as fast as new. */
function plainScratch(length: number): Uint8Array {
  if (length > 2 ** 22) return new Uint8Array(length);
  if (!spare || spare.length < length) spare = new Uint8Array(length);
  return spare.subarray(0, length);
}
