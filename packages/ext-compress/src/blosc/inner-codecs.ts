import { damaged, unsupported } from "../errors.ts";
import { decodeBlock } from "../lz4/decode-block.ts";
import type { Platform } from "../platform/platform.ts";
import { decodeAll } from "../stream/decode-all.ts";
import { Output } from "../stream/output.ts";
import { decodeBloscLz } from "./blosclz.ts";
import { decodeSnappy } from "./snappy.ts";

/** Decodes one stream of a block into `target`, and returns the bytes written. */
export type InnerCodec = (source: Uint8Array, target: Uint8Array) => number | Promise<number>;

/** The codec with this number in a chunk's header. LZ4 and LZ4HC share one. */
export async function loadInnerCodec(number: number, platform: Platform): Promise<InnerCodec> {
  const load = [() => decodeBloscLz, () => decodeBlock, () => decodeSnappy, loadZlib, loadZstd][number];
  if (!load) throw unsupported(`Blosc's inner codec number ${number}`);
  return load(platform);
}

async function loadZlib(platform: Platform): Promise<InnerCodec> {
  const { decode } = await import("../codecs/zlib.ts");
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
