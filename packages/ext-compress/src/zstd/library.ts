import { LimitError } from "@asdf-ts/core";
import { Zstd } from "@hpcc-js/wasm-zstd";

// The package embeds its WebAssembly and needs no `eval`, but its wrapper shares one stream among all
// callers and copies results a byte at a time. So we use the bindings beneath it, and pin its version.

/** A call takes the output's address and room, then the input's address and length. */
type Call = (out: number, room: number, input: number, length: number) => number;

/** The state of one stream. Its methods return 0 on failure. */
export interface Context {
  setCompressionLevel(level: number): void;
  compressChunk: Call;
  compressEnd(out: number, room: number): number;
  decompressChunk: Call;
  delete(): void;
}

interface Bindings {
  HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(address: number): void;
  zstd: {
    new (): Context;
    compress(...args: [...Parameters<Call>, level: number]): number;
    decompress: Call;
  };
}

/** The Zstandard library. */
export interface Library {
  zstd: Bindings["zstd"];
  /**
   * Makes a call on `input`, with `room` bytes for its output. The result is valid until the next call,
   * and undefined if the call gave an error code.
   */
  run(input: Uint8Array, room: number, call: Call): Uint8Array | undefined;
}

let library: Promise<Library> | undefined;

export function loadLibrary(): Promise<Library> {
  library ??= Zstd.load().then((wrapper) =>
    createLibrary((wrapper as unknown as { _mainModule: { _module: Bindings } })._mainModule._module),
  );
  return library;
}

export function outOfMemory(): LimitError {
  return new LimitError("codec-out-of-memory", "the Zstandard library ran out of memory");
}

function createLibrary(bindings: Bindings): Library {
  let address = 0;
  let capacity = 0;
  function reserve(size: number): void {
    if (size <= capacity) return;
    bindings._free(address);
    address = size < 2 ** 31 ? bindings._malloc(size) : 0;
    capacity = address === 0 ? 0 : size;
    if (address === 0) throw outOfMemory();
  }
  return {
    zstd: bindings.zstd,
    run(input, room, call): Uint8Array | undefined {
      reserve(input.length + room);
      bindings.HEAPU8.set(input, address);
      const out = address + input.length;
      const length = call(out, room, address, input.length) >>> 0;
      return length <= room ? bindings.HEAPU8.subarray(out, out + length) : undefined;
    },
  };
}
