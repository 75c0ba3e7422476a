import { isAsdfError } from "../errors.ts";
import { DEFAULT_LIMITS } from "../limits.ts";
import { type Collection, getChild } from "../tree/collections.ts";
import type { TreePath } from "../tree/path.ts";
import type { TreeBuilder } from "./build/tree-builder.ts";
import { readTree } from "./read.ts";
import { YamlSource } from "./source.ts";

/**
 * The line, counted from 1, of the key or list item at each path. Aliases and merges are followed to where
 * a node is written, and a missing path gives its nearest ancestor. Text that cannot be read gives no lines.
 */
export async function locateLines(text: string, paths: TreePath[]): Promise<(number | undefined)[]> {
  try {
    const source = new YamlSource(text);
    // The caller has read this text once already, perhaps with more depth allowed.
    const tree = await readTree(source, { limits: { ...DEFAULT_LIMITS, maxDepth: Infinity }, locate: true });
    return source.linesOf(paths.map((path) => offsetOf(tree, path)));
  } catch (error) {
    if (!isAsdfError(error)) throw error;
    return paths.map(() => undefined);
  }
}

function offsetOf(tree: TreeBuilder, path: TreePath): number {
  let node = tree.root;
  let offset = tree.rootOffset;
  for (const step of path) {
    const children = tree.offsets?.get(node);
    // A path that came through a JSON pointer has strings for numbers.
    const key =
      typeof step === "string" && /^-?\d+$/.test(step) && !children?.has(step) ? Number(step) : step;
    const childOffset = children?.get(key);
    if (childOffset === undefined) break;
    offset = childOffset;
    node = getChild(node as Collection, key);
  }
  return offset;
}
