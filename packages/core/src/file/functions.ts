import type { Target } from "../io/byte-sink.ts";
import type { Source } from "../io/byte-source.ts";
import { AsdfFile } from "./asdf-file.ts";
import type { OpenOptions, Tree, WriteOptions } from "./options.ts";

/** Opens a file and reads its tree. Array data is read when asked for, until the file is closed. */
export function open(source: Source, options?: OpenOptions): Promise<AsdfFile> {
  return AsdfFile.open(source, options);
}

/** Reads a whole file into memory, closes it, and returns its tree. */
export async function load(source: Source, options?: OpenOptions): Promise<Tree> {
  const file = await open(source, { ...options, lazyLoad: false });
  await file.close();
  return file.tree;
}

/** Like {@link load}, from bytes or from the text of a file that has no blocks. */
export function loads(content: Uint8Array | ArrayBuffer | string, options?: OpenOptions): Promise<Tree> {
  return load(typeof content === "string" ? new TextEncoder().encode(content) : content, options);
}

/** Writes a tree as a file. */
export async function dump(tree: Tree, target: Target, options?: WriteOptions): Promise<void> {
  await new AsdfFile(tree).writeTo(target, options);
}

/** The bytes of the file that {@link dump} would write. */
export async function dumps(tree: Tree, options?: WriteOptions): Promise<Uint8Array> {
  return new AsdfFile(tree).toBytes(options);
}
