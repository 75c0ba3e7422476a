import { type CompressionOptions, ConversionError, type SerializationContext } from "@asdf-ts/core";
import type { NDArray } from "../array/ndarray.ts";
import { type Sentinel, STATE, stateOf } from "../array/state.ts";

const BRAND = Symbol.for("asdf-ts.chunk-request");

/** What an array with `chunks` turns into when it is written, for the converter that stores chunks to claim. */
export class ChunkRequest {
  readonly array: NDArray;
  readonly chunks: readonly number[];
  /** These three are undefined unless they were set on the array. */
  readonly fillValue: Sentinel | undefined;
  readonly compression: string | null | undefined;
  readonly compressionOptions: CompressionOptions | undefined;

  constructor(array: NDArray) {
    const { chunks, fillValue, compression, compressionOptions } = array[STATE].writing;
    this.array = array;
    this.chunks = chunks ?? array.shape;
    this.fillValue = fillValue;
    this.compression = compression;
    this.compressionOptions = compressionOptions;
  }

  /** Like `instanceof ChunkRequest`, but also true for one from another copy of this package. */
  static is(value: unknown): value is ChunkRequest {
    return typeof value === "object" && value !== null && BRAND in value;
  }
}
Object.defineProperty(ChunkRequest.prototype, BRAND, { value: true });

/** Chunks are blocks of the file itself, so any other storage makes a plain array. */
export function goesInChunks(value: object, ctx: SerializationContext): boolean {
  const writing = stateOf(value)?.writing;
  if (!writing?.chunks || (ctx.settings.storage ?? writing.storage ?? "internal") !== "internal")
    return false;
  return ctx.container?.link(value) === undefined;
}

export function requestChunks(array: NDArray, ctx: SerializationContext): ChunkRequest {
  const request = new ChunkRequest(array);
  if (ctx.extensionManager.getConverterForValue(request)) return request;
  throw new ConversionError(
    "missing-package",
    "writing an array in chunks needs @asdf-ts/ext-chunked; install it",
  );
}
