/** Deflate cannot shrink data by more than this. */
const MAX_RATIO = 1032;

/** Decodes a gzip or zlib stream of at most `limit` bytes. Gives undefined if it is damaged or longer. */
export type Gunzip = (bytes: Uint8Array, limit: number) => Uint8Array | undefined;

/** Tiles are a few kilobytes each, too small to pay for setting up a DecompressionStream, so pako does it. */
export async function loadGunzip(): Promise<Gunzip> {
  const { ZStream, zlibInflate, zlibInflateInit2, zlibInflateReset, Z_FINISH, Z_STREAM_END } = await import(
    "pako"
  );
  const stream = new ZStream();
  zlibInflateInit2(stream, 15 + 32);
  return (input, limit) => {
    const output = new Uint8Array(Math.min(limit, input.length * MAX_RATIO));
    zlibInflateReset(stream);
    Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    Object.assign(stream, { output, next_out: 0, avail_out: output.length });
    return zlibInflate(stream, Z_FINISH) === Z_STREAM_END ? output.subarray(0, stream.next_out) : undefined;
  };
}

/** Undoes GZIP_2's shuffle, which puts the first bytes of all pixels first, then the second, and so on. */
export function unshuffle(bytes: Uint8Array, pixelSize: number): Uint8Array {
  const pixels = new Uint8Array(bytes.length);
  let read = 0;
  for (let byte = 0; byte < pixelSize; byte++) {
    for (let write = byte; write < pixels.length; write += pixelSize) pixels[write] = bytes[read++];
  }
  return pixels;
}
