import { formatPath, getTag, isPlainMap, iterTree, type Tree, UsageError } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { warn } from "../terminal/messages.ts";
import type { GlobalFlags } from "../terminal/options.ts";
import { findAll } from "../values/walk.ts";

/** The schemas of the standard and of astropy ask for plain arrays. */
const STANDARD_TAG = /^tag:(stsci\.edu|astropy\.org):/;

/** The labels that Python reads in a plain block with no plugin. */
const PLAIN_LABELS = ["zlib", "bzp2", "lz4"];

/** Sets chunks on each array with enough axes. The lengths are those of its last axes, and any before get 1. */
export function setChunks(tree: Tree, lengths: number[], { quiet }: GlobalFlags): void {
  const holders = holderTags(tree);
  const [left, tagged]: string[][] = [[], []];
  let count = 0;
  for (const { value: array, path } of findAll(tree, NDArray.is)) {
    if (array.ndim < lengths.length || array.size === 0) continue;
    const chunks = array.shape.map((length, axis) =>
      Math.min(lengths[axis - array.ndim + lengths.length] ?? 1, length),
    );
    const tags = holders.get(array);
    if (!tags || tags.some((tag) => STANDARD_TAG.test(tag)) || array.hasMask) {
      // One that fits in a chunk, such as a polynomial's coefficients, loses nothing.
      if (String(chunks) !== String(array.shape)) left.push(formatPath(path));
      continue;
    }
    array.setStorage("internal").setChunks(chunks);
    if (tags.length > 0) tagged.push(formatPath(path));
    count++;
  }
  const why = "a masked array, or one in a quantity, a table, a transform or an HDU, must stay plain";
  if (count === 0) {
    const reason =
      left.length > 0
        ? why
        : `no array has ${lengths.length} axes or more, other than small ones that must stay plain`;
    throw new UsageError("cannot-chunk", `there is nothing to put in chunks: ${reason}`);
  }
  if (quiet) return;
  if (left.length > 0) warn(`not put in chunks, since ${why}: ${listed(left)}`);
  if (tagged.length > 0)
    warn(`the schemas of their tags may not allow these arrays in chunks: ${listed(tagged)}`);
}

/** Makes every array plain. One that had a compression keeps it, or gets zlib if that was Zarr's own. */
export async function removeChunks(tree: Tree): Promise<void> {
  for (const { value: array } of findAll(tree, NDArray.is)) {
    if (!array.chunks) continue;
    const label = await array.getCompression();
    array.setChunks(null).setCompression(label === null || PLAIN_LABELS.includes(label) ? label : "zlib");
  }
}

/** For each array that only maps and lists hold, the tags of those. */
function holderTags(tree: Tree): Map<unknown, string[]> {
  const tagsAbove = new Map<unknown, string[]>([[tree, []]]);
  for (const { value, parent } of iterTree(tree)) {
    const above = tagsAbove.get(parent);
    if (!above || typeof value !== "object" || value === null) continue;
    const tag = getTag(value);
    if (NDArray.is(value)) tagsAbove.set(value, above);
    else if (isCollection(value)) tagsAbove.set(value, tag === undefined ? above : [...above, tag]);
  }
  return tagsAbove;
}

function isCollection(value: object): boolean {
  return Array.isArray(value) || value instanceof Map || isPlainMap(value);
}

function listed(paths: string[]): string {
  return paths.length > 5 ? `${paths.slice(0, 5).join(", ")} and ${paths.length - 5} more` : paths.join(", ");
}
