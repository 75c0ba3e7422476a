/** Below this, zeroing costs less than the call into Node that avoids it. */
const WORTH_NOT_ZEROING = 16 * 1024;

/** A plain Uint8Array that starts its own ArrayBuffer, and is not zeroed if it is large. */
export function allocate(length: number): Uint8Array {
  if (length < WORTH_NOT_ZEROING) return new Uint8Array(length);
  return new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
}
