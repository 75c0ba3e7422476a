import { Lz77 } from "./lz77.ts";

/** A distance code of this much means that 16 more bits follow. */
const FAR = 0x1fff;

/** Decodes BloscLZ, and returns the bytes written. */
export function decodeBloscLz(source: Uint8Array, target: Uint8Array): number {
  const steps = new Lz77(source, target);
  // The first token is always literals; its top bits are a version.
  steps.literals((steps.byte() & 31) + 1);
  while (!steps.done) {
    const token = steps.byte();
    if (token < 32) {
      steps.literals(token + 1);
      continue;
    }
    let length = (token >> 5) + 2;
    for (let more = token >> 5 === 7; more; ) {
      const extra = steps.byte();
      length += extra;
      more = extra === 255;
    }
    let code = ((token & 31) << 8) | steps.byte();
    if (code === FAR) code += (steps.byte() << 8) | steps.byte();
    steps.match(code + 1, length);
  }
  return steps.written;
}
