import { FIELD, HEADER_LENGTH } from "../blocks/block-header.ts";
import type { BlockStore } from "../blocks/block-store.ts";
import { TaskQueue } from "../blocks/task-queue.ts";
import { UsageError } from "../errors.ts";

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
