const MODULUS = 65521;
/** The sums stay below 2^31 for this many bytes. */
const RUN = 3800;

/** Extends zlib's checksum, which starts at 1, over `bytes`. */
export function adler32(checksum: number, bytes: Uint8Array): number {
  let low = checksum & 0xffff;
  let high = checksum >>> 16;
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(at + RUN, bytes.length); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= MODULUS;
    high %= MODULUS;
  }
  return (high << 16) | low;
}
