import { gunzipInto } from "@asdf-ts/core";
import { shuffleBytes, unshuffleBytes } from "@asdf-ts/kernels";

/** Deflate cannot shrink data by more than this. */
const MAX_RATIO = 1032;
/** The runtime's gzip stream is six times slower than pako on tiles of 4 kB, and twice as fast from 64 kB. */
const LARGE_TILE = 2 ** 15;

type Inflate = (input: Uint8Array, output: Uint8Array) => number | undefined;

let inflater: Promise<Inflate> | undefined;

/** Decodes a gzip or zlib stream of at most `limit` bytes. Gives undefined if it is damaged or longer. */
export async function gunzip(input: Uint8Array, limit: number): Promise<Uint8Array | undefined> {
  const output = new Uint8Array(Math.min(limit, input.length * MAX_RATIO));
  // pako has the last word, since it also takes a zlib header and padding after the stream.
  let length =
    input.length >= LARGE_TILE ? await gunzipInto(input, output).catch(() => undefined) : undefined;
  if (length === undefined || length > output.length) {
    inflater ??= loadPako();
    length = (await inflater)(input, output);
  }
  return length === undefined ? undefined : output.subarray(0, length);
}

async function loadPako(): Promise<Inflate> {
  const { ZStream, zlibInflate, zlibInflateInit2, zlibInflateReset, Z_FINISH, Z_STREAM_END } = await import(
    "pako"
  );
  const stream = new ZStream();
  zlibInflateInit2(stream, 15 + 32);
  return (input, output) => {
    zlibInflateReset(stream);
    Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    Object.assign(stream, { output, next_out: 0, avail_out: output.length });
    return zlibInflate(stream, Z_FINISH) === Z_STREAM_END ? stream.next_out : undefined;
  };
}

/** Undoes GZIP_2's shuffle, which puts the first bytes of all pixels first, then the second, and so on. */
export function unshuffle(bytes: Uint8Array, pixelSize: number): Uint8Array {
  const pixels = new Uint8Array(bytes.length);
  unshuffleBytes(bytes, pixels, pixelSize);
  return pixels;
}

/** GZIP_2's shuffle: the inverse of {@link unshuffle}. */
export function shuffle(pixels: Uint8Array, pixelSize: number): Uint8Array {
  const bytes = new Uint8Array(pixels.length);
  shuffleBytes(pixels, bytes, pixelSize);
  return bytes;
}
