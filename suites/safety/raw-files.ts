// Files laid out without the writer, so that they can say what the writer never would.

export const HEAD = "#ASDF 1.0.0\n#ASDF_STANDARD 1.6.0\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n";

/** An ASDF file with this YAML under its root, and these blocks. */
export function asdf(yaml: string, ...blocks: Uint8Array[]): Buffer {
  return Buffer.concat([Buffer.from(`${HEAD}--- !core/asdf-1.1.0\n${yaml}\n...\n`), ...blocks]);
}

/** A block with no checksum, whose header claims the sizes given. */
export function block(
  stored: Uint8Array,
  { label = "", used = stored.length, allocated = used, size = used, flags = 0 }: BlockClaims = {},
): Buffer {
  const header = Buffer.alloc(54);
  header.write("\xd3BLK\x000", "latin1");
  header.writeUInt32BE(flags, 6);
  header.write(label, 10);
  for (const [index, claim] of [allocated, used, size].entries())
    header.writeBigUInt64BE(BigInt(claim), 14 + 8 * index);
  return Buffer.concat([header, stored]);
}

interface BlockClaims {
  label?: string;
  used?: number;
  allocated?: number;
  size?: number;
  flags?: number;
}

/** The YAML of an array in a block. */
export function arrayNode(source: number | string, shape: unknown[], more = "datatype: uint8"): string {
  return `!core/ndarray-1.1.0 {source: ${JSON.stringify(source)}, byteorder: little, shape: ${JSON.stringify(shape)}, ${more}}`;
}

type Cards = Record<string, string | number | boolean>;

/** One HDU of a FITS file. */
export function hdu(cards: Cards, data: Uint8Array = Buffer.alloc(0)): Buffer {
  const spell = (value: Cards[string]): string =>
    typeof value === "string"
      ? `'${value.padEnd(8)}'`
      : String(value === true ? "T" : value === false ? "F" : value).padStart(20);
  const lines = Object.entries(cards).map(([key, value]) => `${key.padEnd(8)}= ${spell(value)}`);
  const text = [...lines, "END"].map((line) => line.padEnd(80)).join("");
  const padded = (bytes: Uint8Array, fill: number): Buffer =>
    Buffer.concat([bytes, Buffer.alloc((2880 - (bytes.length % 2880)) % 2880, fill)]);
  return Buffer.concat([padded(Buffer.from(text), 0x20), padded(data, 0)]);
}

/** A FITS file of an empty primary HDU and one table. What follows the rows in `data` is the heap. */
export function fitsTable(rowSize: number, rowCount: number, cards: Cards, data: Uint8Array): Buffer {
  const PCOUNT = Math.max(data.length - rowSize * rowCount, 0);
  const structure = { XTENSION: "BINTABLE", BITPIX: 8, NAXIS: 2, NAXIS1: rowSize, NAXIS2: rowCount, PCOUNT };
  return Buffer.concat([
    hdu({ SIMPLE: true, BITPIX: 8, NAXIS: 0 }),
    hdu({ ...structure, GCOUNT: 1, ...cards }, data),
  ]);
}

/** A FITS file with a compressed image of these tiles. */
export function fitsTiles(cards: Cards, tiles: Uint8Array[]): Buffer {
  const descriptors = Buffer.alloc(8 * tiles.length);
  let offset = 0;
  for (const [index, { length }] of tiles.entries()) {
    descriptors.writeUInt32BE(length, 8 * index);
    descriptors.writeUInt32BE(offset, 8 * index + 4);
    offset += length;
  }
  const table = { TFIELDS: 1, TTYPE1: "COMPRESSED_DATA", TFORM1: "1PB", ZIMAGE: true };
  return fitsTable(8, tiles.length, { ...table, ...cards }, Buffer.concat([descriptors, ...tiles]));
}
