import { gzipSync } from "node:zlib";
import { dumps, loads } from "@asdf-ts/core";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import ndarray, { NDArray } from "@asdf-ts/ext-ndarray";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ditherSequence } from "../src/tiles/quantization.ts";
import { decodeRice } from "../src/tiles/rice.ts";
import { TileGrid } from "../src/tiles/tile-grid.ts";
import { big, compressed, counting, rawTable, reopen } from "./support.ts";

const imageOf = async (source, options) => (await openFits(source, options)).hdus[1].data;
const bits = (text) =>
  Uint8Array.from(text.replaceAll(" ", "").match(/.{1,8}/g), (byte) =>
    Number.parseInt(byte.padEnd(8, "0"), 2),
  );

test("the dither sequence ends on the standard's check value", () => {
  expect(ditherSequence()[9999]).toBe(Math.fround(1043618065 / (2 ** 31 - 1)));
});

test("Rice decodes split, flat and plain blocks, and notices a cut", () => {
  const stream = bits("00000101 010 10 0010 000 111 11111111 00000010");
  expect([...decodeRice(stream, 6, 1, 2)]).toEqual([5, 7, 7, 7, 135, 136]);
  expect(decodeRice(stream.subarray(0, -1), 6, 1, 2)).toBeUndefined();
  expect(decodeRice(bits("00000101 010 00000"), 2, 1, 2)).toBeUndefined();
});

test.each([
  [{ ZCMPTYPE: "NOCOMPRESS", ZBITPIX: -64 }, big(Float64Array, [1.5, -2]), [1.5, -2]],
  [
    { ZCMPTYPE: "GZIP_1", ZBITPIX: 64 },
    gzipSync(big(BigInt64Array, [2n ** 62n + 1n, -1n])),
    [2n ** 62n + 1n, -1n],
  ],
  [{ ZCMPTYPE: "GZIP_1" }, gzipSync(big(Int32Array, [-5, 6])), [-5, 6]],
  [{ ZCMPTYPE: "GZIP_2", BZERO: 32768 }, gzipSync(Uint8Array.of(0, 1, 2, 3)), [32770, 33027]],
  [
    { ZCMPTYPE: "NOCOMPRESS", ZBITPIX: -32, ZSCALE: 0.5, ZZERO: 1, ZBLANK: -9 },
    big(Int32Array, [4, -9]),
    [3, Number.NaN],
  ],
])("decodes %j", async (cards, tile, values) => {
  expect(await (await imageOf(compressed(cards, [tile]))).toList()).toEqual(values);
});

test("a large gzip tile is decoded, and refused if it is damaged or too long", async () => {
  const pixels = Int32Array.from({ length: 50_000 }, (_, index) => Math.imul(index ** 2, 2654435761));
  const tile = gzipSync(big(Int32Array, pixels));
  const read = async (bytes, ZNAXIS1 = pixels.length) =>
    (await imageOf(compressed({ ZCMPTYPE: "GZIP_1", ZBITPIX: 32, ZNAXIS1 }, [bytes]))).bytes();
  expect(Buffer.from(pixels.buffer).equals(await read(tile))).toBe(true);
  await expect(read(tile.subarray(0, -20))).rejects.toThrow("tile 0 is damaged");
  await expect(read(tile, 1000)).rejects.toThrow("tile 0 is damaged");
});

test("a tile may be in UNCOMPRESSED_DATA", async () => {
  const columns = {
    TFIELDS: 2,
    TTYPE1: "COMPRESSED_DATA",
    TFORM1: "PB",
    TTYPE2: "UNCOMPRESSED_DATA",
    TFORM2: "PE",
  };
  const cards = {
    ...columns,
    ZIMAGE: true,
    ZCMPTYPE: "RICE_1",
    ZBITPIX: -32,
    ZNAXIS: 1,
    ZNAXIS1: 2,
    ZSCALE: 3,
  };
  const data = Buffer.concat([big(Int32Array, [0, 0, 2, 0]), big(Float32Array, [1.5, -2])]);
  expect(await (await imageOf(rawTable(16, 1, cards, data))).toList()).toEqual([1.5, -2]);
});

test("a slice reads only its tiles", async () => {
  const tiles = Array.from({ length: 50 }, (_, row) => big(Int16Array, Array(1000).fill(row)));
  const source = counting(
    compressed({ ZCMPTYPE: "NOCOMPRESS", ZNAXIS: 2, ZNAXIS1: 1000, ZNAXIS2: 50 }, tiles),
  );
  const image = await imageOf(source);
  source.bytes = 0;
  expect(
    await image
      .slice([
        [20, 22],
        [5, 6],
      ])
      .toList(),
  ).toEqual([[20], [21]]);
  expect(source.bytes).toBeLessThan(4100);
});

test.each([
  [{ ZCMPTYPE: "BZIP2_1" }, /HDU 1: tiles compressed with "BZIP2_1" cannot be decoded/],
  [{ ZCMPTYPE: "HCOMPRESS_1" }, /tile 0 is damaged/],
  [{ ZCMPTYPE: "PLIO_1" }, /tile 0 is damaged/],
  [{ ZCMPTYPE: "GZIP_1" }, /tile 0 is damaged/],
  [{ ZCMPTYPE: "RICE_1", ZNAXIS1: 1e8 }, /tile 0 is damaged/],
  [{ ZCMPTYPE: "RICE_1", ZNAXIS1: 1e12 }, /limits.maxDecodedBytes/],
  [{ ZCMPTYPE: "RICE_1", ZNAXIS1: 1e12, ZTILE1: 1 }, /has 1000000000000 tiles, but the table holds 1/],
])("refuses %j", async (cards, message) => {
  const bytes = compressed(cards, [gzipSync(Buffer.alloc(1e5))]);
  await expect(imageOf(bytes).then((image) => image.get(0))).rejects.toThrow(message);
});

test("with new data, a compressed HDU becomes an ordinary image", async () => {
  const fits = await openFits(compressed({ ZCMPTYPE: "RICE_1", OBJECT: "M 31" }, [Buffer.alloc(8)]));
  fits.hdus[1].data = NDArray.from(Float32Array.of(1, 2, 3));
  const { header, kind } = (await reopen(new FitsFile(fits.hdus))).hdus[1];
  expect([kind, header.toObject()]).toEqual([
    "image",
    { XTENSION: "IMAGE", BITPIX: -32, NAXIS: 1, NAXIS1: 3, PCOUNT: 0, GCOUNT: 1, OBJECT: "M 31" },
  ]);
});

test("tiles cover any run of pixels exactly once", () => {
  const axes = fc.array(fc.tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 7 })), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.property(axes, fc.nat(), fc.nat(), (pairs, a, b) => {
    const grid = new TileGrid(
      pairs.map(([length]) => length),
      pairs.map(([, tile]) => tile),
    );
    const size = pairs.reduce((total, [length]) => total * length, 1);
    const [start, last] = [a % size, b % size].sort((x, y) => x - y);
    const seen = [];
    for (const tile of grid.tilesOf(start, last + 1)) {
      const before = seen.length;
      grid.forEachLine(tile, start, last + 1, (_, first, length) =>
        seen.push(...Array.from({ length }, (_, step) => first + step)),
      );
      expect(seen.length).toBeGreaterThan(before);
    }
    expect(seen.sort((x, y) => x - y).join()).toBe(
      Array.from({ length: last + 1 - start }, (_, step) => start + step).join(),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test("any slice of a dithered image equals the same part of the whole", async () => {
  const noise = Float32Array.from({ length: 24 * 30 }, (_, index) => Math.sin(index ** 2));
  const tiles = { quantize: 4, shape: [3, 10] };
  const bytes = await new FitsFile([{ data: NDArray.from(noise, [24, 30]) }]).toBytes({ tiles });
  expect((await openFits(bytes)).hdus[1].header.get("ZQUANTIZ")).toMatch("DITHER");
  const whole = NDArray.from((await (await imageOf(bytes)).read()).data, [24, 30]);
  for (const slice of [
    [[7, 11]],
    [23],
    [
      [10, 20],
      [12, 25],
    ],
    [[20, 2, -5], 29],
  ]) {
    expect(await (await imageOf(bytes)).slice(slice).toList()).toEqual(await whole.slice(slice).toList());
  }
});

test.each([
  [6, "compressed"],
  [7, "image"],
])("an image of %i axes is written as %s", async (axes, kind) => {
  const codes = [];
  const data = NDArray.from(new Int16Array(2 ** axes), Array(axes).fill(2));
  const bytes = await new FitsFile([{ data }]).toBytes({
    tiles: true,
    onWarning: ({ code }) => codes.push(code),
  });
  expect([(await openFits(bytes)).hdus[1].kind, codes]).toEqual([
    kind,
    axes > 6 ? ["fits-not-compressed"] : [],
  ]);
});

test.each([
  ["in tiles", (fits) => fits.toBytes({ tiles: true })],
  ["in a new HDU", (fits) => new FitsFile([{ data: fits.hdus[0].data.slice([[1, 3]]) }]).toBytes()],
  ["as ASDF", (fits) => dumps({ a: fits.hdus[0].data }, { extensions: [ndarray], discover: false })],
])("an image that fails its DATASUM gets a warning when it is written %s", async (_, write) => {
  const bytes = await new FitsFile([{ data: Int16Array.of(1, 2, 3) }]).toBytes({ checksums: true });
  bytes[2881] ^= 4;
  const codes = [];
  await write(await openFits(bytes, { onWarning: ({ code }) => codes.push(code) }));
  expect(codes).toEqual(["checksum-mismatch"]);
});

test("a damaged ASDF block is not written as FITS", async () => {
  const options = { extensions: [ndarray], discover: false };
  const bytes = Buffer.from(await dumps({ a: Int32Array.of(0x11223344) }, options));
  bytes[bytes.indexOf(Buffer.of(0x44, 0x33, 0x22, 0x11))] ^= 1;
  const { a } = await loads(bytes, options);
  await expect(new FitsFile([{ data: a }]).toBytes()).rejects.toMatchObject({ code: "checksum-mismatch" });
});
