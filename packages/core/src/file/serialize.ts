import { BlockPlan } from "../blocks/block-plan.ts";
import type { Call } from "../config/call.ts";
import type { Conversion } from "../convert/context.ts";
import type { Home } from "../convert/origin.ts";
import { type TaggedTree, toTagged } from "../convert/to-tagged.ts";
import { typeName } from "../convert/writable.ts";
import { ConversionError } from "../errors.ts";
import type { Container } from "../extension/container.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import type { ExtensionProxy } from "../extension/extension-proxy.ts";
import { isOwnPackage } from "../standard/known-packages.ts";
import { STANDARD_TAG_PREFIX } from "../standard/names.ts";
import { isPlainMap, setChild } from "../tree/collections.ts";
import { emitYaml } from "../yaml/emit.ts";
import { prepareRoot, RECORD_TAG, recordExtensions, SOFTWARE_TAG } from "./history.ts";
import type { WriteOptions } from "./options.ts";

/** What is to be written, and where. */
export interface Draft {
  tree: unknown;
  version: string;
  /** The file being rewritten, whose unclaimed blocks are kept. */
  home: Home | undefined;
  container: Container | undefined;
  target: { name: string | undefined; url?: string };
}

/** A checked tagged tree, with its blocks numbered. Nothing has been written yet. */
export interface Serialized {
  document: TaggedTree;
  plan: BlockPlan;
}

/** The way out, up to the first byte: converters, block numbers, history, validation, styles. */
export async function serialize(draft: Draft, call: Call<WriteOptions>): Promise<Serialized> {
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
  const toolkit = await call.toolkit(version);
  const findCompressor = toolkit.findCompressor.bind(toolkit);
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
    ...{ version, file, url: target.url, toolkit, settings, container, signal },
    addBlock(content, options) {
      labels.add(compression === undefined ? options?.compression : compression);
      return plan.add(content, options);
    },
  };
  const document = await toTagged(prepareRoot(tree, version), tree, conversion);
  await toolkit.require({ tags: document.tags });
  document.opaque.keepBlocks(plan, draft.home);
  await plan.arrange({ signal });
  for (const [parent, key, reference] of document.blockSlots) setChild(parent, key, plan.sourceOf(reference));
  recordExtensions(document.root, extensionsUsed(document, labels, toolkit.manager), toolkit.manager);
  document.tags.add(SOFTWARE_TAG).add(RECORD_TAG);
  if (settings.validate ?? true)
    await toolkit.validator.validate(document, {
      customSchema,
      file,
      reading: false,
      hints: true,
      onWarning,
    });
  else await toolkit.validator.applyHints(document, { customSchema });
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
