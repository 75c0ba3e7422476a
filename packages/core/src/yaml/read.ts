import { LimitError } from "../errors.ts";
import { type BuildOptions, TreeBuilder } from "./build/tree-builder.ts";
import { loadCompleteReader } from "./complete-reader.ts";
import { HandOver } from "./fast/cursor.ts";
import { readFast } from "./fast/fast-reader.ts";
import type { YamlSource } from "./source.ts";

/** Finds the nodes of a builder's source and passes them to it. */
export type Reader = (tree: TreeBuilder) => void;

/** Reads a source with whichever reader can. */
export async function readTree(source: YamlSource, options: BuildOptions): Promise<TreeBuilder> {
  try {
    return readWith(readFast, source, options);
  } catch (error) {
    if (!(error instanceof HandOver)) throw error;
  }
  return readWith(await loadCompleteReader(), source, options);
}

export function readWith(reader: Reader, source: YamlSource, options: BuildOptions): TreeBuilder {
  try {
    const first = new TreeBuilder(source, options);
    reader(first);
    if (first.lateMaps.size === 0) return first;
    // Some aliases point at plain objects that later became Maps. This time they are Maps from the start.
    const second = new TreeBuilder(source, options, first.lateMaps);
    reader(second);
    return second;
  } catch (cause) {
    // Only a caller who lifted the limits gets here: the stack, or a Map, is full.
    if (!(cause instanceof RangeError)) throw cause;
    const reason = `the tree is too deep or too large for this JavaScript engine (${cause.message})`;
    throw new LimitError("limit-exceeded", reason, { ...source.placeOf(0), cause });
  }
}
