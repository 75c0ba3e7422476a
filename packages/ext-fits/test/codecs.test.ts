import { gzipSync } from "node:zlib";
import { isAsdfError } from "@asdf-ts/core";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeHcompress } from "../src/tiles/hcompress.ts";
import { decodePlio } from "../src/tiles/plio.ts";
import { dequantize, noiseOf } from "../src/tiles/quantization.ts";
import { decodeRice, encodeRice } from "../src/tiles/rice.ts";
import { big, compressed, rawTable, reopen, seeded, written } from "./support.ts";

// The streams are what CFITSIO 4.2 made of these pixels, and the lossy values are what it read back.
const stream = (text) => Buffer.from(text, "base64");
const grid = (rows, columns, pixel) =>
  Array.from({ length: rows * columns }, (_, at) => pixel(Math.floor(at / columns), at % columns));
const SLOPE = grid(9, 7, (y, x) =>
  y === 2 && x === 3 ? 900 : 5 * x * y - 13 * y + ((x * 7 + y * 3) % 5) + 0,
);
const LOSSLESS = stream(
  "3ZkAAAAJAAAABwAAAAAAAAAAAAAEAAsKCvbHvSfvtFe80YAAUsgA7z2QDgcwgCuame980vpBx/3tj2x7YAAMsj3DsDKACAIkjADY" +
    "WAj6dXwf97Hsf97H8AC/rgFYUL8+AVlP+9j2P+9j2PYBaIPrgBaIPPAAAAQAECGUYA==",
);
const LOSSY = stream(
  "3ZkAAAAJAAAABwAAAB4AAAAAAAAAIgYFBfbHvZT99sz71EAxxGAAd0pntj2x7YAQssgDJICPY9j2PYCvr/Y9j2PY/4AAIACBMyA=",
);
const LINE_LIST = [
  0, 7, -100, 21, 0, 0, 0, 2, 16386, 8196, 20484, 8194, 16386, 28676, 4464, 17, 2, 16386, 12298, 16386, 1,
];
const MASK = [0, 0, 1, 1, 0, 0, 0, 5, 7, 7, 3, 0, 0, 70000, 70000, 69990, 69990, 0];

describe("HCOMPRESS", () => {
  const decoded = (...args) => Array.from(decodeHcompress(...args), (value) => value + 0);

  test("gives back every pixel of a tile with odd sides", () => {
    expect(decoded(LOSSLESS, 63, false)).toEqual(SLOPE);
  });

  test("holds the sums of 32-bit pixels", () => {
    const sparse = stream(
      "3ZkAAAARAAAAFAAAAAD/////pYAAAB8gH/d3VBH7rK1lf6aTJ4EZpyvuse8rPwCSZC1pPmlsHiYrBRRPRIq51lIjEBRSS+ENPiSA" +
        "sNJSAwPeNv9pl79vbb9t7/7/v+/7/v+/7/v+/7/v+/7/v+/7/vbZ9uyPaL9Fv/v+9tv7Nvf7VAI/ZxvmrZCYR+zhpzoIJAL7OM8i" +
        "0SkUf+/7/v+/7/v+/7/v+/7/v+/7/v+/7/v+/7/v+/7/v+8pP/vbb+zb3+1QCP2cb5q2QmEfs4ac6CCQC+zjPItEpFH/v+/7/v+/" +
        "7/v+/7/v+/7/v+/7/v+/7/v+/7/v+/7/v+/73e/1QCr7ONtXQQVfZxnkWm0mn9nKY1QbDAf2cqub/CqglQCr7OVXN/hVQSoBV9nK" +
        "rm/wqoJUAq+zlVzf4VUEqAVfZyq5v8KqCVAKvs5Vc3+FVBKgFX2cqub/CqglQCr7OVXN/hVQSoBV9nKrm/wqoJUAq+zlVzf4VUEq" +
        "AVfZyq5v8KqCVAKvs5Vc3+FVBKgFX2cqub/CqglQCr7OVXN/hVQSoBV9nKrm/wqoJUAq+zlVzf4VUEqAVfZyq5v8KqCVAKvs5Vc3" +
        "+FVBKgFX2cqub/CqglQCr7OVXN/hVQSoBV9nKrm/wqoJUAq+zlVzf4VUEqAVfZyq5v8KqCVAKvs5Vc3+FVBKgFX2cqub/CqglQCr" +
        "7OVXN/hVQSoBV9nKrm/wqoJUAqAWos2WaPGsynG3t3t3sA==",
    );
    expect(decoded(sparse, 340, false)).toEqual(
      grid(17, 20, (y, x) => (x === (y * 7) % 20 ? 1 - 2 ** 31 + y * 2 ** 27 : 0)),
    );
  });

  test("knows every code of a quadtree", () => {
    const patterns = stream(
      "3ZkAAAAgAAAAIAAAAAAAAAAAAAAAAAYDA/bevb/JHv8kf/n8JI1mFa6fa/5/zfg5rnNf95zMzeb7Hp4P9UbT/7/vOZmbzfY9PB/q" +
        "jaf/f95zMzeb7Hp4P9UbT/7/gKFcQ3//ff6PD/+Hh4eHh4f4AA==",
    );
    const pixel = (y, x) => {
      const [pattern, bit] = [((y - 16) >> 2) * 4 + (x >> 2), (y & 2) + ((x & 2) >> 1)];
      return y >= 16 && x < 16 && y % 2 === 0 && x % 2 === 0 ? 4 * ((pattern >> bit) & 1) : 0;
    };
    expect(decoded(patterns, 1024, false)).toEqual(grid(32, 32, pixel));
  });

  test.each([
    [
      0,
      [
        3, 3, 3, 3, -1, -1, -1, -12, -12, 3, 3, 14, 14, 14, -27, -12, -12, 903, 14, 29, 36, -42, -27, -12, 3,
        29, 44, 51, -49, -19, -5, 10, 30, 45, 74, -64, -34, -5, 10, 45, 60, 89, -71, -41, -19, 11, 37, 67,
        104, -86, -56, -19, 11, 52, 82, 119, -97, -67, -14, 16, 56, 101, 139,
      ],
    ],
    [
      1,
      [
        3, 3, 1, 4, -1, -1, -1, -12, -12, 1, 4, 14, 14, 14, -29, -14, -12, 903, 18, 30, 34, -39, -24, -12, 3,
        25, 42, 53, -53, -23, -5, 15, 32, 52, 74, -63, -33, -13, 11, 40, 60, 91, -74, -44, -18, 11, 42, 69,
        105, -84, -54, -20, 13, 49, 79, 119, -97, -67, -18, 20, 60, 98, 139,
      ],
    ],
  ])("gives CFITSIO's lossy pixels with SMOOTH = %i", async (ZVAL2, pixels) => {
    const cards = {
      ZCMPTYPE: "HCOMPRESS_1",
      ZNAXIS1: 63,
      ZNAME1: "SCALE",
      ZVAL1: -30,
      ZNAME2: "SMOOTH",
      ZVAL2,
    };
    expect(await (await openFits(compressed(cards, [LOSSY]))).hdu(1).data.toList()).toEqual(pixels);
  });

  test("clips what overshoots a narrow type, and notices a cut or another size", async () => {
    const { data } = (
      await openFits(compressed({ ZCMPTYPE: "HCOMPRESS_1", ZBITPIX: 8, ZNAXIS1: 63 }, [LOSSLESS]))
    ).hdu(1);
    expect(await data.toList()).toEqual(SLOPE.map((pixel) => Math.max(0, Math.min(pixel, 255))));
    expect([
      decodeHcompress(LOSSLESS.subarray(0, -1), 63, false),
      decodeHcompress(LOSSLESS, 64, false),
    ]).toEqual([undefined, undefined]);
  });
});

describe("PLIO", () => {
  test("follows every instruction, under either header", () => {
    expect([...decodePlio(LINE_LIST, 18)]).toEqual(MASK);
    expect([...decodePlio([0, 0, 8, 0x2004, 0x5002, 0x3001, 0x4001, 0x6002], 5)]).toEqual([0, 5, 4, 6, 0]);
    expect([decodePlio(LINE_LIST, 10), decodePlio(LINE_LIST.slice(0, -1), 18)]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test("holds unsigned pixels without their shift", async () => {
    const tile = big(Int16Array, [0, 0, 6, 0x1001, 9, 0x5002]);
    expect(
      await (await openFits(compressed({ ZCMPTYPE: "PLIO_1", BZERO: 32768 }, [tile]))).hdu(1).data.toList(),
    ).toEqual([0, 36865]);
  });
});

test("dithering gives CFITSIO's floats, and noise is measured as it is", () => {
  const integers = decodeRice(stream("AAAAODwGA7kZNoMMYVDfONg="), 12, 4, 32);
  const quantization = {
    method: "SUBTRACTIVE_DITHER_1",
    scale: 0.017543374125838278,
    zero: -0.9824289510469435,
    blank: Number.NaN,
    seed: 77,
  };
  expect([...Float32Array.from(dequantize(integers, quantization))]).toEqual([
    0.006777432281523943, 0.8412578701972961, -0.7632434368133545, 0.4091821014881134, -0.2824370861053467,
    -0.1391524374485016, -0.9926480650901794, -0.9506300687789917, 0.9144429564476013, -0.6374596953392029,
    -0.5021551847457886, 0.9916682243347168,
  ]);
  const special = dequantize(Int32Array.of(-2147483646, 7), {
    ...quantization,
    method: "SUBTRACTIVE_DITHER_2",
    blank: 7,
  });
  expect([...special]).toEqual([0, Number.NaN]);
  expect(noiseOf(Float64Array.of(0, 0, 1, 0, 0, 5, 0))).toBeCloseTo(2 * 0.6052697, 7);
});

test("Rice codes a split, a flat and a plain block as the standard has them, and any pixels there and back", () => {
  expect(Buffer.from(encodeRice([5, 7, 7, 7, 135, 7], 1, 2)).toString("hex")).toBe("05510ffffe");
  const types = { 1: Uint8Array, 2: Int16Array, 4: Int32Array };
  const steps = fc.array(
    fc.oneof(
      fc.integer({ min: -3, max: 3 }),
      fc.constant(0),
      fc.integer({ min: -3000, max: 3000 }),
      fc.integer(),
    ),
    { minLength: 1, maxLength: 99 },
  );
  const property = fc.property(fc.constantFrom(1, 2, 4), steps, fc.nat(31), (size, values, shift) => {
    const pixels = types[size].from(values, (value) => value >> shift);
    expect([...decodeRice(encodeRice(pixels, size, 32), pixels.length, size, 32)]).toEqual([...pixels]);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

/** A compressed table of three rows in two tiles: Rice integers, shuffled ones, and variable-length bytes. */
function compressedTable() {
  const long = gzipSync(Buffer.alloc(40, 5));
  const pointers = (lengths, packed) =>
    gzipSync(
      Buffer.concat([
        big(
          Int32Array,
          lengths.flatMap((length) => [length, 0]),
        ),
        big(BigInt64Array, packed.map(BigInt)),
      ]),
    );
  const arrays = Buffer.concat([Buffer.of(8, 9), long]);
  const cells = [
    ...[encodeRice([70000, -2], 4, 32), gzipSync(Buffer.of(1, 3, 2, 4)), pointers([2, 0], [2, 0, 0, 0])],
    ...[encodeRice([3], 4, 32), gzipSync(Buffer.of(5, 6)), pointers([40], [long.length, 2])],
  ];
  const descriptors = cells.flatMap((cell, index) => [
    cell.length,
    Buffer.concat([arrays, ...cells.slice(0, index)]).length,
  ]);
  const columns = [
    ["J", "RICE_1"],
    ["I", "GZIP_2"],
    ["PB", "GZIP_1"],
  ].flatMap(([form, algorithm], index) => [
    [`TFORM${index + 1}`, "1PB"],
    [`ZFORM${index + 1}`, form],
    [`ZCTYP${index + 1}`, algorithm],
  ]);
  const cards = {
    TFIELDS: 3,
    ...Object.fromEntries(columns),
    TZERO2: 32768,
    ZTABLE: true,
    ZTILELEN: 2,
    ZNAXIS1: 14,
    ZNAXIS2: 3,
    ZPCOUNT: 42,
  };
  return rawTable(24, 2, cards, Buffer.concat([big(Int32Array, descriptors), arrays, ...cells]));
}

test("a tile-compressed table gives its rows, is copied as it is, and is decompressed on request", async () => {
  const bytes = compressedTable();
  const rows = [
    { col1: 70000, col2: 32768 + 0x102, col3: [8, 9] },
    { col1: -2, col2: 32768 + 0x304, col3: [] },
    { col1: 3, col2: 32768 + 0x506, col3: Array(40).fill(5) },
  ];
  const fits = await openFits(bytes);
  expect([await fits.hdu(1).data.toRows(), await fits.hdu(1).data.slice(1).toRows()]).toEqual([
    rows,
    rows.slice(1),
  ]);
  expect(bytes.equals(await fits.toBytes())).toBe(true);
  const { header, data } = (await reopen(fits, { tiles: false })).hdu(1);
  expect([await data.toRows(), header.get("TFORM1"), header.has("ZFORM1")]).toEqual([rows, "J", false]);
});

describe("writing tiles", () => {
  const random = seeded(9);
  const noise = NDArray.from(
    Float32Array.from({ length: 6000 }, () => 100 + 10 * (random() + random() + random())),
    [3, 40, 50],
  );
  const counts = NDArray.from(
    Uint16Array.from({ length: 6000 }, () => 40000 + 9 * random()),
    [120, 50],
  );
  const file = () =>
    new FitsFile([
      { data: counts, header: { OBJECT: "M 31" } },
      { name: "F", data: noise },
      { data: BigInt64Array.of(1n) },
    ]);

  test.each([true, { algorithm: "GZIP_1", shape: [7, 16] }, { shape: [2, 30, 1000] }])(
    "%j loses nothing, and is undone",
    async (tiles) => {
      const { bytes, codes } = await written(file(), { tiles });
      const fits = await openFits(bytes);
      expect([fits.hdus.map(({ kind }) => kind), codes]).toEqual([
        ["primary", "compressed", "compressed", "image"],
        ["fits-not-compressed"],
      ]);
      expect([await fits.hdu(1).data.toList(), await fits.hdu("F").data.toList()]).toEqual([
        await counts.toList(),
        await noise.toList(),
      ]);
      const plain = await reopen(fits, { tiles: false });
      expect([plain.hdus.length, plain.hdu(0).name, plain.hdu(0).header.get("OBJECT")]).toEqual([
        3,
        "PRIMARY",
        "M 31",
      ]);
      expect(await plain.hdu(0).data.toList()).toEqual(await counts.toList());
    },
  );

  test("quantisation stays within half a step, which is the noise over the levels", async () => {
    const values = (await noise.read()).data.fill(Number.NaN, 70, 73).fill(2, 100, 150);
    const hdu = (
      await reopen(new FitsFile([{ data: NDArray.from(values, [120, 50]) }]), { tiles: { quantize: 4 } })
    ).hdu(1);
    const back = (await hdu.data.read()).data;
    const errors = values.map((value, at) => Math.abs(back[at] - value));
    const worst = Math.max(...errors.filter(Number.isFinite));
    // The deviation is 5, and a tile's estimate of it is rough.
    expect([worst > 0.55, worst < 1.1, errors[120]]).toEqual([true, true, 0]);
    expect([back.filter(Number.isNaN).length, back[70], hdu.header.get("ZCMPTYPE")]).toEqual([
      3,
      Number.NaN,
      "RICE_1",
    ]);
  });

  test("a compressed image has its own header beside the table's", async () => {
    const { header, imageHeader } = (
      await reopen(new FitsFile(file().hdus.slice(0, 1)), { tiles: true })
    ).hdu(1);
    expect(header.toObject()).toMatchObject({
      NAXIS1: 8,
      ZCMPTYPE: "RICE_1",
      ZTILE1: 50,
      ZTILE2: 1,
      ZVAL2: 2,
    });
    expect(imageHeader.toObject()).toEqual({
      SIMPLE: true,
      BITPIX: 16,
      NAXIS: 2,
      NAXIS1: 50,
      NAXIS2: 120,
      OBJECT: "M 31",
      BZERO: 32768,
    });
    expect(() => imageHeader.set("A", 1)).toThrow("make the change in hdu.header");
  });

  test.each([{ algorithm: "PLIO_1" }, { shape: [0] }, { quantize: -1 }])("refuses %j", async (tiles) => {
    await expect(file().toBytes({ tiles })).rejects.toMatchObject({ code: "bad-option" });
  });
});

test("an image named COMPRESSED_IMAGE and then otherwise goes by its own name", async () => {
  const fits = await openFits(
    compressed({ ZCMPTYPE: "NOCOMPRESS", EXTNAME: "COMPRESSED_IMAGE" }, [Buffer.alloc(4)]),
  );
  fits.hdu(1).header.append(["EXTNAME", "ccd00"]);
  expect(fits.hdu("CCD00").imageHeader.getAll("EXTNAME")).toEqual(["ccd00"]);
});

test.each([
  [
    "HCOMPRESS",
    compressed({ ZCMPTYPE: "HCOMPRESS_1", ZNAXIS1: 63, ZNAME1: "SMOOTH", ZVAL1: 1 }, [LOSSY]),
    8 + LOSSY.length,
  ],
  [
    "PLIO",
    compressed({ ZCMPTYPE: "PLIO_1", ZBITPIX: 32, ZNAXIS1: 18 }, [big(Int16Array, LINE_LIST)]),
    8 + 2 * LINE_LIST.length,
  ],
  ["Rice", compressed({ ZCMPTYPE: "RICE_1", ZNAXIS1: 63 }, [encodeRice(SLOPE, 4, 32)]), 80],
  ["a table", compressedTable(), 220],
])("mutated %s gives values or one of our errors", async (_, bytes, length) => {
  const inData = fc.tuple(
    fc.integer({ min: 5760, max: 5760 + length }),
    fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff)),
  );
  const inHeader = fc.tuple(
    fc
      .tuple(fc.integer({ min: 7, max: 22 }), fc.integer({ min: 18, max: 29 }))
      .map(([card, at]) => 2880 + 80 * card + at),
    fc.constantFrom(48, 49, 57),
  );
  const outcomes = new Set();
  const property = fc.asyncProperty(
    fc.array(fc.oneof(inData, inData, inData, inHeader), { minLength: 1, maxLength: 3 }),
    async (changes) => {
      const damaged = Buffer.from(bytes);
      for (const [offset, byte] of changes) damaged[offset] = byte;
      try {
        const { data } = (
          await openFits(damaged, { onWarning() {}, limits: { maxDecodedBytes: 1e6 } })
        ).hdus.at(-1);
        await (data?.toRows?.() ?? data?.toList());
        outcomes.add("values");
      } catch (error) {
        if (!isAsdfError(error)) throw error;
        outcomes.add(error.code);
      }
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 600 });
  expect([...outcomes]).toEqual(expect.arrayContaining(["values", "fits-bad-tile"]));
});
