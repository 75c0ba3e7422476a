import { viewOf } from "./buffers.ts";
import { type Layout, packedStrides } from "./layout.ts";

/** One loop of a copy: how often, and how far each turn moves in the source and in the target. */
export interface Axis {
  readonly count: number;
  readonly from: number;
  readonly to: number;
}

/** A copy of runs of bytes. Its axes move forward through the source, the longest step first. */
export interface Copy {
  readonly from: number;
  readonly to: number;
  readonly axes: readonly Axis[];
  readonly run: number;
}

/** Below this many bytes, a loop beats making a subarray. */
export const SHORT_RUN = 64;

/** The copy of a layout, which has at least one byte, to a target. By default that is packed in C order. */
export function planCopy(
  { shape, strides, offset }: Layout,
  itemSize: number,
  target: Pick<Layout, "strides" | "offset"> = { strides: packedStrides(shape, itemSize), offset: 0 },
): Copy {
  const steps = target.strides;
  const axes: Axis[] = [];
  let [from, to, run] = [offset, target.offset, itemSize];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const [count, stride] = [shape[axis], strides[axis]];
    if (count === 1) continue;
    if (axes.length === 0 && stride === run && steps[axis] === run) run *= count;
    else if (stride >= 0) axes.unshift({ count, from: stride, to: steps[axis] });
    else {
      from += stride * (count - 1);
      to += steps[axis] * (count - 1);
      axes.unshift({ count, from: -stride, to: -steps[axis] });
    }
  }
  return { from, to, run, axes: axes.sort((a, b) => b.from - a.from) };
}

/** The source bytes from a copy's first to its last. */
export function spanOf({ axes, run }: Pick<Copy, "axes" | "run">): number {
  return axes.reduce((span, { count, from }) => span + from * (count - 1), run);
}

/** Carries out a copy. `source` starts at the copy's first byte. */
export function runCopy({ axes, run, to }: Copy, source: Uint8Array, target: Uint8Array): void {
  const [input, output] = [viewOf(source), viewOf(target)];
  const loop = (depth: number, from: number, to: number): void => {
    const axis = axes[depth] ?? { count: 1, from: 0, to: 0 };
    const isInnermost = depth >= axes.length - 1;
    if (isInnermost && run < SHORT_RUN) {
      copyShortRuns(input, from, output, to, axis, run);
      return;
    }
    for (let turn = 0; turn < axis.count; turn++, from += axis.from, to += axis.to) {
      if (isInnermost) target.set(source.subarray(from, from + run), to);
      else loop(depth + 1, from, to);
    }
  };
  loop(0, 0, to);
}

/** Moves integers, never floats, so that the bits of a NaN stay as they are. */
export function copyShortRuns(
  input: DataView,
  from: number,
  output: DataView,
  to: number,
  axis: Axis,
  run: number,
): void {
  const { count, from: fromStep, to: toStep } = axis;
  if (run === 4 || run === 8) {
    // Most runs are one number. For 4 bytes both moves are the same, which still beats an inner loop.
    for (let turn = count, last = run - 4; turn > 0; turn--, from += fromStep, to += toStep) {
      output.setInt32(to, input.getInt32(from, true), true);
      output.setInt32(to + last, input.getInt32(from + last, true), true);
    }
    return;
  }
  for (let turn = count; turn > 0; turn--, from += fromStep, to += toStep) {
    let at = 0;
    for (; at + 4 <= run; at += 4) output.setInt32(to + at, input.getInt32(from + at, true), true);
    for (; at < run; at++) output.setUint8(to + at, input.getUint8(from + at));
  }
}
