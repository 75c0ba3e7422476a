import { promisify } from "node:util";
import { deflate } from "node:zlib";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const BIT_DEPTH = 8;
const TRUECOLOUR = 2;

/** A PNG file of opaque RGBA pixels, whose alpha is left out. */
export async function encodePng(rgba: Uint8ClampedArray, width: number, height: number): Promise<Uint8Array> {
  // Each line starts with its filter, which is 0 for none.
  const lines = new Uint8Array(height * (1 + 3 * width));
  for (let pixel = 0, at = 0; pixel < width * height; pixel++) {
    if (pixel % width === 0) at++;
    for (let part = 0; part < 3; part++) lines[at++] = rgba[4 * pixel + part];
  }
  const header = Buffer.concat([
    uint32(width),
    uint32(height),
    Uint8Array.of(BIT_DEPTH, TRUECOLOUR, 0, 0, 0),
  ]);
  const data = await promisify(deflate)(lines);
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", header),
    chunk("IDAT", data),
    chunk("IEND", new Uint8Array()),
  ]);
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

function uint32(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

/** node:zlib has this only from Node 20.15. */
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0xedb88320);
  }
  return ~crc;
}
