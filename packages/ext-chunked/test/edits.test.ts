// Edits are tested here, where arrays, codecs and chunks are all at hand.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname } from "node:path";
import { dump, dumps, load, open } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import fc from "fast-check";
import { expect, test } from "vitest";
import { counting, options, scratch } from "./support.ts";

const at = scratch();
const quick = { ...options, sync: false };
let folders = 0;
const fresh = () => {
  mkdirSync(at(`${++folders}`));
  return at(`${folders}`, "a.asdf");
};

// Its 50 kB reach into a second page of edits.
const SHAPE = [90, 140];
const [ROWS, COLUMNS] = SHAPE;
const FORMS = {
  plain: () => counting(SHAPE),
  compressed: () => counting(SHAPE, { compression: "zlib" }),
  chunked: () => counting(SHAPE, { chunks: [32, 50], compression: "lz4" }),
  exploded: () => counting(SHAPE, { storage: "external" }),
  streamed: () => counting(SHAPE, { storage: "streamed" }),
  fortran: () =>
    NDArray.fromBlock(
      Uint8Array.from({ length: 4 * ROWS * COLUMNS }, (_, index) => index * 7),
      { shape: SHAPE, datatype: "int32", byteorder: "big", strides: [4, 4 * ROWS] },
    ),
};

const axis = (length) => fc.tuple(fc.nat(length - 1), fc.nat(length), fc.constantFrom(1, 1, 1, 3, -2));
const slices = fc.tuple(axis(ROWS), axis(COLUMNS));
const steps = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ kind: fc.constantFrom("set", "fill"), slice: slices, seed: fc.nat(9999) }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constantFrom("saved view", "held view"), slice: slices }) },
  {
    weight: 4,
    arbitrary: fc.record({ kind: fc.constantFrom("update", "in place", "in place", "own", "other") }),
  },
);

function indexes([start, reach, step], length) {
  const all = [];
  for (let at = start; at >= 0 && at < length && all.length <= reach; at += step) all.push(at);
  const stop = all.at(-1) + Math.sign(step);
  return { all, range: [start, stop < 0 ? null : stop, step] };
}

const valuesOf = async (array) => (await array.read()).data.join();

test.each(Object.keys(FORMS))(
  "a %s array follows a plain model through sets, views and saves",
  async (form) => {
    const property = fc.asyncProperty(
      fc.array(steps, { maxLength: 16, size: "max" }),
      fc.boolean(),
      async (list, lazyLoad) => {
        const path = fresh();
        await dump({ a: FORMS[form](), other: Int16Array.of(1, 2) }, path, {
          ...quick,
          saveBase: true,
          padding: 4000,
        });
        const file = await open(path, { ...options, lazyLoad });
        const { a } = file.tree;
        const model = (await a.read()).data;
        const views = [{ view: a.slice([]), values: model.join() }];
        const expectSaved = async (where) => {
          const saved = await load(where, { ...options, validateChecksums: true });
          expect(await valuesOf(saved.a)).toBe(model.join());
          for (const { key, values } of views) if (key) expect(await valuesOf(saved[key])).toBe(values);
        };
        for (const { kind, slice, seed } of list) {
          if (slice) {
            const hasSteps = form !== "chunked" || kind.endsWith("view");
            const [rows, columns] = slice.map((one, at) =>
              indexes(hasSteps ? one : one.with(2, 1), SHAPE[at]),
            );
            const places = rows.all.flatMap((row) => columns.all.map((column) => row * COLUMNS + column));
            const ranges = [rows.range, columns.range];
            if (kind.endsWith("view")) {
              const key = kind === "saved view" ? `view${views.length}` : undefined;
              views.push({ key, view: a.slice(ranges), values: places.map((place) => model[place]).join() });
              if (key) file.tree[key] = views.at(-1).view;
            } else {
              const values = Int32Array.from(places, (_, index) => (kind === "fill" ? seed : seed - index));
              for (const [index, place] of places.entries()) model[place] = values[index];
              const setting = a.set(kind === "fill" ? seed : values, { slice: ranges });
              values.fill(-1);
              await setting;
            }
          } else {
            const target = kind === "other" ? fresh() : path;
            if (kind === "update") await file.update({ sync: false });
            else if (kind !== "in place") await file.writeTo(target, { sync: false });
            else {
              await file.update({ inPlace: true }).catch((error) => {
                expect(error.code).toBe("cannot-update-in-place");
                return file.update({ sync: false, padding: 4000 });
              });
            }
            await expectSaved(target);
          }
          expect(await valuesOf(a)).toBe(model.join());
        }
        for (const { view, values } of views) expect(await valuesOf(view)).toBe(values);
        await file.close();
        if (!lazyLoad) expect(await valuesOf(a)).toBe(model.join());
      },
    );
    await fc.assert(property, { seed: 20, numRuns: 12 });
  },
  60_000,
);

async function opened(tree, more = {}) {
  const path = fresh();
  await dump(tree, path, { ...quick, padding: 2000, ...more });
  return { path, file: await open(path, options) };
}

test.each([{ inPlace: true }, {}])(
  "a saved view keeps its values, and the update %j empties the edits",
  async (how) => {
    const { file, path } = await opened({ a: Int32Array.of(1, 2, 3) });
    file.tree.before = file.tree.a.slice([[0, 2]]);
    for (const value of [8, 9]) {
      await file.tree.a.set(value, { slice: [0] });
      expect(file.tree.a.block.edits.end).toBe(4);
      await file.update(how);
      expect(file.tree.a.block.edits).toBeUndefined();
    }
    await file.update();
    await file.close();
    const { a, before } = await load(path, { ...options, validateChecksums: true });
    expect([await a.toList(), await before.toList()]).toEqual([
      [9, 2, 3],
      [1, 2],
    ]);
  },
);

test("sets that are not awaited take effect in their order", async () => {
  const { file } = await opened({ a: new Int32Array(2), b: Int32Array.of(5, 6) });
  await Promise.all([file.tree.a.set(file.tree.b), file.tree.a.set(9, { slice: [1] })]);
  expect(await file.tree.a.toList()).toEqual([5, 9]);
  await file.close();
});

test.each([{ inPlace: true }, {}])(
  "a pass over an array keeps its values across updates: %j",
  async (how) => {
    const { file } = await opened({ a: new Int32Array(2 ** 20) });
    const { a } = file.tree;
    await a.set(1);
    await file.update(how);
    let next = 2;
    for await (const { data } of a.pieces({ rows: 2 ** 17 })) {
      expect([data[0], data.at(-1)]).toEqual([1, 1]);
      await a.set(next++);
      await file.update(how);
    }
    expect(await a.get(-1)).toBe(9);
    await file.close();
  },
);

test("a saved chunk is not encoded again, so an update in place can follow", async () => {
  const { file, path } = await opened({ a: FORMS.chunked() });
  await file.tree.a.set(0, {
    slice: [
      [0, 32],
      [0, 60],
    ],
  });
  await file.update({ padding: 2000 });
  expect(file.tree.a.reader.isEdited).toBe(false);
  await file.update({ inPlace: true });
  await file.close();
  expect(await (await load(path, options)).a.slice([31, [59, 61]]).toList()).toEqual([0, 31 * COLUMNS + 61]);
});

test("a part is written once, whether its array was set, is new, or is a view", async () => {
  const { file, path } = await opened({ a: FORMS.exploded() });
  await file.tree.a.set(5, { slice: [3] });
  const values = Int32Array.of(1, 2);
  file.tree.b = NDArray.from(values, [2], { storage: "external" });
  file.tree.c = file.tree.a.slice([null, 0]).setStorage("external");
  const count = async () => {
    await file.update();
    return readdirSync(dirname(path)).length;
  };
  expect([await count(), await count(), await count()]).toEqual([5, 5, 5]);
  values[0] = 7;
  expect(await count()).toBe(6);
  await file.close();
  expect(await (await load(path, options)).b.toList()).toEqual([7, 2]);
});

test.each([true, false])(
  "of two updates at once only one succeeds (the second in place: %s)",
  async (inPlace) => {
    const { file, path } = await opened({ a: new Int32Array(2) });
    const files = [file, await open(path, options)];
    for (const [index, one] of files.entries()) await one.tree.a.set(7, { slice: [index] });
    const results = await Promise.allSettled([
      files[0].update({ inPlace: true }),
      files[1].update({ inPlace }),
    ]);
    for (const one of files) await one.close();
    expect(results.map(({ reason }) => reason?.code).sort()).toEqual(["file-changed", undefined]);
    const { a } = await load(path, { ...options, validateChecksums: true });
    expect(await a.toList()).toEqual(results.map(({ reason }) => (reason ? 0 : 7)));
  },
);

test("another process's lock refuses an update, and a dead one's is taken over", async () => {
  const { file, path } = await opened({ a: new Int32Array(2) });
  const lock = path.replace("a.asdf", ".a.asdf.lock");
  await file.tree.a.set(7);
  writeFileSync(lock, `${process.ppid} ${hostname()}`);
  for (const inPlace of [true, false])
    await expect(file.update({ inPlace })).rejects.toThrow("another program");
  writeFileSync(lock, `${2 ** 30} ${hostname()}`);
  await file.update({ inPlace: true });
  await file.close();
  expect(() => readFileSync(lock)).toThrow("ENOENT");
});

test.each([
  ["in chunks", {}, (a) => a.setChunks([1, 2])],
  ["inline", {}, (a) => a.setStorage("inline")],
  ["as a view", {}, (a) => a.slice([1])],
  ["as a stream", {}, (a) => a.setStorage("streamed")],
  ["after a set", {}, (a) => a.set(0, { slice: [1] }).then(() => a)],
  ["as another's values", {}, (a, tree) => tree.b.set(a).then(() => tree.b)],
  ["out of chunks", { chunks: [1, 2] }, (a) => a.setChunks(null)],
  ["in other chunks", { chunks: [1, 2] }, (a) => a.setChunks([2, 1])],
  ["as an edited chunk", { chunks: [1, 2] }, (a) => a.set(0, { slice: [0, 1] }).then(() => a)],
])("damaged data is not written %s", async (_, more, change) => {
  const a = NDArray.from(Int32Array.of(0x11223344, 2, 3, 4), [2, 2], more);
  const bytes = Buffer.from(await dumps({ a }, options));
  bytes[bytes.indexOf(Buffer.of(0x44, 0x33, 0x22, 0x11))] ^= 1;
  const { tree } = await open(bytes, options);
  tree.b = (await open(await dumps({ b: counting([2, 2]) }, options), options)).tree.b;
  const writing = (async () => dumps({ a: await change(tree.a, tree) }, options))();
  await expect(writing).rejects.toMatchObject({ code: "checksum-mismatch" });
});
