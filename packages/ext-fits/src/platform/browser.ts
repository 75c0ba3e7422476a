import { viewOf } from "../layout/bytes.ts";

/** Reverses the bytes of each word in place. */
export function swapBytes(bytes: Uint8Array, wordSize: number): void {
  const view = viewOf(bytes);
  const end = bytes.length;
  if (wordSize === 2) for (let at = 0; at < end; at += 2) view.setInt16(at, view.getInt16(at), true);
  else if (wordSize === 4) for (let at = 0; at < end; at += 4) view.setInt32(at, view.getInt32(at), true);
  else if (wordSize === 8)
    for (let at = 0; at < end; at += 8) view.setBigInt64(at, view.getBigInt64(at), true);
}

/** Gives a function that makes a gzip stream. */
export async function loadGzip(): Promise<(bytes: Uint8Array) => Uint8Array> {
  const { gzip } = await import("pako");
  return (bytes) => gzip(bytes);
}
