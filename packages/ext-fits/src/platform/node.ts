/** Reverses the bytes of each word in place. Node's native loop takes little over half the time of ours. */
export function swapBytes(bytes: Uint8Array, wordSize: number): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (wordSize === 2) buffer.swap16();
  else if (wordSize === 4) buffer.swap32();
  else if (wordSize === 8) buffer.swap64();
}

/** Gives a function that makes a gzip stream. */
export async function loadGzip(): Promise<(bytes: Uint8Array) => Uint8Array> {
  const { gzipSync } = await import("node:zlib");
  // A short result is a view of a much larger buffer, which a kept tile would hold on to.
  return (bytes) => new Uint8Array(gzipSync(bytes));
}
