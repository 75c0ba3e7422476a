import { dumps, open } from "@asdf-ts/core";
import arrays, { inOnePass, NDArray } from "@asdf-ts/ext-ndarray";
import { expect, onTestFinished, test } from "vitest";
import { Table } from "../src/index.ts";

const alone = { extensions: arrays, discover: false };
const datatype = [
  ...Array.from({ length: 20 }, (_, index) => ({ name: `n${index}`, datatype: "int32", byteorder: "big" })),
  { name: "text", datatype: ["ascii", 3000] },
  { name: "vector", datatype: "uint8", shape: [2, 3] },
  { name: "inner", datatype: [0, 1].map((index) => ({ name: `f${index}`, datatype: "int16" })) },
];
const [ROWS, ROW_BYTES] = [1500, 3090];
const stored = new Uint8Array(ROWS * ROW_BYTES).map((_, index) => (index % ROW_BYTES < 85 ? index % 101 : 0));
for (let row = 0; row < ROWS; row++) stored.fill(row, (row + 1) * ROW_BYTES - 10, (row + 1) * ROW_BYTES);
const mask = new Uint8Array(ROWS).map((_, row) => Number(row % 7 === 0));
const records = NDArray.fromBlock(stored, { shape: [ROWS], datatype, byteorder: "little", mask });
const inMemory = Table.fromRecords(records);

async function opened(bytes) {
  const source = {
    size: bytes.length,
    asked: 0,
    read(offset, length) {
      source.asked += length;
      return bytes.slice(offset, offset + length);
    },
  };
  const file = await open(source, alone);
  onTestFinished(() => file.close());
  return { table: Table.fromRecords(file.tree.records), source };
}

test.each([
  ["rows", (table) => table.toRows()],
  ["some rows and columns", (table) => table.slice(3, 1400, 2).select("vector", "n7", "n2").toCsv()],
  ["Arrow", async (table) => (await table.select("n0", "n1", "n2", "vector").toArrow()).toString()],
])("the fields of records in a file are read in one pass, as %s", async (_name, read) => {
  const { table, source } = await opened(await dumps({ records }, alone));
  expect(await read(table)).toEqual(await read(inMemory));
  expect(source.asked).toBeLessThan(1.5 * source.size);
});

test("fields that share a pass can be read again", async () => {
  const { table } = await opened(await dumps({ records }, alone));
  const [first] = inOnePass(table.columns.map(({ data }) => data));
  const expected = await inMemory.columns[0].data.toList();
  expect([await first.toList(), await first.toList()]).toEqual([expected, expected]);
});

test("a failure in the shared pass reaches the reader", async () => {
  const { table, source } = await opened(await dumps({ records: records.withMask(null) }, alone));
  source.read = () => Promise.reject(new Error("unplugged"));
  await expect(table.toRows()).rejects.toThrow("unplugged");
});
