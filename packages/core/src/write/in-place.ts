// Changes to a file's bytes where they lie. Unlike a rewrite they are not atomic.

import { UsageError } from "../base/errors.ts";
import type { BlockStore } from "../blocks/block-store.ts";
import type { BlockEdits } from "../blocks/edits.ts";
import type { StoredBlock } from "../blocks/stored-block.ts";
import { isBytes } from "../bytes/bytes.ts";
import type { ByteSink } from "../bytes/sink.ts";
import type { FileWriter, LocalFile } from "../bytes/source.ts";
import { abortable, TaskQueue } from "../bytes/tasks.ts";
import { BufferedSink } from "../io/targets.ts";
import { checksumOf, endOf, FIELD, formatBlockHeader, HEADER_LENGTH } from "../layout/block-header.ts";
import { formatBlockIndex } from "../layout/block-index.ts";
import { type FileText, formatFileText } from "../layout/file-header.ts";
import { checksumOfContent } from "./block-content.ts";
import type { BlockPlan } from "./block-plan.ts";
import { undoOf } from "./hand-over.ts";
import { hasOptions } from "./planned-block.ts";
import { BlockWriter, type WriteLayoutOptions } from "./write-asdf.ts";

/** Edits this close together are written in one call, with the unchanged bytes between them. */
const MAX_GAP = 256;

/** What an update overwrites in one block. */
interface Overwrite {
  readonly block: StoredBlock;
  readonly edits: BlockEdits;
  readonly undo: BlockEdits;
  readonly checksum: string | null;
}

/**
 * Overwrites a file's tree and the edited ranges of its uncompressed blocks, and adds new blocks after the last.
 * It writes nothing, and says why, if a block would have to go, move or change in any other way.
 */
export async function updateInPlace(
  store: BlockStore,
  contents: FileText & { plan: BlockPlan },
  options: WriteLayoutOptions = {},
): Promise<void> {
  const { plan } = contents;
  const refusal = (reason: string): UsageError =>
    new UsageError("cannot-update-in-place", `cannot update in place: ${reason}`, {
      file: store.source.name,
    });
  const local = plainFile(store, refusal);
  const old = await store.all(options.signal);
  const obstacle = await findObstacle(store, old, plan, options.signal);
  if (obstacle) throw refusal(obstacle);

  const text = formatFileText(contents);
  const room = store.firstOffset ?? store.source.size;
  if (text.length > room) {
    throw refusal(
      `the tree needs ${text.length} bytes and has room for ${room}; write the file with more padding`,
    );
  }
  const padded = new Uint8Array(room);
  padded.set(text);
  const overwrites: Overwrite[] = [];
  for (const block of old) {
    const planned = plan.blocks[block.header.index];
    if (!planned.edited || !store.holds(block.header.index, planned.stored)) continue;
    // The block is verified on the way, so that a new checksum does not vouch for damage.
    const checksum =
      block.header.checksum === null || options.checksums === false
        ? null
        : await checksumOfContent(planned, block.place, { limits: plan.limits, signal: options.signal });
    overwrites.push({ block, checksum, edits: planned.edited, undo: (await undoOf(planned)) as BlockEdits });
  }

  await local.assertUnchanged();
  options.signal?.throwIfAborted();
  try {
    await local.change(async (file) => {
      // New blocks come first: until the tree names them, the file means what it did.
      if (plan.blocks.length > old.length) await addBlocks(file, store, old, plan, options);
      for (const { block, undo } of overwrites) store.willOverwrite(block.header.index, old.length, undo);
      for (const overwrite of overwrites) await writeEdits(file, overwrite);
      await file.write(0, padded);
    });
  } finally {
    await store.refresh(room, old.length);
  }
  plan.handOver(store);
}

function plainFile({ source }: BlockStore, refusal: (reason: string) => UsageError): LocalFile {
  if (source.gzipped) throw refusal("the file is gzipped");
  if (!source.local) throw refusal("it is not a plain ASDF file on disk");
  return source.local;
}

async function findObstacle(
  store: BlockStore,
  old: StoredBlock[],
  plan: BlockPlan,
  signal?: AbortSignal,
): Promise<string | undefined> {
  if (plan.hasNewExternal) return "an external block is new or has changed";
  const change = `the number of blocks changes from ${old.length} to ${plan.blocks.length}`;
  if (plan.blocks.length < old.length) return change;
  if (plan.blocks.length > old.length && old.at(-1)?.header.streamed)
    return `${change}, and the last is streamed`;
  for (const block of old) {
    const { index, compression, streamed } = block.header;
    const planned = plan.blocks[index];
    if (planned.edited && compression !== null && store.holds(index, planned.stored))
      return `block ${index} is compressed, so no part of it can be changed`;
    const hasSameForm = planned.compression === compression && planned.streamed === streamed;
    if (!hasSameForm || !(await hasSameData(store, block, plan, signal))) {
      return `block ${index} has changed, moved or is to be stored in another way`;
    }
  }
  return undefined;
}

async function hasSameData(
  store: BlockStore,
  block: StoredBlock,
  plan: BlockPlan,
  signal?: AbortSignal,
): Promise<boolean> {
  const { index, dataSize, streamed } = block.header;
  const planned = plan.blocks[index];
  if (store.holds(index, planned.stored)) return !hasOptions(planned.options);
  if (planned.size !== dataSize || (streamed && dataSize > 0)) return false;
  // Such as an array that an earlier update added, which the tree still has in memory.
  const checksum = await checksumOfContent(planned, block.place, { limits: plan.limits, signal });
  return checksum === (await checksumOf(block.chunks({ signal })));
}

async function writeEdits(file: FileWriter, { block, edits, checksum }: Overwrite): Promise<void> {
  const { header } = block;
  for (const [start, end] of edits.ranges(MAX_GAP)) {
    const bytes = new Uint8Array(end - start);
    await block.readStored(start, bytes, {});
    await file.write(header.dataOffset + start, edits.apply(bytes, start));
  }
  await file.write(
    header.offset + FIELD.checksum,
    formatBlockHeader({ ...header, checksum }).subarray(FIELD.checksum),
  );
}

/** The new blocks go over the old index, which a failure puts back. */
async function addBlocks(
  file: FileWriter,
  { source }: BlockStore,
  old: StoredBlock[],
  { blocks, limits, ioBlockSize }: BlockPlan,
  { checksums = true, blockIndex = true, signal }: WriteLayoutOptions,
): Promise<void> {
  const last = old.at(-1)?.header;
  const size = source.size;
  const start = last ? endOf(last) : size;
  const tail = await source.read(Math.min(start, size), Math.max(0, size - start), { signal });
  let end = start;
  const output = {
    async write(bytes: Uint8Array): Promise<void> {
      await file.write(end, bytes);
      end += bytes.length;
    },
    patch: (offset: number, bytes: Uint8Array): Promise<void> => file.write(start + offset, bytes),
  };
  const sink = new BufferedSink(output, source.name, signal);
  const writeAll = async (out: ByteSink): Promise<void> => {
    const writer = new BlockWriter(out, -start, { checksums, limits, ioBlockSize, signal });
    const added = await writer.writeAll(blocks, old.length, source.name);
    const offsets = [...old.map(({ header }) => header.offset), ...added];
    if (blockIndex && !blocks.at(-1)?.streamed) await out.write(formatBlockIndex(offsets));
  };
  try {
    await abortable(writeAll(sink), signal);
    await sink.finish();
    await file.truncate(end);
  } catch (error) {
    await file.truncate(size);
    await file.write(size - tail.length, tail);
    throw error;
  }
}

const appends = new WeakMap<BlockStore, TaskQueue>();

/** Adds bytes to the streamed block: all of them, or none. Calls that overlap take effect in their order. */
export function appendToStream(store: BlockStore, bytes: Uint8Array): Promise<void> {
  const queue = appends.get(store) ?? new TaskQueue();
  appends.set(store, queue);
  return queue.run(() => append(store, bytes));
}

async function append(store: BlockStore, bytes: Uint8Array): Promise<void> {
  const { source } = store;
  const refusal = (reason: string): UsageError =>
    new UsageError("cannot-append", `cannot append: ${reason}`, { file: source.name });
  const local = plainFile(store, refusal);
  if (!isBytes(bytes)) throw refusal("the data must be a Uint8Array");
  const block = (await store.all()).at(-1);
  if (!block?.header.streamed) throw refusal("the file has no streamed block");

  await local.assertUnchanged();
  const { size } = source;
  try {
    await local.change(async (file) => {
      if (block.header.checksum !== null) {
        await file.write(
          block.header.offset + FIELD.checksum,
          new Uint8Array(HEADER_LENGTH - FIELD.checksum),
        );
      }
      await file.write(size, bytes);
    });
  } finally {
    if (source.size !== size) block.extend();
  }
}
