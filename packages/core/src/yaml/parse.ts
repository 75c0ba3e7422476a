import { isAsdfError } from "../base/errors.ts";
import { DEFAULT_LIMITS, type Limits } from "../base/limits.ts";
import type { TreePath } from "../base/path.ts";
import type { WarningHandler } from "../base/warnings.ts";
import { type Collection, getChild } from "../tree/collections.ts";
import type { TaggedDocument } from "../tree/tags.ts";
import { type BuildOptions, TreeBuilder } from "./build/tree-builder.ts";
import { readFast } from "./fast/block.ts";
import { HandOver } from "./fast/cursor.ts";
import { explainExhaustion, YamlSource } from "./text/source.ts";

export interface ParseOptions {
  limits: Limits;
  /** The file to name in errors and warnings. */
  file?: string;
  /** The line of the file on which the text starts. The default is 1. */
  firstLine?: number;
  onWarning?: WarningHandler;
  /** Warns of keys other than strings, integers and booleans, which standard 1.6.0 forbids. */
  strictKeys?: boolean;
}

/** Reads one YAML document, or JSON, as PyYAML means it. */
export async function parseYaml(text: string, options: ParseOptions): Promise<TaggedDocument> {
  const tree = await readTree(new YamlSource(text, options), options);
  for (const warning of tree.warnings.values()) options.onWarning?.(warning);
  return tree.document;
}

/** Finds the nodes of a builder's source and passes them to it. */
export type YamlReader = (tree: TreeBuilder) => void;

/** Reads a source with the fast reader, or with the complete one if that hands over. */
async function readTree(source: YamlSource, options: BuildOptions): Promise<TreeBuilder> {
  try {
    return readWith(readFast, source, options);
  } catch (error) {
    if (!(error instanceof HandOver)) throw error;
  }
  const { loadCompleteReader } = await import("./complete-reader.ts");
  return readWith(await loadCompleteReader(), source, options);
}

/** Reads a source with one reader. The fast one may throw HandOver. */
export function readWith(reader: YamlReader, source: YamlSource, options: BuildOptions): TreeBuilder {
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
