import { UsageError } from "../base/errors.ts";
import type { BlockStore } from "../blocks/block-store.ts";
import { TaskQueue } from "../bytes/tasks.ts";
import type { BlockHeader } from "../extension/block.ts";
import { FIELD, HEADER_LENGTH } from "../layout/block-header.ts";
import { type FileText, formatFileText } from "../layout/file-header.ts";
import type { BlockPlan } from "./block-plan.ts";
import { hasOptions, type PlannedBlock } from "./planned-block.ts";

/**
 * Overwrites a file's header and tree and touches nothing else. It writes nothing, and says why, unless every
 * block stays as it is and the text fits before the first. Unlike a rewrite it is not atomic.
 */
export async function updateInPlace(
  store: BlockStore,
  contents: FileText & { plan: BlockPlan },
): Promise<void> {
  const { local, gzipped, name, size } = store.source;
  const refusal = (reason: string): UsageError =>
    new UsageError("cannot-update-in-place", `cannot update in place: ${reason}`, { file: name });
  if (gzipped) throw refusal("the file is gzipped");
  if (!local) throw refusal("it is not a plain ASDF file on disk");
  const change = findChange(store, await store.headers(), contents.plan);
  if (change) throw refusal(change);

  const text = formatFileText(contents);
  const room = store.firstOffset ?? size;
  if (text.length > room) {
    throw refusal(
      `the tree needs ${text.length} bytes and has room for ${room}; write the file with more padding`,
    );
  }
  const padded = new Uint8Array(room);
  padded.set(text);
  await local.assertUnchanged();
  await local.writeAt(0, padded);
}

function findChange(store: BlockStore, headers: BlockHeader[], plan: BlockPlan): string | undefined {
  if (plan.hasNewExternal) return "an external block is new or has changed";
  if (plan.blocks.length !== headers.length) {
    return `the number of blocks changes from ${headers.length} to ${plan.blocks.length}`;
  }
  const changed = headers.find((header) => !isUnchanged(store, header, plan.blocks[header.index]));
  return changed && `block ${changed.index} has changed, moved or is to be stored in another way`;
}

function isUnchanged(store: BlockStore, header: BlockHeader, block: PlannedBlock): boolean {
  const hasSameData = store.holds(header.index, block.stored) || (block.size === 0 && header.dataSize === 0);
  const hasSameForm = block.compression === header.compression && block.streamed === header.streamed;
  return hasSameData && hasSameForm && !hasOptions(block.options);
}

const appends = new WeakMap<BlockStore, TaskQueue>();

/** Adds bytes to the streamed block of a file on disk. Calls that overlap take effect in their order. */
export function appendToStream(store: BlockStore, bytes: Uint8Array): Promise<void> {
  const queue = appends.get(store) ?? new TaskQueue();
  appends.set(store, queue);
  return queue.run(() => append(store, bytes));
}

async function append(store: BlockStore, bytes: Uint8Array): Promise<void> {
  const { source } = store;
  const refusal = (reason: string): UsageError =>
    new UsageError("cannot-append", `cannot append: ${reason}`, { file: source.name });
  if (source.gzipped) throw refusal("the file is gzipped");
  if (!source.local) throw refusal("it is not a plain ASDF file on disk");
  const block = (await store.all()).at(-1);
  if (!block?.header.streamed) throw refusal("the file has no streamed block");

  await source.local.assertUnchanged();
  if (block.header.checksum !== null) {
    await source.local.writeAt(
      block.header.offset + FIELD.checksum,
      new Uint8Array(HEADER_LENGTH - FIELD.checksum),
    );
  }
  await source.local.writeAt(source.size, bytes);
  block.extend();
}
