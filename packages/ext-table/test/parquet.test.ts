// parquet-wasm is Apache's Rust implementation, which shares nothing with the writer.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Complex } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import { Quantity, Time } from "@asdf-ts/ext-units";
import { tableFromIPC } from "apache-arrow";
import { readParquet } from "parquet-wasm";
import { expect, onTestFinished, test } from "vitest";

async function readBack(table, options = {}) {
  const pieces = [];
  await table.writeParquet(
    new WritableStream({ write: (piece) => void pieces.push(piece.slice()) }),
    options,
  );
  return tableFromIPC(readParquet(new Uint8Array(Buffer.concat(pieces))).intoIPCStream());
}

/** Arrow's vectors and rows, as lists and objects. */
function plain(value) {
  if (typeof value !== "object" || value === null) return value;
  if ("numChildren" in value) return Array.from(value, plain);
  return Object.fromEntries(Object.entries(value.toJSON()).map(([key, item]) => [key, plain(item)]));
}

test.each([
  ["bool8", "Bool", [true, null, false]],
  ["int8", "Int8", [-128, null, 127]],
  ["uint16", "Uint16", [65535, null, 0]],
  ["int32", "Int32", [-(2 ** 31), null, 7]],
  ["uint32", "Uint32", [2 ** 32 - 1, null, 7]],
  ["int64", "Int64", [-(2n ** 63n), null, 2n ** 53n + 1n]],
  ["uint64", "Uint64", [2n ** 64n - 1n, null, 1n]],
  ["float16", "Float32", [0.5, null, -Infinity]],
  ["float32", "Float32", [0, -0, Number.NaN, null]],
  ["float64", "Float64", [0, -0, 0.1, null]],
  [["ucs4", 2], "Utf8", ["星", null, ""]],
])("%s is written as %s, with its nulls", async (datatype, type, some) => {
  // Enough repeats for the writer to consider a dictionary.
  const values = Array(40).fill(some).flat();
  const column = (
    await readBack(new Table({ "a.b": NDArray.from(values, undefined, { datatype }) }))
  ).getChild("a.b");
  expect([String(column.type), plain(column)]).toEqual([type, values]);
});

test("vectors, complex numbers, records and ragged rows nest", async () => {
  const datatype = [
    { name: "id", datatype: "int16" },
    { name: "xy", datatype: "float64", shape: [2] },
  ];
  const rows = [[1, 2, 3], []].map((row) => NDArray.from(Int32Array.from(row)));
  const arrow = await readBack(
    new Table({
      matrix: [[[1, null]], [[3, 4]]],
      wave: [new Complex(1, -2), null],
      star: NDArray.from([{ id: 1, xy: [2, 3] }, null], [2], { datatype }),
      hits: new RaggedArray({
        length: 2,
        datatype: "int32",
        readRows: async (start, stop) => rows.slice(start, stop),
      }),
    }),
  );
  expect(arrow.toArray().map(plain)).toEqual([
    { matrix: [[1, null]], wave: { real: 1, imag: -2 }, star: { id: 1, xy: [2, 3] }, hits: [1, 2, 3] },
    { matrix: [[3, 4]], wave: null, star: null, hits: [] },
  ]);
});

test("units, descriptions and time scales go in the file's metadata", async () => {
  const { schema } = await readBack(
    new Table({
      flux: new Column("flux", [1], { unit: "Jy", description: "peak" }),
      far: new Quantity([2], "pc"),
      when: new Time([6e4], { format: "mjd", scale: "tai" }),
    }),
  );
  expect(Object.fromEntries(schema.metadata)).toEqual({
    "flux.unit": "Jy",
    "flux.description": "peak",
    "far.unit": "pc",
    "when.format": "mjd",
    "when.scale": "tai",
  });
});

test("each row group is given before the next is read", async () => {
  let made = 0;
  function* batches() {
    for (made = 1; made <= 5; made++)
      yield Int32Array.from({ length: 100 }, (_, index) => 100 * made + index);
  }
  const table = new Table({ id: NDArray.fromChunks(batches, { shape: [500], datatype: "int32" }) });
  const seen = [];
  for await (const _ of table.parquetChunks({ rowGroupSize: 100 })) seen.push(made);
  expect(seen.slice(0, 4)).toEqual([1, 2, 3, 4]);
  const ids = (await readBack(table, { rowGroupSize: 150 })).getChild("id");
  expect(plain(ids)).toEqual(Array.from({ length: 500 }, (_, index) => 100 + index));
  expect((await readBack(table.slice(0, 0))).numRows).toBe(0);
});

test("a file named .gz is gzipped", async () => {
  const folder = mkdtempSync(join(tmpdir(), "asdf-ts-parquet-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const paths = ["t.parquet", "t.parquet.gz"].map((name) => join(folder, name));
  for (const path of paths) await new Table({ a: [1, 2] }).writeParquet(path);
  expect(gunzipSync(readFileSync(paths[1]))).toEqual(readFileSync(paths[0]));
});
