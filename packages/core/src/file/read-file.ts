import { FormatError, isAsdfError } from "../base/errors.ts";
import type { TreePath } from "../base/path.ts";
import type { Source } from "../bytes/source.ts";
import { abortable } from "../bytes/tasks.ts";
import type { ResolvedOptions } from "../config/resolved-options.ts";
import { openSource } from "../config/stores.ts";
import type { Conversion } from "../convert/context.ts";
import { linkLocalReferences } from "../convert/find-jobs.ts";
import { type ConvertedTree, fromTagged } from "../convert/from-tagged.ts";
import { reportNewerPackages, reportUnknownTags } from "../convert/unknown-tags.ts";
import { containedBlock } from "../extension/guards.ts";
import { loadIntoMemory } from "../io/open-source.ts";
import { rootTag } from "../resources/core-extensions.ts";
import type { ValidationError } from "../schema/faults.ts";
import { compareVersions } from "../standard/versions.ts";
import { type Collection, isCollection, isPlainMap } from "../tree/collections.ts";
import type { TaggedDocument } from "../tree/tags.ts";
import { isTaggedString, tagObject } from "../tree/tags.ts";
import { nodesOf } from "../tree/walk.ts";
import { locateLines, parseYaml } from "../yaml/parse.ts";
import { recordedExtensions } from "./history.ts";
import type { OpenOptions } from "./options.ts";
import { warnOfUnusedSchema } from "./options.ts";
import { closeStoredFile, openStoredFile, type StoredFile } from "./stored-file.ts";

/** A `source` that is not a number. Such a node may be converted late or never, so its part is watched from now. */
const MAY_NAME_PARTS = /source:\s+[^\d\s-]/;

/** A stored file and its converted tree. */
export interface ReadFile {
  stored: StoredFile;
  tree: ConvertedTree;
}

/** The whole way in: source, layout, tagged tree, validation, converters. A failure leaves nothing open. */
export async function readFile(input: Source, call: ResolvedOptions<OpenOptions>): Promise<ReadFile> {
  const { settings } = call;
  let source = await openSource(input, settings);
  let stored: StoredFile | undefined;
  try {
    if (!settings.lazyLoad) source = await loadIntoMemory(source, settings);
    // A plugin may wait for something that does not heed the signal.
    const { signal } = settings;
    stored = await abortable(openStoredFile(source, call), signal);
    const tree = await abortable(readTree(stored, call), signal);
    if (!settings.lazyLoad) await stored.store.preload({ signal });
    return { stored, tree };
  } catch (error) {
    await (stored ? closeStoredFile(stored) : source.close()).catch(() => {});
    throw isAsdfError(error) ? error.at({ file: source.name }) : error;
  }
}

async function readTree(stored: StoredFile, call: ResolvedOptions<OpenOptions>): Promise<ConvertedTree> {
  const { settings } = call;
  const { source, version, active, store, container, layout } = stored;
  const { onWarning, customSchema, signal, raw = false } = settings;
  const file = source.name;
  const document = await parseTree(stored, call);
  call.warnOfSwitchedOff(version, file);
  await active.require({ tags: document.tags });
  if (settings.fillDefaults ?? compareVersions(version, "1.6.0") < 0)
    await active.validator.fillDefaults(document);
  if (settings.validate ?? settings.validateOnRead) {
    const locate = (paths: TreePath[]): Promise<(number | undefined)[]> => linesInFile(stored, paths);
    await active.validator.validate(document, { customSchema, file, reading: true, locate, onWarning });
  } else {
    warnOfUnusedSchema(settings, file);
  }
  if (MAY_NAME_PARTS.test(layout.tree?.text ?? "")) {
    for (const node of nodesOf(document.root)) {
      if (isPlainMap(node) && typeof node.source === "string") store.watchPart(node.source);
    }
  }
  signal?.throwIfAborted();
  const conversion: Conversion = {
    ...{ version, file, url: source.url, active, settings, container, signal, asStored: settings.asStored },
    getBlock: (name, node) =>
      (typeof name === "string" && containedBlock(container, name, node)) || store.claim(name),
    openRelative: (uri, options) => source.openRelative(uri, options),
  };
  const recorded = recordedExtensions(document.root as Collection);
  if (!raw || settings.strict) await reportUnknownTags(document.tags, recorded, conversion);
  if (!raw) await reportNewerPackages(recorded, conversion);
  if (!raw && layout.tree?.text.includes("$ref")) linkLocalReferences(document, active.manager);
  return fromTagged(document, conversion, stored, raw).catch((error) => withLines(error, stored));
}

/** Throws an error again. A converter that validates knows the paths of its problems, and here they get lines. */
async function withLines(error: unknown, stored: StoredFile): Promise<never> {
  const { problems, line } = error as Partial<ValidationError>;
  if (!isAsdfError(error) || !problems || line !== undefined) throw error;
  const lines = await linesInFile(
    stored,
    problems.map(({ path }) => path),
  );
  const located = problems.map((problem, index) => ({ ...problem, line: lines[index] }));
  const faults = await import("../schema/faults.ts");
  throw new faults.ValidationError(located, { file: error.file, reading: true });
}

async function parseTree(
  { layout: { tree }, source, version }: StoredFile,
  call: ResolvedOptions,
): Promise<TaggedDocument> {
  const { limits, onWarning } = call.settings;
  const strictKeys = compareVersions(version, "1.6.0") >= 0;
  const document =
    tree &&
    (await parseYaml(tree.text, {
      limits,
      file: source.name,
      firstLine: tree.firstLine,
      onWarning,
      strictKeys,
    }));
  const root = document?.root ?? null;
  if (root === null || (isTaggedString(root) && root.value === "")) {
    const tag = rootTag(version);
    return { root: tagObject(tag, {}), tags: new Set([tag]), shared: new Set() };
  }
  if (document && isCollection(root) && !Array.isArray(root)) return document;
  throw new FormatError("bad-root", "the root of the tree must be a map", { line: tree?.firstLine });
}

async function linesInFile(
  { layout: { tree } }: StoredFile,
  paths: TreePath[],
): Promise<(number | undefined)[]> {
  if (!tree) return [];
  return (await locateLines(tree.text, paths)).map((line) => line && line + tree.firstLine - 1);
}
