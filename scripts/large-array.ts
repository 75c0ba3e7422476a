// Writes, slices, copies and recompresses an array larger than 4 GiB, and fails if that takes 300 MB of memory.
//   npx tsx --conditions=asdf-ts-source scripts/large-array.ts [GIB] [FOLDER]
// The folder needs room for twice the array. The files are removed afterwards.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type AsdfFile, dump, NDArray, open } from "asdf-ts";

const MOST_MB = 300;
const WIDTH = 2 ** 14;
const BATCH_ROWS = 64;

const [gibibytes = "5", parent = tmpdir()] = process.argv.slice(2);
const byteLength = Number(gibibytes) * 2 ** 30;
const rowCount = byteLength / (4 * WIDTH);

/** Differs from row to row and from column to column, but compresses. */
const valueAt = (row: number, column: number): number => row * 256 + (column & 255);

function* batches(): Iterable<Uint32Array> {
  for (let first = 0; first < rowCount; first += BATCH_ROWS) {
    const batch = new Uint32Array(Math.min(BATCH_ROWS, rowCount - first) * WIDTH);
    for (let at = 0; at < batch.length; at++) batch[at] = valueAt(first + Math.floor(at / WIDTH), at % WIDTH);
    yield batch;
  }
}

function checkRows(data: Uint32Array, first: number): void {
  for (let at = 0; at < data.length; at++) {
    const row = first + Math.floor(at / WIDTH);
    if (data[at] !== valueAt(row, at % WIDTH)) assert.fail(`row ${row} is wrong`);
  }
}

/** 100 rows from the start, across the 2 GiB and 4 GiB marks, and from the end. */
async function checkSlices({ tree }: AsdfFile): Promise<void> {
  for (const wanted of [0, 2 ** 29 / WIDTH - 50, 2 ** 30 / WIDTH - 50, Infinity]) {
    const first = Math.min(wanted, rowCount - 100);
    const { data } = await tree.image.read({ slice: [[first, first + 100]] });
    assert.equal(data.length, 100 * WIDTH);
    checkRows(data, first);
  }
}

async function checkAll({ tree }: AsdfFile): Promise<void> {
  let rows = 0;
  for await (const { data, shape } of tree.image.pieces()) {
    checkRows(data, rows);
    rows += shape[0];
  }
  assert.equal(rows, rowCount);
}

const peakMb = (): number => Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);

async function step(name: string, work: () => Promise<void>): Promise<void> {
  const start = performance.now();
  await work();
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(`${name.padEnd(28)} ${seconds.padStart(6)} s, peak so far ${peakMb()} MB`);
}

function stepOn(path: string, name: string, work: (file: AsdfFile) => Promise<void>): Promise<void> {
  return step(name, async () => {
    const file = await open(path);
    await work(file).finally(() => file.close());
  });
}

const { bavail, bsize } = statfsSync(parent);
assert(bavail * bsize > 2.1 * byteLength, `${parent} has no room for two copies of the array`);
const folder = mkdtempSync(join(parent, "asdf-large-"));
const [original, copy] = [join(folder, "original.asdf"), join(folder, "copy.asdf")];
try {
  const image = NDArray.fromChunks(batches, { shape: [rowCount, WIDTH], datatype: "uint32" });
  await step(`write ${gibibytes} GiB`, () => dump({ image }, original));
  await stepOn(original, "slice", checkSlices);
  await stepOn(original, "copy", (file) => file.writeTo(copy));
  rmSync(original);
  await stepOn(copy, "recompress the copy as lz4", (file) => file.update({ compression: "lz4" }));
  await stepOn(copy, "slice that", checkSlices);
  await stepOn(copy, "check every value", checkAll);
} finally {
  rmSync(folder, { recursive: true });
}
assert(peakMb() < MOST_MB, `the peak is not under ${MOST_MB} MB`);
