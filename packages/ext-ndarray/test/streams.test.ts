import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { dump, dumps, load, loads, open } from "@asdf-ts/core";
import { afterAll, describe, expect, test } from "vitest";
import { appendRows, NDArray, Stream } from "../src/index.ts";
import { inspectFile, options, range } from "./support.ts";

const folder = mkdtempSync(join(tmpdir(), "asdf-streams-"));
afterAll(() => rmSync(folder, { recursive: true }));

const valuesIn = async (writing) => [...(await (await loads(await writing, options)).a.read()).data];

describe("fromChunks", () => {
  const layout = { shape: [3, 2], datatype: "int16" };
  function* batches() {
    const reused = new Int16Array(2);
    for (const row of range(2)) yield reused.fill(row);
    yield [[2, 2]];
  }

  test("a factory can be written and read any number of times", async () => {
    const a = NDArray.fromChunks(batches, layout);
    for (const storage of ["internal", "streamed", "inline"]) {
      expect(await valuesIn(dumps({ a }, { ...options, storage }))).toEqual([0, 0, 1, 1, 2, 2]);
    }
    expect(await a.slice([[1, 3], 0]).toList()).toEqual([1, 2]);
  });

  test("an iterable can be used once", async () => {
    const a = NDArray.fromChunks(batches(), layout);
    await dumps({ a }, options);
    await expect(dumps({ a }, options)).rejects.toMatchObject({ code: "rows-used-up", path: ["a"] });
  });

  test.each([
    [[2, 2], /8 bytes, but the chunks hold more/],
    [[4, 2], /16 bytes, but the chunks hold only 12/],
  ])("chunks that do not make the shape %j are an error", async (shape, message) => {
    await expect(dumps({ a: NDArray.fromChunks(batches, { ...layout, shape }) }, options)).rejects.toThrow(
      message,
    );
  });
});

describe("Stream", () => {
  test("with no rows it writes an empty streamed block, and says so to a late append", async () => {
    const a = new Stream([3], "float64");
    const { nodes, blocks } = await inspectFile(await dumps({ a }, options));
    expect([nodes.a.shape, blocks[0].streamed]).toEqual([["*", 3], true]);
    await expect(a.append([1, 2, 3])).rejects.toThrow(/live: true/);
  });

  test("takes rows from an iterable, whole ones only", async () => {
    const write = (rows) => dumps({ a: new Stream([2], "int8", { rows }) }, options);
    expect(await valuesIn(write([Int8Array.of(1), [2, 3, 4]]))).toEqual([1, 2, 3, 4]);
    await expect(write([[1, 2, 3]])).rejects.toMatchObject({ code: "partial-row" });
    await expect(write([[[1], [2]]])).rejects.toMatchObject({ code: "shape-mismatch" });
  });

  test("takes rows before and during the write", async () => {
    const a = new Stream([2], "int8");
    const row = Int8Array.of(1, 2);
    await a.append(row);
    const writing = dumps({ a }, options);
    await sleep(20);
    await a.append(row.fill(3));
    await expect(a.append([1])).rejects.toMatchObject({ code: "partial-row" });
    a.end();
    expect(await valuesIn(writing)).toEqual([1, 2, 3, 3]);
    await expect(dumps({ a }, options)).rejects.toMatchObject({ code: "rows-used-up" });
  });

  test("any amount can be appended before the write starts", async () => {
    const a = new Stream([2 ** 20], "uint8");
    for (const _ of range(20)) await a.append(new Uint8Array(2 ** 20));
    a.end();
    expect((await loads(await dumps({ a }, options), options)).a.shape).toEqual([20, 2 ** 20]);
  });

  /** A live write whose sink has taken its first bytes, and stalls or fails on the later ones. */
  async function startWrite(onLaterBytes, more = {}) {
    const a = new Stream([2 ** 20], "uint8", { live: true });
    let total = 0;
    const write = (chunk) => {
      total += chunk.length;
      return total > 2 ** 21 ? onLaterBytes() : undefined;
    };
    const writing = dump({ a }, new WritableStream({ write }), { ...options, ...more }).catch(
      (error) => error,
    );
    const state = { appended: 0, a, writing };
    const appending = (async () => {
      for (; state.appended < 64; state.appended++) await a.append(new Uint8Array(2 ** 20));
      a.end();
    })().catch((error) => error);
    return Object.assign(state, { appending });
  }

  test("appends wait for a slow sink", async () => {
    let [release, stalled] = [];
    const [gate, stall] = [
      new Promise((resolve) => (release = resolve)),
      new Promise((resolve) => (stalled = resolve)),
    ];
    const run = await startWrite(() => stalled() ?? gate);
    await stall;
    const atStall = run.appended;
    await sleep(20);
    expect(run.appended).toBeLessThanOrEqual(atStall + 6);
    release();
    expect([await run.writing, await run.appending, run.appended]).toEqual([undefined, undefined, 64]);
  });

  test("a failed write releases a waiting append", async () => {
    const run = await startWrite(() => Promise.reject(new Error("disk full")));
    expect((await run.writing).message).toMatch(/disk full/);
    expect(await run.appending).toMatchObject({ code: "write-failed" });
  });

  test("an abort ends a write that waits for rows", async () => {
    const controller = new AbortController();
    const writing = dumps(
      { a: new Stream([], "int8", { live: true }) },
      { ...options, signal: controller.signal },
    );
    setTimeout(() => controller.abort("enough"), 20);
    await expect(writing).rejects.toBe("enough");
  });
});

describe("appendRows", () => {
  async function streamedFile(name) {
    const path = join(folder, name);
    const a = NDArray.fromBlock(Uint8Array.of(0, 1, 0, 2), {
      shape: [1, 2],
      datatype: "int16",
      byteorder: "big",
      storage: "streamed",
    });
    await dump({ a, fixed: new Int16Array(2) }, path, options);
    return path;
  }

  test("adds rows in the file's byte order and in the order of the calls", async () => {
    const path = await streamedFile("grow.asdf");
    const file = await open(path, options);
    await Promise.all([
      appendRows(file, file.tree.a, Int16Array.of(3, 4)),
      appendRows(file, file.tree.a, [[5, 6]]),
    ]);
    file.tree.note = "saved";
    await file.update();
    await appendRows(file, file.tree.a, [7, 8]);
    const rows = [
      [1, 2],
      [3, 4],
      [5, 6],
      [7, 8],
    ];
    expect(await file.tree.a.toList()).toEqual(rows);
    await file.close();
    expect(await (await load(path, options)).a.toList()).toEqual(rows);
  });

  test("refuses other arrays, part of a row, and a file that ends in one", async () => {
    const path = await streamedFile("torn.asdf");
    appendFileSync(path, Uint8Array.of(9));
    const [file, other] = [await open(path, options), await open(await streamedFile("other.asdf"), options)];
    await expect(appendRows(file, file.tree.fixed, [1])).rejects.toMatchObject({ code: "not-streamed" });
    await expect(appendRows(file, other.tree.a, [1, 2])).rejects.toThrow(/another file/);
    await expect(appendRows(other, other.tree.a, [1])).rejects.toThrow(/not whole rows/);
    await expect(appendRows(file, file.tree.a, [1, 2])).rejects.toThrow(/ends in part of a row/);
    await Promise.all([file.close(), other.close()]);
  });
});
