import type { PackageInfo } from "../base/packages.ts";
import { CORE_PACKAGE } from "../base/packages.ts";
import { originOf } from "../convert/origin.ts";
import type { RecordedExtension } from "../convert/unknown-tags.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import type { ExtensionProxy } from "../extension/proxies.ts";
import { rootTag } from "../resources/core-extensions.ts";
import { standardTag } from "../standard/uris.ts";
import { compareVersions } from "../standard/versions.ts";
import {
  type Collection,
  deleteChild,
  getChild,
  isCollection,
  isPlainMap,
  keysOf,
  type PlainMap,
  setChild,
} from "../tree/collections.ts";
import { notesFor } from "../tree/notes.ts";
import { getTag, tagObject } from "../tree/tags.ts";
import { shallowCopy } from "../tree/walk.ts";

/** A program, as a file's history names it. */
export interface Software {
  name: string;
  version: string;
  author?: string;
  homepage?: string;
}

/** One step in a file's history. */
export interface HistoryEntry {
  description: string;
  time?: Date | string;
  software?: Software | Software[];
}

type MapNode = PlainMap | Map<unknown, unknown>;

export const SOFTWARE_TAG = standardTag("core/software", "1.0.0");
const ENTRY_TAG = standardTag("core/history_entry", "1.0.0");
export const RECORD_TAG = standardTag("core/extension_metadata", "1.0.0");
/** What our records give as their `extension_class`. Python gives the name of a class. */
const OWN_CLASS = "asdf-ts.Extension";

/** Before standard 1.2.0 the history is a bare list of entries, and records no extensions. */
function recordsExtensions(version: string): boolean {
  return compareVersions(version, "1.2.0") >= 0;
}

function software(fields: Software | PackageInfo): Software {
  return tagObject(SOFTWARE_TAG, { ...fields });
}

function listAt(history: unknown, key: string): unknown[] {
  const list = isPlainMap(history) ? history[key] : undefined;
  return Array.isArray(list) ? list : [];
}

export function historyEntries(root: Collection): HistoryEntry[] {
  const history = getChild(root, "history");
  return (Array.isArray(history) ? history : listAt(history, "entries")) as HistoryEntry[];
}

export function addHistoryEntry(
  root: Collection,
  version: string,
  { description, time = new Date(), software: by }: HistoryEntry,
): void {
  const tagged = by && { software: Array.isArray(by) ? by.map(software) : software(by) };
  const entries = [...historyEntries(root), tagObject(ENTRY_TAG, { description, time, ...tagged })];
  const history = getChild(root, "history");
  if (isPlainMap(history)) history.entries = entries;
  else setChild(root, "history", recordsExtensions(version) ? { entries } : entries);
}

export function recordedExtensions(root: Collection): RecordedExtension[] {
  return listAt(getChild(root, "history"), "extensions").map(readRecord);
}

function readRecord(record: unknown): RecordedExtension {
  const fields = isPlainMap(record) ? record : {};
  const provider = fields.software ?? fields.package;
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  const [name, version] = isPlainMap(provider) ? [text(provider.name), text(provider.version)] : [];
  return {
    uri: text(fields.extension_uri),
    className: text(fields.extension_class),
    software: isPlainMap(provider) ? [name, version].join(" ").trim() : undefined,
    npmPackage: fields.extension_class === OWN_CLASS && name && version ? { name, version } : undefined,
  };
}

/** A copy of the root as a version of the standard wants it: its tag, `asdf_library`, and form of history. */
export function prepareRoot(tree: MapNode, version: string): MapNode {
  const root = shallowCopy(tree);
  const tag = getTag(tree);
  const keepsVersion = originOf(tree)?.home?.version === version;
  // Early writers of standard 1.2.0 kept the first root tag, whose history cannot record extensions.
  const isOutgrown = tag === rootTag("1.0.0") && recordsExtensions(version);
  if (tag === undefined || isOutgrown || (!keepsVersion && tag.startsWith(standardTag("core/asdf", "")))) {
    Object.assign(notesFor(root), { tag: rootTag(version), home: undefined });
  }
  setChild(root, "asdf_library", software({ name: "asdf-ts", version: CORE_PACKAGE.version }));
  const history = getChild(root, "history");
  if (recordsExtensions(version)) {
    if (history === undefined) setChild(root, "history", {});
    else if (Array.isArray(history)) setChild(root, "history", { entries: history });
  } else if (
    getTag(root) === rootTag(version) &&
    isPlainMap(history) &&
    Object.keys(history).every((key) => key === "entries" || key === "extensions")
  ) {
    if (history.entries) setChild(root, "history", history.entries);
    else deleteChild(root, "history");
  }
  notesFor(root).keyOrder = ["asdf_library", "history", ...keysOf(tree)];
  return root;
}

/**
 * Records the extensions used, in a tagged tree. Older records stay, since unknown tags may need them,
 * unless they are for the same extension or for one that this version of the standard rules out.
 */
export function recordExtensions(
  root: unknown,
  used: Iterable<ExtensionProxy>,
  manager: ExtensionManager,
): void {
  const history = isCollection(root) ? getChild(root, "history") : undefined;
  if (!isPlainMap(history) || !recordsExtensions(manager.version)) return;
  if (history.extensions !== undefined && !Array.isArray(history.extensions)) return;
  const records = new Map<string, PlainMap>();
  for (const extension of used) {
    if (extension.supports(manager.version) && !records.has(extension.extensionUri)) {
      records.set(extension.extensionUri, recordOf(extension));
    }
  }
  const ruledOut = manager.extensions.filter((extension) => !extension.supports(manager.version));
  const stale = new Set([...records.keys(), ...ruledOut.map(({ extensionUri }) => extensionUri)]);
  const kept = listAt(history, "extensions").filter((record) => !stale.has(readRecord(record).uri ?? ""));
  history.extensions = [...kept, ...records.values()];
}

function recordOf({ extensionUri, package: provider, compressors }: ExtensionProxy): PlainMap {
  return tagObject(RECORD_TAG, {
    // Required by the schema, though readers go by the URI.
    extension_class: OWN_CLASS,
    extension_uri: extensionUri,
    ...(provider && { software: software({ name: provider.name, version: provider.version }) }),
    ...(compressors.length > 0 && { supported_compression: compressors.map(({ label }) => label) }),
  });
}
