import { instantiate, type Loaded } from "./load.ts";
import { CODE } from "./points-code.ts";

/** What assembly/points.ts exports. Each takes a length in bytes, and then addresses and numbers. */
type Exports = Record<
  | "sumOne"
  | "sumTwo"
  | "sumThree"
  | "polynomial"
  | "angles"
  | "sineCosine"
  | "scale"
  | "perspective"
  | "shut",
  (length: number, ...operands: number[]) => void
>;

/** The points in one run. So few stay in the processor's first cache from one kernel to the next. */
export const RUN = 512;
/** A polynomial's table is copied to the start of memory, and runs lie after it. */
export const MAX_TABLE_LENGTH = 4096;
const MAX_RUNS = 1024;

let memory: (Loaded<Exports> & { table: Float64Array }) | null | undefined;
let taken = 0;

/** The module, if a run lies in its memory. All the runs of one call lie in the same kind of memory. */
export function vectorsFor(run: Float64Array): typeof memory {
  return memory && run.length > 1 && run.buffer === memory.buffer ? memory : undefined;
}

/**
 * Lends `count` runs in the module's memory while `work` runs; calls may nest. `work` gets a number that is the same
 * whenever the runs are, and a way to view each. Gives false, and does nothing, if there is no module or no room.
 */
export function withRuns(
  count: number,
  work: (place: number, runAt: (index: number) => Float64Array) => void,
): boolean {
  if (memory === undefined) {
    const loaded = instantiate<Exports>(CODE, 8 * (MAX_TABLE_LENGTH + RUN * MAX_RUNS));
    memory = loaded && { ...loaded, table: new Float64Array(loaded.buffer, 0, MAX_TABLE_LENGTH) };
  }
  if (!memory || taken + count > MAX_RUNS) return false;
  const [{ buffer }, first] = [memory, taken];
  taken += count;
  try {
    work(first, (index) => new Float64Array(buffer, 8 * (MAX_TABLE_LENGTH + RUN * (first + index)), RUN));
  } finally {
    taken = first;
  }
  return true;
}
