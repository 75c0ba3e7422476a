import type { BlockPlan } from "../blocks/block-plan.ts";
import type { Call } from "../config/call.ts";
import type { ByteSink, Target } from "../io/byte-sink.ts";
import { type TargetOptions, writeToBytes, writeToTarget } from "../io/targets.ts";
import { writeAsdf } from "../layout/write-asdf.ts";
import type { WriteOptions } from "./options.ts";
import { type Draft, serialize, treeText } from "./serialize.ts";

/** A file that has passed every check and only has to be put somewhere. */
export interface ReadyFile {
  content: { standardVersion: string | undefined; comments: string[]; tree: string; plan: BlockPlan };
  /** Writes the external blocks, then the file itself. */
  write(sink: ByteSink): Promise<void>;
}

/** `header` is what goes above the tree. */
export async function prepareFile(
  draft: Draft,
  header: { standardVersion: string | undefined; comments: string[] },
  call: Call<WriteOptions>,
): Promise<ReadyFile> {
  const { settings } = call;
  const serialized = await serialize(draft, call);
  const { plan } = serialized;
  const content = { ...header, tree: treeText(serialized), plan };
  return {
    content,
    async write(sink) {
      await plan.writeExternal({ ...settings, standardVersion: draft.version });
      const writeBare = (bare: ByteSink): Promise<void> => writeAsdf(bare, content, settings);
      if (draft.container) await draft.container.write(sink, await writeToBytes(writeBare), settings);
      else await writeBare(sink);
    },
  };
}

/** Puts a file in a target. A failure leaves none of its new external blocks behind. */
export async function saveFile(ready: ReadyFile, target: Target, options: TargetOptions): Promise<void> {
  try {
    await writeToTarget(target, ready.write, options);
  } catch (error) {
    await ready.content.plan.discardExternal();
    throw error;
  }
}
