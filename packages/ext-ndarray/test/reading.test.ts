import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NDArray } from "../src/index.ts";
import { collect, range, spyBlock } from "./support.ts";

const joined = (chunks) => new Uint8Array(Buffer.concat(chunks));

/** A block of uint32 in which each element is its own index, modulo 2^32. */
const counting = (count: number) => ({
  size: 4 * count,
  fill(offset: number, into: Uint8Array) {
    const first = Math.floor(offset / 4);
    const words = new Uint32Array(Math.ceil(into.length / 4) + 1);
    for (let index = 0; index < words.length; index++) words[index] = first + index;
    into.set(new Uint8Array(words.buffer, offset % 4, into.length));
  },
});

function image(shape: number[], compression: string | null = null, more = {}) {
  const spy = spyBlock(counting(shape.reduce((a, b) => a * b)), compression);
  return {
    ...spy,
    array: NDArray.fromBlock(spy.block, { shape, datatype: "uint32", byteorder: "little", ...more }),
  };
}

describe("slices", () => {
  const line = NDArray.from(range(6));

  test.each([
    [[[1, 3]], [1, 2]],
    [[[-2, null]], [4, 5]],
    [[[0, 99, 4]], [0, 4]],
    [[[null, null, -2]], [5, 3, 1]],
    [[[4, 1, -1]], [4, 3, 2]],
    [[[3, 3]], []],
    [[[9, 12]], []],
    [[-1], 5],
  ])("%j", async (slice, values) => {
    expect(await line.slice(slice).toList()).toEqual(values);
  });

  test.each([[[6]], [[-7]], [[1.5]], [[[0, 2, 0]]], [[[0.5, 2]]], [[0, 0]], ["0"]])(
    "%j is an error",
    (slice) => {
      expect(() => line.slice(slice)).toThrow(expect.objectContaining({ name: "UsageError" }));
    },
  );

  test("any layout reads as its offset and strides say, from any kind of block", async () => {
    const axis = fc.record({ length: fc.nat(4), stride: fc.integer({ min: -40, max: 40 }) });
    const bytes = Uint8Array.from(range(1200), (index) => index * 7 + (index >> 8));
    const property = fc.asyncProperty(fc.array(axis, { maxLength: 4 }), fc.nat(2), async (axes, kind) => {
      const block = [bytes, spyBlock(bytes).block, spyBlock(bytes, "zlib").block][kind];
      const [shape, strides] = [axes.map(({ length }) => length), axes.map(({ stride }) => stride)];
      const array = NDArray.fromBlock(block, {
        shape,
        strides,
        offset: 600,
        datatype: "uint16",
        byteorder: "big",
      });
      const starts = axes.reduce(
        (outer, { length, stride }) =>
          outer.flatMap((start) => range(length).map((index) => start + index * stride)),
        [600],
      );
      const wanted = starts.map((start) => 256 * bytes[start] + bytes[start + 1]);
      expect([...(await array.read()).data]).toEqual(wanted);
      expect((await collect(array.pieces({ rows: 3 }))).flatMap(({ data }) => [...data])).toEqual(wanted);
      expect(joined(await collect(array.byteChunks()))).toEqual(await array.bytes());
    });
    await fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test("an array that leaves its block is refused before anything is read", async () => {
    const { block, reads } = spyBlock(new Uint8Array(400));
    const place = { file: "a.asdf", path: ["data"] };
    const read = (more) =>
      NDArray.fromBlock(block, { datatype: "int32", byteorder: "big", place, ...more }).read();
    await expect(read({ shape: [200] })).rejects.toThrow(
      /^a.asdf, at data: the shape \[200\].* needs 800 bytes/,
    );
    await expect(read({ shape: [2], strides: [-4] })).rejects.toThrow(
      /strides \[-4\].* 4 bytes before the start/,
    );
    await expect(read({ shape: [2 ** 50] })).rejects.toMatchObject({ code: "out-of-bounds" });
    expect(reads).toEqual([]);
  });

  test("elements that take no bytes still count against the limit", async () => {
    const empty = (shape, datatype) =>
      NDArray.fromBlock(new Uint8Array(), { shape, datatype, byteorder: "big" });
    await expect(empty([1e12], ["ascii", 0]).read()).rejects.toThrow(/maxDecodedBytes/);
    await expect(empty([1e12, 0], "int8").toList()).rejects.toThrow(/maxDecodedBytes/);
    expect((await empty([1e12, 0], "int8").read()).data).toHaveLength(0);
  });
});

describe("what is asked of the block", () => {
  test("rows, and a cut-out of them, take one request", async () => {
    const { array, reads } = image([1000, 4096]);
    await array.read({ slice: [[100, 200]] });
    const { data } = await array.read({
      slice: [
        [100, 200],
        [300, 400],
      ],
    });
    expect([data[0], data.at(-1)]).toEqual([100 * 4096 + 300, 199 * 4096 + 399]);
    expect(reads).toEqual([
      [100 * 16384, 100 * 16384],
      [100 * 16384 + 1200, 99 * 16384 + 400],
    ]);
  });

  test("rows that a step leaves out are not read", async () => {
    const { array, reads } = image([1000, 4096]);
    await array.read({ slice: [[0, 1000, 100]] });
    expect(reads).toEqual(range(10).map((row) => [100 * row * 16384, 16384]));
  });

  test("a strided view of a large block is read in bounded windows", async () => {
    const { array, reads } = image([10_000_000]);
    const { data } = await array.read({ slice: [[null, null, -100]] });
    expect(data.every((value, index) => value === 9_999_999 - 100 * index)).toBe(true);
    expect(reads).toHaveLength(3);
    expect(Math.max(...reads.map(([, length]) => length))).toBeLessThanOrEqual(2 ** 24);
  });

  test("a compressed block is decoded once, and released when the loop is left", async () => {
    const { array, reads, passes } = image([2500, 4000], "zlib");
    const column = array.slice([null, [0, 4000, 2]]);
    const pieces = await collect(column.pieces());
    expect(pieces.map(({ data }) => data[1])).toEqual(pieces.map(({ start }) => 4000 * start + 2));
    expect([pieces.length, passes.length, reads.length]).toEqual([5, 1, 0]);
    for await (const _ of column.pieces()) break;
    expect(passes.map(({ closed }) => closed)).toEqual([true, true]);
  });

  test("an array beyond 4 GiB is sliced and iterated, but not read whole", async () => {
    const { array } = image([3000, 2 ** 20]);
    expect(await array.get(-1, -1)).toBe(3000 * 2 ** 20 - 1);
    expect(await array.slice([[0, 3000, 1400], 5]).toList()).toEqual([
      5,
      1400 * 2 ** 20 + 5,
      2800 * 2 ** 20 + 5,
    ]);
    const pieces = await collect(array.slice([[2998, null]]).pieces());
    expect(pieces.map(({ data }) => data[0])).toEqual([2998 * 2 ** 20, 2999 * 2 ** 20]);
    await expect(array.read()).rejects.toThrow(/pieces\(\).*maxDecodedBytes/);
  });
});

describe("read options", () => {
  test("into is filled by the block itself, and swapped where it lies", async () => {
    const { block } = spyBlock(Uint8Array.of(0, 1, 0, 2));
    const into = new Int16Array(4).fill(7).subarray(1);
    const buffers = [];
    const read = (options) => {
      buffers.push(options.into.buffer);
      return block.read(options);
    };
    const array = NDArray.fromBlock({ ...block, read }, { shape: [2], datatype: "int16", byteorder: "big" });
    expect((await array.read({ into })).data).toEqual(Int16Array.of(1, 2));
    expect(new Int16Array(into.buffer)).toEqual(Int16Array.of(7, 1, 2, 7));
    expect(buffers[0]).toBe(into.buffer);
    await expect(array.read({ into: new Uint16Array(2) })).rejects.toThrow(/Int16Array of at least 2/);
    await expect(array.read({ into: new Int16Array(1) })).rejects.toMatchObject({ code: "bad-into" });
  });

  test("float16 is widened inside into", async () => {
    const into = new Float32Array(5);
    const { data } = await NDArray.from([1, 2, 3, 4, 5], undefined, { datatype: "float16" }).read({ into });
    expect(data).toBe(into);
    expect([...into]).toEqual([1, 2, 3, 4, 5]);
  });

  test("progress is reported, and an abort rejects with its reason", async () => {
    const { array } = image([10_000_000]);
    const controller = new AbortController();
    const seen = [];
    const onProgress = (progress) => {
      seen.push(progress);
      controller.abort("enough");
    };
    await expect(array.read({ slice: [[0, null, 100]], signal: controller.signal, onProgress })).rejects.toBe(
      "enough",
    );
    expect(seen).toEqual([{ done: expect.any(Number), total: 400_000 }]);
    await expect(collect(array.pieces({ signal: controller.signal }))).rejects.toBe("enough");
  });
});
