import type { ByteSource } from "@asdf-ts/core";

export const PIECE_BYTES = 2 ** 20;

/** The bytes of a source, or of a range of it, in pieces that are small enough to hold. */
export async function* piecesOf(
  source: ByteSource,
  start = 0,
  stop = source.size,
): AsyncGenerator<Uint8Array> {
  for (let at = start; at < stop; at += PIECE_BYTES)
    yield await source.read(at, Math.min(PIECE_BYTES, stop - at));
}
