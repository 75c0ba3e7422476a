// All that writing needs is reached through this module, which is imported on first use: many programs only read.

import { ConversionError } from "../base/errors.ts";
import { createWarning, type WarningHandler } from "../base/warnings.ts";
import type { ByteSink, Target } from "../bytes/sink.ts";
import { abortable } from "../bytes/tasks.ts";
import type { ResolvedOptions } from "../config/resolved-options.ts";
import { storesOf, writeToTarget } from "../config/stores.ts";
import type { Conversion } from "../convert/context.ts";
import type { SourceFile } from "../convert/origin.ts";
import { type TaggedTree, toTagged } from "../convert/to-tagged.ts";
import { typeName } from "../convert/writable.ts";
import type { Container } from "../extension/container.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import { badResult } from "../extension/guards.ts";
import type { ExtensionProxy } from "../extension/proxies.ts";
import { type TargetOptions, writeToBytes } from "../io/targets.ts";
import type { FileText } from "../layout/file-header.ts";
import { STANDARD_TAG_PREFIX } from "../standard/uris.ts";
import { isPlainMap, setChild } from "../tree/collections.ts";
import { BlockPlan } from "../write/block-plan.ts";
import { appendToStream, updateInPlace } from "../write/in-place.ts";
import { writeAsdf } from "../write/write-asdf.ts";
import { emitYaml } from "../yaml/emit.ts";
import { prepareRoot, RECORD_TAG, recordExtensions, SOFTWARE_TAG } from "./history.ts";
import type { WriteOptions } from "./options.ts";
import { warnOfUnusedSchema } from "./options.ts";

/** What is to be written, and where. */
export interface Draft {
  tree: unknown;
  version: string;
  /** The file being rewritten, whose unclaimed blocks are kept. */
  home: SourceFile | undefined;
  container: Container | undefined;
  target: { name: string | undefined; url?: string };
}

/** A file that has passed every check and only has to be put somewhere. Whoever has it closes its plan. */
export interface ReadyFile {
  readonly plan: BlockPlan;
  /** The header and the tree. The names of new external blocks are right once those are written. */
  content(): FileText & { plan: BlockPlan };
  /** Writes the external blocks, then the file itself. */
  write(sink: ByteSink): Promise<void>;
}

/**
 * The way out, up to the first byte: converters, block numbers, history, validation, styles.
 * `header` is what goes above the tree. Without one the draft is only checked, and no series of blocks is made.
 */
export async function prepareFile(
  draft: Draft,
  header: Omit<FileText, "tree"> | undefined,
  call: ResolvedOptions<WriteOptions>,
): Promise<ReadyFile> {
  const { settings } = call;
  const { compression, compressionOptions, limits, ioBlockSize, signal } = settings;
  const { version, target, container } = draft;
  if (header) warnOfEnding(draft, settings.onWarning);
  if (header) await container?.prepare?.(draft.tree, { ...settings, name: target.name });
  const active = await abortable(call.activeExtensions(version), signal);
  const { findCompressor } = active;
  const plan = new BlockPlan({
    compression,
    compressionOptions,
    target,
    findCompressor,
    limits,
    ioBlockSize,
    home: draft.home?.store,
    storeOptions: { fetch: settings.fetch, retries: settings.retries, ...storesOf(settings) },
  });
  const conversion = {
    version,
    file: target.name,
    url: target.url,
    active,
    settings,
    container,
    signal,
    blocks: plan,
  };
  let document: TaggedTree;
  try {
    document = await abortable(tagTree(draft, conversion, plan), signal);
    if (header) await plan.makeSeries({ signal });
    await abortable(finishTree(document, conversion, plan, settings), signal);
  } catch (error) {
    await plan.close();
    throw error;
  }
  const content = (): ReturnType<ReadyFile["content"]> => {
    if (plan.hasNewExternal) fillInSources(document, plan);
    const handles = [...document.used].map(({ yamlTagHandles }) => yamlTagHandles);
    const tree = emitYaml(document, { tagHandles: Object.assign({ "!": STANDARD_TAG_PREFIX }, ...handles) });
    return { standardVersion: undefined, comments: [], ...header, tree, plan };
  };
  async function write(sink: ByteSink): Promise<void> {
    await plan.writeExternal({ ...settings, standardVersion: version });
    const writeBare = (bare: ByteSink): Promise<void> => writeAsdf(bare, content(), settings);
    if (!container) return writeBare(sink);
    await container.write(sink, await writeToBytes(writeBare, { signal }), {
      ...settings,
      name: target.name,
    });
    if (sink.position === 0)
      throw badResult(`write of the container ${typeName(container)}`, undefined, "write to its sink");
  }
  return { plan, content, write };
}

/** A name is a promise to whoever gets the file. A container answers for its own. */
function warnOfEnding({ target: { name: file = "" }, container }: Draft, onWarning: WarningHandler): void {
  const ending = /\.(?:(fits?|fts|fz)(?:\.gz)?|bz2|xz|zst|lz4|zip)$/i.exec(file);
  if (!ending || (container && (!ending[1] || container.tree?.hdus))) return;
  const remedy = ending[1]
    ? "for FITS, pass a FitsContainer as container"
    : "only .gz compresses a whole file, and compression its blocks";
  const reason = `the name ends in ${ending[0]}, but the file is ${container ? `in a ${typeName(container)}` : "plain ASDF"}; ${remedy}`;
  onWarning(createWarning("misleading-name", reason, { file }));
}

async function tagTree(
  { tree, version, home }: Draft,
  conversion: Conversion,
  plan: BlockPlan,
): Promise<TaggedTree> {
  if (!isPlainMap(tree) && !(tree instanceof Map)) {
    const reason = `the root of a tree must be a map, not ${typeName(tree)}`;
    throw new ConversionError("bad-root", reason, { file: conversion.file });
  }
  const document = await toTagged(prepareRoot(tree, version), tree, conversion);
  await conversion.active.require({ tags: document.tags });
  document.opaque.keepBlocks(plan, home);
  return document;
}

async function finishTree(
  document: TaggedTree,
  { active, file }: Conversion,
  plan: BlockPlan,
  options: WriteOptions,
): Promise<void> {
  const { customSchema, onWarning, signal, validate = true } = options;
  await plan.arrange({ signal });
  fillInSources(document, plan);
  recordExtensions(document.root, extensionsUsed(document, plan.labels, active.manager), active.manager);
  document.tags.add(SOFTWARE_TAG).add(RECORD_TAG);
  if (validate)
    return active.validator.validate(document, {
      customSchema,
      file,
      reading: false,
      hints: true,
      onWarning,
    });
  warnOfUnusedSchema(options, file);
  await active.validator.applyHints(document, { customSchema });
}

function fillInSources({ blockSlots }: TaggedTree, plan: BlockPlan): void {
  for (const [parent, key, reference] of blockSlots) setChild(parent, key, plan.sourceOf(reference));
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
    .filter((extension) => !extension.isBuiltIn);
  return [...defining, ...document.used, ...compressing];
}

/** Puts a file in a target. A failure leaves none of its new external blocks behind. */
export async function saveFile(ready: ReadyFile, target: Target, options: TargetOptions): Promise<void> {
  try {
    await writeToTarget(target, ready.write, options);
  } catch (error) {
    await ready.plan.discardExternal();
    throw error;
  }
}

export { appendToStream, updateInPlace };
