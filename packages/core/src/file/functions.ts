import type { Bytes } from "../bytes/bytes.ts";
import type { Target } from "../bytes/sink.ts";
import type { Source } from "../bytes/source.ts";
import { checkOptions } from "../config/config.ts";
import { ResolvedOptions } from "../config/resolved-options.ts";
import { openSource } from "../config/stores.ts";
import { originOf } from "../convert/origin.ts";
import { nodesOf } from "../tree/walk.ts";
import { AsdfFile } from "./asdf-file.ts";
import type { AnyFile, ExportOptions, OpenAnyOptions } from "./format.ts";
import type { OpenOptions, Tree, WriteOptions } from "./options.ts";
import { closeStoredFile, openStoredFile } from "./stored-file.ts";

/**
 * Opens a file and reads its tree. Array data is read when asked for, until the file is closed.
 *
 * @example
 * const file = await open("frame.asdf");
 * const { data } = await file.tree.image.read({ slice: [[100, 200]] });
 * await file.close();
 */
export function open(source: Source, options?: OpenOptions): Promise<AsdfFile>;
/** `T` is the type that you know the tree to have. It is not checked: `AsdfFile.decode` does that. */
export function open<T extends Tree = Tree>(source: Source, options?: OpenOptions): Promise<AsdfFile<T>>;
export function open(source: Source, options?: OpenOptions): Promise<AsdfFile> {
  return AsdfFile.open(source, options);
}

/**
 * Opens ASDF, FITS, or a file of any format that a plugin contributes to `formats`. Plain FITS has its HDUs under
 * `hdus`, and a text table is under `table`. ASDF, also inside FITS, gives an AsdfFile.
 *
 * @example
 * const file = await openAny("stars.ecsv");
 * console.log(await file.tree.table.toRows());
 * await file.close();
 */
export async function openAny(source: Source, options: OpenAnyOptions = {}): Promise<AnyFile> {
  return (await import("./any-format.ts")).openWithFormat(source, options);
}

/**
 * Writes a value, a tree or an open file in the format that the target's ending names, or in `options.format`. A
 * write to a path is atomic, and is gzipped if the path ends in `.gz`.
 *
 * @example
 * await exportTo(file.tree.image, "image.png", { stretch: "asinh" });
 */
export async function exportTo(value: unknown, target: Target, options: ExportOptions = {}): Promise<void> {
  return (await import("./any-format.ts")).writeWithFormat(value, target, options);
}

/**
 * Reads a whole file into memory, closes it, and returns its tree.
 *
 * @example
 * const { meta, image } = await load("frame.asdf");
 */
export function load(source: Source, options?: OpenOptions): Promise<Tree>;
/** `T` is the type that you know the tree to have. It is not checked: `AsdfFile.decode` does that. */
export function load<T extends Tree = Tree>(source: Source, options?: OpenOptions): Promise<T>;
export async function load(source: Source, options?: OpenOptions): Promise<Tree> {
  const file = await open(source, { ...checkOptions("load", options), lazyLoad: false });
  await file.close();
  return file.tree;
}

/** Like {@link load}, from bytes or from the text of a file that has no blocks. */
export function loads(content: Uint8Array | ArrayBuffer | string, options?: OpenOptions): Promise<Tree>;
/** `T` is the type that you know the tree to have. It is not checked: `AsdfFile.decode` does that. */
export function loads<T extends Tree = Tree>(
  content: Uint8Array | ArrayBuffer | string,
  options?: OpenOptions,
): Promise<T>;
export function loads(content: Uint8Array | ArrayBuffer | string, options?: OpenOptions): Promise<Tree> {
  return load(typeof content === "string" ? new TextEncoder().encode(content) : content, options);
}

/**
 * Writes a tree as a file.
 *
 * @example
 * await dump({ counts: Int32Array.of(4, 8, 15) }, "counts.asdf", { compression: "zlib" });
 */
export async function dump(tree: Tree, target: Target, options?: WriteOptions): Promise<void> {
  await new AsdfFile(tree).writeTo(target, checkOptions("dump", options));
}

/** The bytes of the file that {@link dump} would write. */
export async function dumps(tree: Tree, options?: WriteOptions): Promise<Bytes> {
  return new AsdfFile(tree).toBytes(checkOptions("dumps", options));
}

/** A file's tagged tree, as its YAML has it: no converter runs, no default is filled in, nothing is validated. */
export async function readTaggedTree(source: Source, options?: OpenOptions): Promise<Tree> {
  const file = await open(source, { validate: false, fillDefaults: false, ...options, raw: true });
  await file.close();
  return file.tree;
}

/** The text of a file's YAML, from `%YAML` to `...`, unparsed. It is empty if the file has no tree. */
export async function readYaml(input: Source, options: OpenOptions = {}): Promise<string> {
  const call = new ResolvedOptions(checkOptions("readYaml", options));
  const source = await openSource(input, call.settings);
  try {
    const stored = await openStoredFile(source, call);
    await closeStoredFile(stored);
    return stored.layout.tree?.text ?? "";
  } finally {
    await source.close();
  }
}

/**
 * The validated, tagged form of any value, as a file would hold it. Its blocks stay in memory behind its
 * tagged nodes, so that {@link taggedTreeToCustomTree} finds them.
 */
export async function customTreeToTaggedTree(value: unknown, options: WriteOptions = {}): Promise<unknown> {
  options = checkOptions("customTreeToTaggedTree", options);
  const bytes = await dumps({ value }, options);
  return (await load(bytes, { ...options, raw: true, validate: false, fillDefaults: false })).value;
}

/** Validates a tagged tree and runs the converters on a copy of it. */
export async function taggedTreeToCustomTree(value: unknown, options: WriteOptions = {}): Promise<unknown> {
  options = checkOptions("taggedTreeToCustomTree", options);
  const home = [...nodesOf(value)].map((node) => originOf(node)?.home).find(Boolean);
  const bytes = await dumps({ value }, { version: home?.version, ...options });
  return (await loads(bytes, { ...options, validate: false })).value;
}
