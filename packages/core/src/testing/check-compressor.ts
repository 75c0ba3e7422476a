import type { ByteSource } from "../bytes/source.ts";
import { checkOptions } from "../config/config.ts";
import type { CompressionOptions } from "../extension/block.ts";
import { checkExtension } from "../extension/check-extension.ts";
import type { Compressor } from "../extension/compressor.ts";
import {
  cut,
  cutAndReuse,
  ensure,
  ensureGuards,
  ensureSame,
  gather,
  guarded,
  guardedCopy,
  noise,
  step,
} from "./bytes.ts";

/** Options of {@link checkCompressor}. */
export interface CompressorCheckOptions {
  /** Passed to `compress`. */
  compressionOptions?: CompressionOptions;
  /** More data to try. */
  samples?: readonly Uint8Array[];
  /** Data and its stored form, as another program wrote it. A codec that only reads needs some. */
  known?: readonly Pair[];
}

interface Pair {
  data: Uint8Array;
  stored: Uint8Array;
}

/**
 * Checks every method of a compressor, and throws an Error for the first fault. It tries empty, repetitive
 * and incompressible data, odd chunks, unaligned views, calls that overlap, and truncated input.
 */
export async function checkCompressor(
  codec: Compressor,
  options: CompressorCheckOptions = {},
): Promise<void> {
  checkOptions("checkCompressor", options, ["samples", "known"]);
  const { compressionOptions = {}, samples = [], known = [] } = options;
  await step("the compressor", () => checkExtension({ extensionUri: "under test", compressors: [codec] }));
  const writes = codec.compress !== undefined || codec.compressStream !== undefined;
  ensure(writes || known.length > 0, `"${codec.label}" only reads, so the check needs the option \`known\``);
  const inputs = [...standardInputs(), ...samples.map((data, index) => [`samples[${index}]`, data] as const)];
  for (const [name, data] of writes ? inputs : []) {
    await step(`"${codec.label}", on ${name}`, () => checkWriting(codec, data, compressionOptions));
  }
  for (const [index, pair] of known.entries()) {
    await step(`"${codec.label}", on known[${index}]`, () => checkReading(codec, pair));
  }
  if (writes)
    await step(`"${codec.label}", in calls that overlap`, () => checkOverlap(codec, compressionOptions));
}

function standardInputs(): [name: string, data: Uint8Array][] {
  const mixed = noise(2 ** 18 + 7).map((byte, index) => (index & 0x4000 ? byte : index % 251));
  return [
    ["empty data", new Uint8Array()],
    ["one byte", Uint8Array.of(7)],
    ["13 bytes", Uint8Array.from({ length: 13 }, (_, index) => Number(index % 12 > 0))],
    ["every byte value", Uint8Array.from({ length: 256 }, (_, index) => index)],
    ["70,001 zeros", new Uint8Array(70_001)],
    ["incompressible data", noise(70_001)],
    ["mixed data", mixed],
  ];
}

function chunkings(length: number): [name: string, sizes: number[]][] {
  return [
    ["in one chunk", [Infinity]],
    ["in odd and empty chunks", [0, 1, 2, 3, 0, 5, 61, 1021, 7, 16_411]],
    length <= 1024 ? ["byte by byte", [1]] : ["in chunks of 4,099 bytes", [4099]],
  ];
}

async function checkWriting(codec: Compressor, data: Uint8Array, options: CompressionOptions): Promise<void> {
  if (codec.compress) {
    const input = guardedCopy(data);
    const stored = await step("compress", () => gather(codec.compress?.(input, options) ?? []));
    ensureSame(input, data, "compress changed its input, which now");
    await checkReading(codec, { data, stored });
  }
  for (const [how, sizes] of codec.compressStream ? chunkings(data.length) : []) {
    await step(`compressStream, fed ${how}`, async () => {
      // It may pass its input on, which is overwritten in its turn.
      const stored = await gather(codec.compressStream?.(cutAndReuse(data, sizes), options) ?? [], false);
      await checkDecompress(codec, { data, stored }, [Infinity]);
    });
  }
}

async function checkReading(codec: Compressor, pair: Pair): Promise<void> {
  const { data, stored } = pair;
  for (const [how, sizes] of chunkings(stored.length)) {
    await step(`decompress, fed ${how}`, () => checkDecompress(codec, pair, sizes));
    await step(`decompressStream, fed ${how}`, async () => {
      const pieces = codec.decompressStream?.(cut(guardedCopy(stored), sizes), data.length);
      if (pieces) ensureSame(await gather(pieces), data, "the result");
    });
  }
  if (data.length === 0) return;
  if (codec.decompressRange) await checkRanges(codec, pair);
  await checkMisfits(codec, pair);
}

async function checkDecompress(codec: Compressor, { data, stored }: Pair, sizes: number[]): Promise<void> {
  const [input, out] = [guardedCopy(stored), guarded(data.length)];
  const written = await codec.decompress(cut(input, sizes), out);
  ensureGuards(out);
  ensure(written === data.length, `it returned ${written}, not the count of ${data.length} bytes`);
  ensureSame(out, data, "the result");
  ensureSame(input, stored, "it changed its input, which now");
}

/** Core refuses a block if `decompress` throws or returns another count, so either is a refusal. */
async function checkMisfits(codec: Compressor, { data, stored }: Pair): Promise<void> {
  const accepts = async (input: Uint8Array, out: Uint8Array): Promise<boolean> => {
    try {
      return (await codec.decompress(cut(guardedCopy(input), [Infinity]), out)) === out.length;
    } catch {
      return false;
    }
  };
  for (const length of [stored.length - 1, stored.length >> 1, 0]) {
    const out = guarded(data.length);
    if (!(await accepts(stored.subarray(0, length), out))) continue;
    ensureSame(
      out,
      data,
      `decompress accepted input cut to ${length} of ${stored.length} bytes, and the result`,
    );
  }
  for (const out of [guarded(data.length + 1), guarded(data.length - 1)]) {
    const fault = `decompress says that ${data.length} bytes of data exactly fill an \`out\` of ${out.length}`;
    ensure(out.length === 0 || !(await accepts(stored, out)), fault);
    await step("decompress", () => ensureGuards(out));
  }
}

async function checkRanges(codec: Compressor, { data, stored }: Pair): Promise<void> {
  const source: ByteSource = {
    size: stored.length,
    async read(offset, length, { into = new Uint8Array(length) } = {}) {
      ensure(offset >= 0 && offset + length <= stored.length, "it read past the end of the stored bytes");
      into.set(stored.subarray(offset, offset + length));
      return into;
    },
  };
  const { length } = data;
  const third = Math.floor(length / 3);
  for (const [start, end] of [
    [length - 1, length],
    [0, 1],
    [third, length - third],
    [0, length],
  ]) {
    await step(`decompressRange, from ${start} to ${end}`, async () => {
      const out = guarded(end - start);
      await codec.decompressRange?.(source, start, out, length);
      ensureGuards(out);
      ensureSame(out, data.subarray(start, end), "the result");
    });
  }
}

/** Blocks are read and written side by side, so calls must share no state. */
async function checkOverlap(codec: Compressor, options: CompressionOptions): Promise<void> {
  const compress = async (data: Uint8Array): Promise<Pair> => {
    const chunks =
      codec.compress?.(data.slice(), options) ?? codec.compressStream?.(cut(data, [997]), options);
    return { data, stored: await gather(chunks ?? []) };
  };
  const pairs = await Promise.all([noise(5000), noise(9000).reverse()].map(compress));
  await Promise.all(pairs.map((pair) => checkDecompress(codec, pair, [997])));
}
