import { formatPath, getTag, search, type TreeEntry, type TreePath } from "@asdf-ts/core";
import { Hdu } from "@asdf-ts/ext-fits";
import type { SearchHits } from "../protocol.ts";
import { describeValue, idPathOf, type Outline, rowOf } from "./outline.ts";
import { oneLine } from "./text.ts";

const MAX_HITS = 1000;

/**
 * The nodes whose key, value, type, tag or FITS comment holds a text, in any case, and those whose path ends with it.
 * Whole keys come first.
 */
export function searchOutline(outline: Outline, text: string): SearchHits {
  const wanted = text.toLowerCase();
  const has = (part: string | undefined): boolean => part?.toLowerCase().includes(wanted) ?? false;
  const isAtPath = pathMatcher(wanted);
  const comments = new Map<string, { path: TreePath; comment: string }>();
  const found = search(outline.root.value, {
    filter(value, entry): boolean {
      for (const { keyword, comment } of Hdu.is(value) ? value.header.cards : []) {
        const path = has(comment) && [...entry.path, "header", keyword];
        if (path) comments.set(formatPath(path), { path, comment });
      }
      const { type, summary } = describeValue(value, entry.parent, entry.key);
      // Names of plain types, such as "int" and "map", would match too much.
      const isPlain = /^[a-z]/.test(type);
      return (
        has(String(entry.key)) ||
        has(summary) ||
        has(getTag(value)) ||
        (!isPlain && has(type)) ||
        isAtPath(entry)
      );
    },
  });
  const isWhole = ({ key }: TreeEntry): boolean => String(key).toLowerCase() === wanted;
  const entries = [...found];
  if (comments.size > 0) for (const { path } of entries) comments.delete(formatPath(path));
  const ranked: { path: TreePath; comment?: string }[] = [
    ...entries.filter(isWhole),
    ...entries.filter((entry) => !isWhole(entry)),
    ...comments.values(),
  ];
  const hits = ranked.slice(0, MAX_HITS).map(({ path, comment }) => {
    const node = outline.find(path);
    const row = rowOf(node);
    const summary = comment ? oneLine(`${row.summary} / ${comment}`) : row.summary;
    return { row: { ...row, key: oneLine(formatPath(path)), summary }, idPath: idPathOf(node) };
  });
  return { total: ranked.length, hits };
}

/** Takes `meta.wcs`, `hdus[1].header` or `/meta/wcs`. The last key may be unfinished. */
function pathMatcher(text: string): (entry: TreeEntry) => boolean {
  const keys = text.split(/[./[\]"']+/).filter(Boolean);
  const last = keys.at(-1);
  if (last === undefined || last === text) return () => false;
  return (entry) => {
    if (!String(entry.key).toLowerCase().startsWith(last)) return false;
    const above = entry.path.slice(0, -1).map((key) => String(key).toLowerCase());
    return keys.slice(0, -1).every((key, at) => above.at(at + 1 - keys.length) === key);
  };
}
