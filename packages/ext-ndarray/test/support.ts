import { type Block, loads, open } from "@asdf-ts/core";
import ndarrayExtensions from "../src/index.ts";

export const options = { extensions: [ndarrayExtensions], discover: false };

export const range = (length: number) => Array.from({ length }, (_, index) => index);

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** A Block that records what is asked of it. `fill` makes the bytes of a range, so it can be of any size. */
export function spyBlock(
  content: Uint8Array | { size: number; fill(offset: number, into: Uint8Array): void },
  compression: string | null = null,
) {
  const size = content instanceof Uint8Array ? content.length : content.size;
  const fill = (offset: number, into: Uint8Array) => {
    assertInside(offset >= 0 && offset + into.length <= size);
    if (content instanceof Uint8Array) into.set(content.subarray(offset, offset + into.length));
    else content.fill(offset, into);
    return into;
  };
  const reads: [offset: number, length: number][] = [];
  const passes: { offset: number; closed: boolean }[] = [];
  const block: Block = {
    describe: async () => ({ dataSize: size, compression, streamed: false }),
    async read({ offset = 0, length = size - offset, into } = {}) {
      reads.push([offset, length]);
      return fill(offset, into ?? new Uint8Array(length));
    },
    async *chunks({ offset = 0, length = size - offset } = {}) {
      const pass = { offset, closed: false };
      passes.push(pass);
      const step = size < 10_000 ? 7 : 1_000_003;
      try {
        for (let at = 0; at < length; at += step)
          yield fill(offset + at, new Uint8Array(Math.min(step, length - at)));
      } finally {
        pass.closed = true;
      }
    },
  };
  return { block, reads, passes };
}

function assertInside(isInside: boolean) {
  if (!isInside) throw new Error("a read went outside the block");
}

/** A file with this YAML and these blocks. `!array` is short for the ndarray tag of the standard. */
export function fileOf(yaml: string, blocks: ArrayBufferView[] = [], standard = "1.6.0"): Uint8Array {
  const tag = `!core/ndarray-${standard === "1.6.0" ? "1.1.0" : "1.0.0"}`;
  const head = `#ASDF 1.0.0\n#ASDF_STANDARD ${standard}\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-1.1.0\n`;
  const parts = blocks.flatMap(({ buffer, byteOffset, byteLength }) => {
    const header = Buffer.alloc(54);
    header.write("\xd3BLK\0\x30", "latin1");
    for (const at of [14, 22, 30]) header.writeBigUInt64BE(BigInt(byteLength), at);
    return [header, new Uint8Array(buffer, byteOffset, byteLength)];
  });
  return new Uint8Array(
    Buffer.concat([Buffer.from(`${head}${yaml.replaceAll("!array", tag)}\n...\n`), ...parts]),
  );
}

export const treeOf = (yaml: string, blocks: ArrayBufferView[] = [], more = {}) =>
  loads(fileOf(yaml, blocks), { ...options, ...more });

/** A written file's nodes, unconverted, and the sizes of its blocks. */
export async function inspectFile(bytes: Uint8Array) {
  const file = await open(bytes, { ...options, raw: true, validate: false });
  const blocks = await file.blocks();
  return { nodes: file.tree, blocks, sizes: blocks.map(({ dataSize }) => dataSize) };
}

export const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString().split("\n...\n")[0];
