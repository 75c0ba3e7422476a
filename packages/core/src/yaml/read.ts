import { type BuildOptions, TreeBuilder } from "./build/tree-builder.ts";
import { loadCompleteReader } from "./complete/complete-reader.ts";
import { explainExhaustion } from "./exhaustion.ts";
import { HandOver } from "./fast/cursor.ts";
import { readFast } from "./fast/fast-reader.ts";
import type { YamlSource } from "./source.ts";

/** Finds the nodes of a builder's source and passes them to it. */
export type Reader = (tree: TreeBuilder) => void;

/** Reads a source with the fast reader, or with the complete one if that hands over. */
export async function readTree(source: YamlSource, options: BuildOptions): Promise<TreeBuilder> {
  try {
    return readWith(readFast, source, options);
  } catch (error) {
    if (!(error instanceof HandOver)) throw error;
  }
  return readWith(await loadCompleteReader(), source, options);
}

/** Reads a source with one reader. The fast one may throw HandOver. */
export function readWith(reader: Reader, source: YamlSource, options: BuildOptions): TreeBuilder {
  try {
    const first = new TreeBuilder(source, options);
    reader(first);
    if (first.lateMaps.size === 0) return first;
    // Some aliases point at plain objects that later became Maps. This time they are Maps from the start.
    const second = new TreeBuilder(source, options, first.lateMaps);
    reader(second);
    return second;
  } catch (error) {
    throw explainExhaustion(error, source.placeOf(0));
  }
}
