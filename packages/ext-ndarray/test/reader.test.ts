import { dumps, loads } from "@asdf-ts/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { NDArray } from "../src/index.ts";
import { collect, options, range } from "./support.ts";

/** An array with a reader that serves `source`, and the boxes that it was asked for. */
function served(source, { tile, give = (part) => part, ...rest } = {}) {
  const boxes = [];
  const read = async (box) => {
    boxes.push(box);
    return give(source.slice(box));
  };
  const { shape, datatype } = source;
  return { array: NDArray.fromReader({ tile, read }, { shape, datatype, ...rest }), boxes };
}

const counting = (shape) => NDArray.from(Int32Array.from(range(shape.reduce((a, b) => a * b, 1))), shape);

const FORMS = [
  (part) => part,
  async (part) => (await part.read()).data,
  (part) => part.toList().then((list) => [list].flat(9)),
];

test("any slice of a slice gives what the same array in memory does", async () => {
  const bound = fc.option(fc.integer({ min: -7, max: 7 }));
  const axis = fc.record({
    length: fc.integer({ min: 1, max: 7 }),
    tile: fc.integer({ min: 1, max: 8 }),
    cut: fc.oneof(fc.constantFrom(null, 0, -1), fc.tuple(bound, bound, fc.constantFrom(1, 1, 2, 3, -1, -2))),
  });
  const choices = [
    fc.array(axis, { maxLength: 4 }),
    fc.boolean(),
    fc.constantFrom(...FORMS),
    fc.constantFrom("big", "little"),
  ];
  await fc.assert(
    fc.asyncProperty(...choices, async (axes, hasTiles, give, byteorder) => {
      const source = counting(axes.map(({ length }) => length));
      const { array } = served(source, {
        tile: hasTiles ? axes.map(({ tile }) => tile) : undefined,
        give,
        byteorder,
      });
      const [ours, plain] = [array, source].map((one) => {
        const view = one.slice(axes.map(({ cut }) => cut));
        return view.ndim > 0 ? view.slice([[null, null, -1]]) : view;
      });
      expect(await ours.read()).toEqual(await plain.read());
      expect(await collect(ours.pieces({ rows: 2 }))).toEqual(await collect(plain.pieces({ rows: 2 })));
    }),
    { seed: 15, numRuns: 400 },
  );
});

test("only the tiles that a read touches are asked for, whole and once", async () => {
  const { array, boxes } = served(counting([10, 25]), { tile: [4, 10] });
  await array.read({
    slice: [
      [3, 5],
      [1, 25, 21],
    ],
  });
  expect(boxes.map(String)).toEqual(["0,4,0,10", "0,4,20,25", "4,8,0,10", "4,8,20,25"]);
  boxes.length = 0;
  await collect(array.pieces({ rows: 1 }));
  expect(boxes).toHaveLength(9);
});

test("a pass over a large array reads each tile once, a band at a time", async () => {
  let reads = 0;
  const read = ([[start, stop]]) => {
    reads++;
    return new Uint8Array((stop - start) * 1000).fill(start / 700);
  };
  const array = NDArray.fromReader({ tile: [700, 1000], read }, { shape: [3000, 4000], datatype: "uint8" });
  const seen = [];
  for await (const { data } of array.pieces({ rows: 500 })) seen.push([data[0], reads]);
  expect(seen).toEqual([
    [0, 8],
    [0, 8],
    [1, 16],
    [2, 16],
    [2, 16],
    [3, 20],
  ]);
});

test("without tiles, no more is asked for than is read", async () => {
  const boxes = [];
  const read = (box) => Float64Array.of(boxes.push(box));
  expect(await NDArray.fromReader({ read }, { shape: [1e6, 1e6], datatype: "float64" }).get(5, -1)).toBe(1);
  expect(boxes).toEqual([
    [
      [5, 6],
      [999_999, 1e6],
    ],
  ]);
});

test("fields, masks and writing work on it", async () => {
  const datatype = [
    { name: "id", datatype: "int16", byteorder: "big" },
    { name: "xy", datatype: "float32", shape: [2] },
  ];
  const source = NDArray.from(
    range(5).map((id) => ({ id, xy: [id, -id - 1] })),
    [5],
    { datatype },
  );
  const { array } = served(source, { tile: [2], mask: [false, true, false, false, false] });
  expect(
    await array
      .field("xy")
      .slice([[1, 4], 1])
      .toList(),
  ).toEqual([null, -3, -4]);
  const copy = (await loads(await dumps({ array }, options), options)).array;
  expect([await copy.bytes(), await copy.get(1)]).toEqual([await source.bytes(), null]);
});

test.each([
  [() => new Int32Array(3), "gave 12 bytes for a box of int32 [4]"],
  [() => NDArray.from(new Float32Array(4)), "gave float32 [4] for"],
  [() => undefined, "rows are a typed array"],
  [() => Promise.reject(new TypeError("offline")), "reader failed: offline"],
])("a reader's fault is an error that names the array", async (give, message) => {
  const { array } = served(counting([4]), { give, place: { file: "a.asdf", path: ["x"] } });
  await expect(array.read()).rejects.toMatchObject({
    file: "a.asdf",
    message: expect.stringContaining(message),
  });
});

test("chunks are checked, left behind by views, and need their package", async () => {
  const array = NDArray.from(new Int8Array(6), [2, 3], { chunks: [1, 2] });
  expect([array.chunks, array.slice([0]).chunks, String(array)]).toEqual([
    [1, 2],
    undefined,
    "NDArray(int8 [2, 3], in chunks of [1, 2])",
  ]);
  expect(() => array.setChunks([2])).toThrow("for each axis");
  expect(() => NDArray.from([1], [1], { chunks: [1], storage: "inline" })).toThrow("cannot be inline");
  await expect(dumps({ array }, options)).rejects.toThrow("@asdf-ts/ext-chunked");
  expect(
    await (await loads(await dumps({ array }, { ...options, storage: "inline" }), options)).array.get(1, 1),
  ).toBe(0);
});
