import { damaged } from "../errors.ts";
import { Lz77 } from "./lz77.ts";

/** Decodes raw Snappy, and returns the bytes written. */
export function decodeSnappy(source: Uint8Array, target: Uint8Array): number {
  const steps = new Lz77(source, target);
  const size = readVarint(steps);
  while (!steps.done) {
    const token = steps.byte();
    const kind = token & 3;
    const code = token >> 2;
    if (kind === 0) steps.literals(1 + (code < 60 ? code : steps.littleEndian(code - 59)));
    else if (kind === 1) steps.match(((code >> 3) << 8) | steps.byte(), 4 + (code & 7));
    else steps.match(steps.littleEndian(kind === 2 ? 2 : 4), 1 + code);
  }
  if (steps.written !== size) throw damaged("a Snappy block does not have the size that it states");
  return size;
}

function readVarint(steps: Lz77): number {
  for (let value = 0, scale = 1; ; scale *= 128) {
    const byte = steps.byte();
    value += (byte & 127) * scale;
    if (byte < 128) return value;
  }
}
