import type { CompressionOptions } from "@asdf-ts/core";
import type { Platform } from "./platform/platform.ts";
import type { ByteReader } from "./stream/byte-reader.ts";
import type { Output } from "./stream/output.ts";

/** Bytes, whole or in pieces. A piece may be overwritten once the next is asked for. */
export type Input = Uint8Array | AsyncIterable<Uint8Array>;

/** Yields the stored form of `input`, in pieces that the caller owns. */
export type Encode = (
  input: Input,
  options: CompressionOptions,
  platform: Platform,
) => AsyncIterable<Uint8Array>;

/** Reads stored bytes, and yields in order the pieces that it has taken from `output` and filled. */
export type Decode = (reader: ByteReader, output: Output, platform: Platform) => AsyncIterable<Uint8Array>;
