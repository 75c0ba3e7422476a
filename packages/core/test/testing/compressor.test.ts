import { deflateSync, inflateSync } from "node:zlib";
import { checkCompressor } from "@asdf-ts/core/testing";
import { expect, test } from "vitest";

async function join(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push(Buffer.from(chunk));
  return Buffer.concat(all);
}

const flip = (bytes) => bytes.map((byte) => ~byte);

const sound = {
  label: "flip",
  *compress(data) {
    yield flip(data);
  },
  async decompress(chunks, out) {
    const data = flip(await join(chunks));
    out.set(data);
    return data.length;
  },
  async *compressStream(chunks) {
    for await (const chunk of chunks) yield flip(chunk);
  },
  async *decompressStream(chunks) {
    for await (const chunk of chunks) yield flip(chunk);
  },
  async decompressRange(stored, offset, out) {
    out.set(flip(await stored.read(offset, out.length)));
  },
};

/** A decompress that does something else with the decoded data. */
const placing = (place) => ({ decompress: async (chunks, out) => place(flip(await join(chunks)), out) });
const filling = (fill) => placing((data, out) => void fill(data, out) ?? data.length);

test("a sound codec passes", async () => {
  await expect(checkCompressor(sound)).resolves.toBeUndefined();
});

test("a codec that only reads is checked against known pairs", async () => {
  const decompress = async (chunks, out) => {
    const data = inflateSync(await join(chunks));
    out.set(data);
    return data.length;
  };
  const codec = { label: "zlib", decompress };
  const data = Uint8Array.of(1, 2, 3);
  await checkCompressor(codec, { known: [{ data, stored: deflateSync(data) }] });
  await expect(checkCompressor(codec)).rejects.toThrow("needs the option `known`");
  const known = [{ data, stored: deflateSync(flip(data)) }];
  await expect(checkCompressor(codec, { known })).rejects.toThrow("has 254 at byte 0, not 1");
});

let shared = [];
const FAULTS = {
  "1 to 4 ASCII bytes": { label: "flipped" },
  "on empty data: compress": { compress: (data) => [flip(data).fill(data[0].valueOf(), 0, 0)] },
  "on incompressible data": {
    compress: (data) => [data.length > 256 && new Set(data).size > 200 ? new Uint8Array() : flip(data)],
  },
  "chunks that are Uint8Arrays": { compress: (data) => [[...flip(data)]] },
  "compress changed its input": { compress: (data) => [data.set(flip(data)) ?? data] },
  "on empty data: decompress": { compress: (data) => [flip(new Uint8Array(data.buffer))] },
  "changed a chunk after yielding it": {
    *compress(data) {
      const chunk = new Uint8Array(1);
      for (chunk[0] of flip(data)) yield chunk;
    },
  },
  "decompress, fed in odd and empty chunks": {
    async decompress(chunks, out) {
      const { value = new Uint8Array() } = await chunks[Symbol.asyncIterator]().next();
      out.set(flip(value));
      return value.length;
    },
  },
  "it returned undefined": placing((data, out) => out.set(data)),
  "wrote outside `out`": filling((data, out) => new Uint8Array(out.buffer).set(data)),
  "has 165 at byte 0, not 0": filling((data, out) => {
    for (const [index, byte] of data.entries()) if (byte) out[index] = byte;
  }),
  "accepted input cut": placing((data, out) => out.set(data) ?? out.length),
  "exactly fill an `out` of 12": placing(
    (data, out) => out.set(data.subarray(0, out.length)) ?? Math.min(data.length, out.length),
  ),
  "compressStream, fed": {
    async *compressStream(chunks) {
      const kept = [];
      for await (const chunk of chunks) kept.push(chunk);
      yield* kept.map(flip);
    },
  },
  "decompressStream, fed": { decompressStream: (chunks) => chunks },
  "decompressRange, from 4 to 9": {
    decompressRange: (stored, _offset, out) => sound.decompressRange(stored, 0, out),
  },
  "in calls that overlap": {
    async decompress(chunks, out) {
      shared = [];
      for await (const chunk of chunks) shared.push(chunk);
      return sound.decompress(shared, out);
    },
  },
};

test.each(Object.entries(FAULTS))("a faulty codec gives: %s", async (message, fault) => {
  const error = await checkCompressor({ ...sound, ...fault }).catch((thrown) => thrown);
  expect(error.constructor).toBe(Error);
  expect(error.message).toContain(message);
});
