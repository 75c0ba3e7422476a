import { formatBlockIndex } from "../blocks/block-index.ts";
import { alignmentGap, BlockWriter, writeZeros } from "../blocks/block-writer.ts";

import type { PlannedBlock } from "../blocks/planned-block.ts";
import { UsageError } from "../errors.ts";
import type { ByteSink, TaskOptions } from "../io/byte-sink.ts";
import type { Limits } from "../limits.ts";
import { type FileText, formatFileText } from "./file-header.ts";

/** All that a file holds. */
export interface FileContents extends FileText {
  /** An arranged BlockPlan. */
  readonly plan: {
    readonly blocks: readonly PlannedBlock[];
    readonly target: { readonly name?: string };
    readonly limits: Limits;
    readonly ioBlockSize?: number;
  };
}

/** How a file is laid out. */
export interface WriteLayoutOptions extends TaskOptions {
  /** Bytes to leave after the tree, so that it can grow in place. True leaves a tenth of it, or 4 kB if more. */
  padding?: number | boolean;
  /** By default true. */
  blockIndex?: boolean;
  /** By default true. */
  checksums?: boolean;
}

/** Writes the header, the tree, padding, the blocks and their index. */
export async function writeAsdf(
  sink: ByteSink,
  contents: FileContents,
  { padding = false, blockIndex = true, checksums = true, signal, onProgress }: WriteLayoutOptions = {},
): Promise<void> {
  signal?.throwIfAborted();
  const { blocks, target, limits, ioBlockSize } = contents.plan;
  const text = formatFileText(contents);
  const room = paddingLength(padding, text.length);
  const start = sink.position;
  await sink.write(text);
  await writeZeros(sink, room + (blocks.length > 0 ? alignmentGap(text.length + room) : 0));

  const total = totalWork(text.length, blocks);
  let done = 0;
  const advance = (bytes: number): void => {
    done += bytes;
    onProgress?.({ done, total });
  };
  advance(text.length);
  const writer = new BlockWriter(sink, start, {
    checksums,
    limits,
    ioBlockSize,
    signal,
    advance: onProgress && advance,
  });
  const offsets: number[] = [];
  for (const [number, block] of blocks.entries()) {
    offsets.push(sink.position - start);
    await writer.write(block, { file: target.name, block: number }, number === blocks.length - 1);
  }
  if (blockIndex && blocks.at(-1)?.streamed === false) await sink.write(formatBlockIndex(offsets));
  signal?.throwIfAborted();
}

function paddingLength(padding: number | boolean, textLength: number): number {
  if (typeof padding === "boolean") return padding ? Math.max(4096, Math.ceil(textLength / 10)) : 0;
  if (Number.isSafeInteger(padding) && padding >= 0) return padding;
  throw new UsageError(
    "bad-option",
    `padding must be true, false or a whole number of bytes, not ${padding}`,
  );
}

/** Progress counts the bytes that go in: stored bytes for a copy, decoded bytes otherwise. */
function totalWork(textLength: number, blocks: readonly PlannedBlock[]): number | undefined {
  let total = textLength;
  for (const { copied, stored, size } of blocks) {
    if (size === undefined) return undefined;
    total += copied && stored ? stored.header.usedSize : size;
  }
  return total;
}
