import { Header, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";

export const array = (values, datatype) => NDArray.from(values, undefined, { datatype });

const pad = (bytes, fill) =>
  Buffer.concat([bytes, Buffer.alloc((2880 - (bytes.length % 2880)) % 2880, fill)]);

/** One HDU, laid out without the writer. `cards` is an object, or the records themselves. */
export function rawHdu(cards, data = []) {
  const lines = Array.isArray(cards) ? cards : String(new Header(cards)).split("\n");
  const text = [...lines, "END"].map((line) => line.padEnd(80)).join("");
  return Buffer.concat([pad(Buffer.from(text, "latin1"), 0x20), pad(Buffer.from(data), 0)]);
}

export const PRIMARY = { SIMPLE: true, BITPIX: 8, NAXIS: 0 };

export const PRIMARY_CARDS = String(new Header(PRIMARY)).split("\n");

/** A file of an empty primary HDU and one table. */
export function rawTable(rowSize, rowCount, cards, data) {
  const heapSize = Math.max(data.length - rowSize * rowCount, 0);
  const structure = {
    XTENSION: "BINTABLE",
    BITPIX: 8,
    NAXIS: 2,
    NAXIS1: rowSize,
    NAXIS2: rowCount,
    PCOUNT: heapSize,
    GCOUNT: 1,
  };
  return Buffer.concat([rawHdu(PRIMARY), rawHdu({ ...structure, ...cards }, data)]);
}

/** Big-endian bytes. */
export function big(Type, values) {
  const bytes = Buffer.from(Type.from(values).buffer);
  return Type.BYTES_PER_ELEMENT === 1 ? bytes : bytes[`swap${Type.BYTES_PER_ELEMENT * 8}`]();
}

export async function openWithWarnings(source, options) {
  const warnings = [];
  return {
    fits: await openFits(source, { onWarning: (warning) => warnings.push(warning), ...options }),
    warnings,
  };
}

export async function reopen(fits, options) {
  return openFits(await fits.toBytes(options), { validateChecksums: true });
}

/** A file's bytes, and the codes of the warnings that writing it gave. */
export async function written(fits, options) {
  const codes = [];
  const bytes = await fits.toBytes({ onWarning: ({ code }) => codes.push(code), ...options });
  return { bytes: Buffer.from(bytes), codes };
}

/** The same numbers between 0 and 1 on every run. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** A source that counts what is read from it. */
export function counting(bytes) {
  const source = {
    size: bytes.length,
    reads: 0,
    bytes: 0,
    read(offset, length) {
      source.reads++;
      source.bytes += length;
      return bytes.slice(offset, offset + length);
    },
  };
  return source;
}

/** A compressed image of these tiles. */
export function compressed(cards, tiles) {
  const offsets = tiles.map((_, index) => Buffer.concat(tiles.slice(0, index)).length);
  const descriptors = big(
    Int32Array,
    tiles.flatMap((tile, index) => [tile.length, offsets[index]]),
  );
  const table = {
    TFIELDS: 1,
    TTYPE1: "COMPRESSED_DATA",
    TFORM1: "1PB",
    ZIMAGE: true,
    ZBITPIX: 16,
    ZNAXIS: 1,
    ZNAXIS1: 2,
  };
  return rawTable(8, tiles.length, { ...table, ...cards }, Buffer.concat([descriptors, ...tiles]));
}
