/** A gap this small costs about what another request would. */
const CHEAP_GAP = 4096;
const LARGEST_MERGE = 4 * 2 ** 20;

/** Bytes from `start` up to, but not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

/** One request that serves several reads. */
export interface Merged<T> extends Range {
  members: T[];
}

/** Groups ranges where the gap between them is tiny, or the gaps add up to no more than the bytes wanted. */
export function mergeRanges<T extends Range>(ranges: T[]): Merged<T>[] {
  const groups: Merged<T>[] = [];
  let wanted = 0;
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const group = groups.at(-1);
    if (group) {
      const end = Math.max(group.end, range.end);
      wanted += end - Math.max(group.end, range.start);
      const worthwhile = range.start - group.end <= CHEAP_GAP || end - group.start <= 2 * wanted;
      if (worthwhile && end - group.start <= LARGEST_MERGE) {
        group.end = end;
        group.members.push(range);
        continue;
      }
    }
    groups.push({ start: range.start, end: range.end, members: [range] });
    wanted = range.end - range.start;
  }
  return groups;
}
