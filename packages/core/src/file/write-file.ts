import { ConversionError } from "../base/errors.ts";
import { isOwnPackage } from "../base/packages.ts";
import type { ByteSink, Target } from "../bytes/sink.ts";
import type { ResolvedOptions } from "../config/resolved-options.ts";
import type { Conversion } from "../convert/context.ts";
import type { SourceFile } from "../convert/origin.ts";
import { type TaggedTree, toTagged } from "../convert/to-tagged.ts";
import { typeName } from "../convert/writable.ts";
import type { Container } from "../extension/container.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import type { ExtensionProxy } from "../extension/proxies.ts";
import { type TargetOptions, writeToBytes, writeToTarget } from "../io/targets.ts";
import { STANDARD_TAG_PREFIX } from "../standard/uris.ts";
import { isPlainMap, setChild } from "../tree/collections.ts";
import { BlockPlan } from "../write/block-plan.ts";
import { writeAsdf } from "../write/write-asdf.ts";
import { emitYaml } from "../yaml/emit.ts";
import { prepareRoot, RECORD_TAG, recordExtensions, SOFTWARE_TAG } from "./history.ts";
import type { WriteOptions } from "./options.ts";

/** What is to be written, and where. */
export interface Draft {
  tree: unknown;
  version: string;
  /** The file being rewritten, whose unclaimed blocks are kept. */
  home: SourceFile | undefined;
  container: Container | undefined;
  target: { name: string | undefined; url?: string };
}

/** A checked tagged tree, with its blocks numbered. Nothing has been written yet. */
export interface Serialized {
  document: TaggedTree;
  plan: BlockPlan;
}

/** The way out, up to the first byte: converters, block numbers, history, validation, styles. */
export async function serialize(draft: Draft, call: ResolvedOptions<WriteOptions>): Promise<Serialized> {
  const { tree, version, container, target } = draft;
  const { settings } = call;
  const { compression, compressionOptions, limits, ioBlockSize, signal, customSchema, onWarning } = settings;
  const file = target.name;
  signal?.throwIfAborted();
  if (!isPlainMap(tree) && !(tree instanceof Map)) {
    throw new ConversionError("bad-root", `the root of a tree must be a map, not ${typeName(tree)}`, {
      file,
    });
  }
  const active = await call.activeExtensions(version);
  const { findCompressor } = active;
  const plan = new BlockPlan({
    compression,
    compressionOptions,
    target,
    findCompressor,
    limits,
    ioBlockSize,
  });
  const labels = new Set<string | null | undefined>();
  const conversion: Conversion = {
    ...{ version, file, url: target.url, active, settings, container, signal },
    addBlock(content, options) {
      labels.add(compression === undefined ? options?.compression : compression);
      return plan.add(content, options);
    },
  };
  const document = await toTagged(prepareRoot(tree, version), tree, conversion);
  await active.require({ tags: document.tags });
  document.opaque.keepBlocks(plan, draft.home);
  await plan.arrange({ signal });
  for (const [parent, key, reference] of document.blockSlots) setChild(parent, key, plan.sourceOf(reference));
  recordExtensions(document.root, extensionsUsed(document, labels, active.manager), active.manager);
  document.tags.add(SOFTWARE_TAG).add(RECORD_TAG);
  if (settings.validate ?? true)
    await active.validator.validate(document, {
      customSchema,
      file,
      reading: false,
      hints: true,
      onWarning,
    });
  else await active.validator.applyHints(document, { customSchema });
  return { document, plan };
}

/** The YAML of a serialized file. */
export function treeText({ document }: Serialized): string {
  const handles = [...document.used].map(({ yamlTagHandles }) => yamlTagHandles);
  return emitYaml(document, { tagHandles: Object.assign({ "!": STANDARD_TAG_PREFIX }, ...handles) });
}

/** Those that define its tags, that converted its values, and that compress its blocks. */
function extensionsUsed(
  document: TaggedTree,
  labels: Set<unknown>,
  manager: ExtensionManager,
): ExtensionProxy[] {
  const converted = new Set([...document.used].flatMap(({ tags }) => tags.map(({ tagUri }) => tagUri)));
  const defining = [...document.tags]
    .filter((tag) => !converted.has(tag))
    .flatMap((tag) => manager.getExtensionForTag(tag) ?? []);
  const compressing = [...labels]
    .flatMap(
      (label) =>
        manager.extensions.find(({ compressors }) => compressors.some((one) => one.label === label)) ?? [],
    )
    // Python has these labels under no URI that we share, and would warn of a record.
    .filter((extension) => !isOwnPackage(extension.package?.name));
  return [...defining, ...document.used, ...compressing];
}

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
  call: ResolvedOptions<WriteOptions>,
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
