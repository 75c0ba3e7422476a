import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dump, dumps, load, loads, open } from "@asdf-ts/core";
import { expect, onTestFinished, test } from "vitest";
import { NDArray } from "../src/index.ts";
import { options, range, treeOf } from "./support.ts";

const GRID = "source: 0, datatype: int16, shape: [2, 3]";
const gridOf = async (keys = "byteorder: big") =>
  (await treeOf(`a: !array {${GRID}, ${keys}}`, [new Int16Array(6)])).a;

test.each([
  [
    [1],
    [1, 2, 300],
    [
      [0, 0, 0],
      [1, 2, 300],
    ],
  ],
  [
    [null, [2, null, -2]],
    Int16Array.of(1, 2, 3, 4),
    [
      [2, 0, 1],
      [4, 0, 3],
    ],
  ],
  [
    [null, 1],
    -5,
    [
      [0, -5, 0],
      [0, -5, 0],
    ],
  ],
  [
    [
      [0, 1],
      [1, 3],
    ],
    NDArray.from(Int16Array.of(7, 8), [1, 2]),
    [
      [0, 7, 8],
      [0, 0, 0],
    ],
  ],
])("the slice %j is set, for reads and for a write", async (slice, values, expected) => {
  for (const keys of ["byteorder: big", "byteorder: little, strides: [2, 4]"]) {
    const a = await gridOf(keys);
    await a.set(values, { slice });
    expect([await a.toList(), await (await loads(await dumps({ a }, options), options)).a.toList()]).toEqual([
      expected,
      expected,
    ]);
  }
});

test("what cannot be set is refused, and changes nothing", async () => {
  const a = await gridOf();
  await expect(a.set([1, 2], { slice: [0] })).rejects.toMatchObject({ code: "shape-mismatch", path: ["a"] });
  await expect(a.set(0.5)).rejects.toThrow("not whole");
  await expect(a.set([1, null, 3], { slice: [0] })).rejects.toThrow("mask");
  for (const other of [a.slice([0]), NDArray.from([1]), (await treeOf("b: !array [1]")).b]) {
    await expect(other.set(1)).rejects.toMatchObject({ code: "not-editable" });
  }
  expect([...(await a.read()).data]).toEqual([0, 0, 0, 0, 0, 0]);
});

test("an update in place writes a region and a new array into the same file, with right checksums", async () => {
  const folder = mkdtempSync(join(tmpdir(), "asdf-ts-edit-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "a.asdf");
  await dump({ image: NDArray.from(Uint8Array.from(range(200)), [10, 20]) }, path, {
    ...options,
    padding: 1000,
  });
  const [{ ino }, before] = [statSync(path), readFileSync(path)];
  const file = await open(path, options);
  const [{ dataOffset }] = await file.blocks();
  const values = Uint8Array.of(255, 254);
  await file.tree.image.set(values, { slice: [[2, 4], 5] });
  values.fill(0);
  file.tree.added = Int32Array.of(7);
  await file.update({ inPlace: true });
  await file.close();
  const after = readFileSync(path);
  const changed = range(200).filter((at) => after[dataOffset + at] !== before[dataOffset + at]);
  expect([statSync(path).ino, changed]).toEqual([ino, [45, 65]]);
  const { image, added } = await load(path, { ...options, validateChecksums: true });
  expect([await image.get(3, 5), await added.toList()]).toEqual([254, [7]]);
});
