import type { Picture } from "./draw.ts";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const BIT_DEPTH = 8;
const TRUECOLOUR = 2;

/** The pieces of a PNG file of opaque RGBA pixels, whose alpha is left out. */
export async function encodePng({ rgba, width, height }: Picture): Promise<Uint8Array[]> {
  // Each line starts with its filter, which is 0 for none.
  const lines = new Uint8Array(height * (1 + 3 * width));
  for (let pixel = 0, at = 0; pixel < width * height; pixel++) {
    if (pixel % width === 0) at++;
    for (let part = 0; part < 3; part++) lines[at++] = rgba[4 * pixel + part];
  }
  const header = Uint8Array.of(...uint32(width), ...uint32(height), BIT_DEPTH, TRUECOLOUR, 0, 0, 0);
  const deflated = new Blob([lines]).stream().pipeThrough(new CompressionStream("deflate"));
  const data = new Uint8Array(await new Response(deflated).arrayBuffer());
  return [SIGNATURE, ...chunk("IHDR", header), ...chunk("IDAT", data), ...chunk("IEND", new Uint8Array())];
}

function chunk(type: string, data: Uint8Array): Uint8Array[] {
  const body = [new TextEncoder().encode(type), data];
  return [uint32(data.length), ...body, uint32(crc32(body))];
}

function uint32(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

/** Browsers have none, and node:zlib has it only from Node 20.15. */
function crc32(pieces: Uint8Array[]): number {
  let crc = -1;
  for (const bytes of pieces) {
    for (const byte of bytes) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0xedb88320);
    }
  }
  return ~crc;
}
