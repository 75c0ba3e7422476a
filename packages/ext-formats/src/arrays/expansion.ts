import { checkLimit, type Limits, partsOf } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";

/** A long text costs as much as a node for each run of this many characters. */
const CHARACTERS_PER_NODE = 64;

interface Measure {
  nodes: number;
  depth: number;
  /** Whether it leads back to an ancestor, so that its size depends on where it is entered. */
  loops: boolean;
}

/** Throws, before anything is written, if copying out a value's aliases would go past the limits. */
export function checkExpansion(root: unknown, limits: Limits): void {
  const measures = new Map<object, Measure>();
  const ancestors = new Set<object>();
  const texts = new Set<string>();
  let added = 0;
  const add = (nodes: number): void => {
    added += nodes;
    checkLimit(limits, "maxAliasExpansion", added, "the number of values that aliases add");
  };
  const measureScalar = (value: unknown): Measure => {
    const extra = typeof value === "string" ? Math.floor(value.length / CHARACTERS_PER_NODE) : 0;
    if (extra > 0 && texts.has(value as string)) add(extra);
    else if (extra > 0) texts.add(value as string);
    return { nodes: 1 + extra, depth: 0, loops: false };
  };
  const measure = (value: unknown): Measure => {
    if (typeof value !== "object" || value === null) return measureScalar(value);
    if (ancestors.has(value)) return { nodes: 1, depth: 0, loops: true };
    const known = measures.get(value);
    checkLimit(
      limits,
      "maxDepth",
      ancestors.size + (known?.depth ?? 0),
      "the nesting, with aliases copied out,",
    );
    if (known && !known.loops) {
      add(known.nodes);
      return known;
    }
    const parts = partsOf(value);
    if (known) add(1 + (parts?.size ?? 0));
    const total = { nodes: NDArray.is(value) ? 1 + value.size : 1, depth: 0, loops: false };
    ancestors.add(value);
    for (const part of parts?.values() ?? []) {
      const { nodes, depth, loops } = measure(part);
      total.nodes += nodes;
      total.depth = Math.max(total.depth, depth + 1);
      total.loops ||= loops;
    }
    ancestors.delete(value);
    measures.set(value, total);
    return total;
  };
  measure(root);
}
