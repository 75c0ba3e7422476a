import { createHash } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { DEFAULT_LIMITS } from "../../src/base/limits.ts";
import { BlockStore } from "../../src/blocks/block-store.ts";
import { openSource } from "../../src/io/open-source.ts";
import { writeToBytes, writeToTarget } from "../../src/io/targets.ts";
import { readLayout } from "../../src/layout/read-layout.ts";
import { BlockPlan } from "../../src/write/block-plan.ts";
import { writeAsdf } from "../../src/write/write-asdf.ts";

export const HEADER = "#ASDF 1.0.0\n#ASDF_STANDARD 1.6.0\n";
export const TREE = "%YAML 1.1\n---\na: 1\n...\n";

export const md5 = (bytes) => createHash("md5").update(bytes).digest();
export const concat = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
export const text = (bytes) => Buffer.from(bytes).toString("latin1");
export const bytesOf = (string) => new Uint8Array(Buffer.from(string, "latin1"));
export const same = (a, b) => Buffer.compare(a, b) === 0;

export function pattern(length, seed = 0) {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) bytes[i] = (i % 199) + (i >> 16) + seed;
  return bytes;
}

export async function collect(pieces) {
  const all = [];
  for await (const piece of pieces) all.push(Buffer.from(piece));
  return Buffer.concat(all);
}

/** A block built without the code under test. */
export function block(data, { label = "", stored = data, spare = 0, extra = 0, flags = 0, ...claims } = {}) {
  const header = Buffer.alloc(54 + extra);
  header.write("\xd3BLK", "latin1");
  header.writeUInt16BE(claims.headerSize ?? 48 + extra, 4);
  header.writeUInt32BE(flags, 6);
  header.write(label, 10, "latin1");
  header.writeBigUInt64BE(BigInt(claims.allocated ?? stored.length + spare), 14);
  header.writeBigUInt64BE(BigInt(claims.used ?? stored.length), 22);
  header.writeBigUInt64BE(BigInt(claims.size ?? data.length), 30);
  header.set(claims.checksum ?? md5(concat(stored)), 38);
  return concat(header, stored, Buffer.alloc(spare));
}

export const NONE = Buffer.alloc(16);
export const zlibBlock = (data, options) =>
  block(data, { label: "zlib", stored: deflateSync(data), ...options });
export const streamedBlock = (data) =>
  block(data, { flags: 1, allocated: 0, used: 0, size: 0, checksum: NONE });
export const file = (...blocks) => concat(HEADER, TREE, ...blocks);

/** A file with an index, which `edit` may falsify. */
export function indexedFile(blocks, edit = (offsets) => offsets, head = HEADER + TREE) {
  const offsets = blocks.map(
    (_, i) => head.length + blocks.slice(0, i).reduce((sum, b) => sum + b.length, 0),
  );
  return concat(head, ...blocks, `#ASDF BLOCK INDEX\n%YAML 1.1\n--- [${edit(offsets).join(", ")}]\n...\n`);
}

/** The least that a codec can be. */
export const zlib = {
  label: "zlib",
  *compress(data, { level }) {
    yield deflateSync(data, { level });
  },
  async decompress(chunks, out) {
    const bytes = inflateSync(await collect(chunks));
    out.set(bytes);
    return bytes.length;
  },
};

/** A streaming codec that stores bytes unchanged, and counts how often it starts to decode. */
export function passThrough() {
  const codec = {
    label: "same",
    starts: 0,
    async *compressStream(chunks) {
      for await (const chunk of chunks) yield chunk.slice();
    },
    async *decompressStream(chunks) {
      codec.starts++;
      yield* chunks;
    },
    async decompress(chunks, out) {
      let length = 0;
      for await (const chunk of codec.decompressStream(chunks)) {
        out.set(chunk, length);
        length += chunk.length;
      }
      return length;
    },
  };
  return codec;
}

/** A source that records its reads. */
export function spy(bytes) {
  const reads = [];
  const read = (offset, length) => {
    reads.push([offset, length]);
    return bytes.subarray(offset, offset + length);
  };
  return {
    size: bytes.length,
    name: "spy.asdf",
    reads,
    read,
    total: () => reads.reduce((sum, [, n]) => sum + n, 0),
  };
}

function settings({ codecs = [zlib], limits, ...rest } = {}) {
  const findCompressor = async (label) => codecs.find((codec) => codec.label === label);
  return {
    validateChecksums: false,
    onWarning() {},
    findCompressor,
    limits: { ...DEFAULT_LIMITS, ...limits },
    ...rest,
  };
}

export async function layoutOf(input, options) {
  return readLayout(await openSource(input), settings(options));
}

export async function storeOf(input, options) {
  const source = await openSource(input);
  onTestFinished(() => source.close());
  const store = await BlockStore.open(source, await readLayout(source, settings(options)), settings(options));
  onTestFinished(() => store.close());
  return store;
}

export const planOf = (options) => new BlockPlan({ target: { name: "out.asdf" }, ...settings(options) });
export const contentsOf = (plan, tree = TREE) => ({ standardVersion: "1.6.0", comments: [], tree, plan });

/** Arranges and writes a plan. With `patch: false` the sink is like a pipe. */
export async function write(plan, { patch = true, ...options } = {}) {
  await plan.arrange();
  const pipe = (sink) => ({
    write: (bytes) => sink.write(bytes),
    get position() {
      return sink.position;
    },
  });
  return writeToBytes((sink) => writeAsdf(patch ? sink : pipe(sink), contentsOf(plan), options));
}

export const save = (path, plan, tree?, options?) =>
  writeToTarget(path, (sink) => writeAsdf(sink, contentsOf(plan, tree), options), { sync: false });

/** The decoded contents of every block, with checksums verified. */
export async function readAll(input, options) {
  const store = await storeOf(input, { validateChecksums: true, ...options });
  return Promise.all((await store.headers()).map(async ({ index }) => text(await store.claim(index).read())));
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "asdf-blocks-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
