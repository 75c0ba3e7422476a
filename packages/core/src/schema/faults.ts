import { pathOf, type Trail } from "../tree/path.ts";

/** No more faults than this are gathered, so that a hopeless file fails as quickly as any other. */
export const MAX_FAULTS = 1000;

/** A way in which a tree node breaks a schema. */
export interface Fault {
  readonly trail: Trail;
  readonly keyword: string;
  /** The id of the schema that holds the keyword. */
  readonly schema: string;
  /** What would have passed: any one of these. */
  readonly expected: readonly string[];
  readonly found: string;
  /** A validator's own words. */
  readonly message?: string;
}

/** Keywords whose failure says that a branch was meant for another kind of node. */
const SELECTORS = new Set(["type", "tag", "enum"]);

/**
 * The faults to report when every branch of an `anyOf` or `oneOf` fails at `trail`: those of the branch
 * that the author most likely meant, or else one fault that lists what the branches would accept.
 */
export function closestBranch(branches: readonly Fault[][], trail: Trail): Fault[] {
  const depth = pathOf(trail).length;
  const depthOf = (fault: Fault): number => pathOf(fault.trail).length - depth;
  const mismatches = branches.map((faults) => {
    const selectors = faults.filter((fault) => SELECTORS.has(fault.keyword) && depthOf(fault) === 0);
    return selectors.find((fault) => fault.keyword !== "type") ?? selectors[0];
  });
  const near = branches.filter((_, index) => !mismatches[index]);
  if (near.length === 0) return [merge(mismatches as Fault[])];

  const distances = near.map((faults) => distance(faults, depthOf));
  const least = distances.reduce((a, b) => Math.min(a, b));
  const closest = near.filter((_, index) => distances[index] === least);
  const [[first]] = closest;
  const isRival = ([fault, ...others]: Fault[]): boolean =>
    others.length === 0 && !fault.message && fault.found === first.found && isSamePlace(fault, first);
  return closest.every(isRival) ? [merge(closest.flat())] : closest[0];
}

/** Faults count for less the deeper they lie. A wrong `enum` just inside usually marks another variant. */
function distance(faults: readonly Fault[], depthOf: (fault: Fault) => number): number {
  const weigh = (fault: Fault): number =>
    fault.keyword === "enum" && fault.expected.length === 1 && depthOf(fault) === 1
      ? 4
      : 1 / (1 + Math.max(depthOf(fault), 0));
  return faults.reduce((sum, fault) => sum + weigh(fault), 0);
}

function isSamePlace(a: Fault, b: Fault): boolean {
  const [left, right] = [pathOf(a.trail), pathOf(b.trail)];
  return left.length === right.length && left.every((key, index) => key === right[index]);
}

function merge(faults: readonly Fault[]): Fault {
  return { ...faults[0], expected: [...new Set(faults.flatMap((fault) => fault.expected))] };
}
