import type { Job } from "./find-jobs.ts";

/**
 * A value in a cycle is built before one of its children, and so is handed that child's bare node. This
 * swaps in the converted child wherever the value keeps it in sight, and lists the jobs where it does not.
 */
export function repairCycles(jobs: readonly Job[]): Job[] {
  const waiting = jobs.filter((job) => job.awaited && job.value !== job.node);
  if (waiting.length === 0) return [];
  const values = new Set(jobs.map((job) => job.value));
  return waiting.filter(({ value, awaited = [] }) => {
    const reached = replaceWithin(value, new Map(awaited.map((job) => [job.node, job.value])), values);
    return awaited.some((job) => !reached.has(job.value));
  });
}

/** Makes the replacements in all that `start` holds, short of other `boundaries`, and returns what it holds. */
function replaceWithin(
  start: unknown,
  replacements: Map<unknown, unknown>,
  boundaries: Set<unknown>,
): Set<unknown> {
  const reached = new Set<unknown>();
  const pending = [start];
  for (let holder = pending.pop(); holder !== undefined; holder = pending.pop()) {
    if (typeof holder !== "object" || holder === null || ArrayBuffer.isView(holder)) continue;
    for (const [child, replace] of contentsOf(holder)) {
      const kept =
        replacements.has(child) && replace(replacements.get(child)) ? replacements.get(child) : child;
      if (kept !== undefined && !reached.has(kept) && !boundaries.has(kept)) pending.push(kept);
      reached.add(kept);
    }
  }
  return reached;
}

function contentsOf(holder: object): [child: unknown, replace: (value: unknown) => unknown][] {
  if (holder instanceof Map)
    return [...holder].map(([key, child]) => [child, (value) => holder.set(key, value)]);
  if (holder instanceof Set)
    return [...holder].map((child) => [child, (value) => holder.delete(child) && holder.add(value)]);
  return Object.entries(Object.getOwnPropertyDescriptors(holder)).map(([key, { value: child }]) => [
    child,
    (value) => Reflect.defineProperty(holder, key, { value }),
  ]);
}
