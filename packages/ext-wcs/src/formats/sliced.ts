import { FormatError } from "@asdf-ts/core";
import { constant, scaled, type Value } from "../engine/graph.ts";
import { indices, type Model } from "../engine/model.ts";
import { Program } from "../engine/program.ts";
import { entry, isNumber } from "../nodes/values.ts";
import type { CoordinateSystem, Pipeline } from "../system/system.ts";

/**
 * What astropy's `slicedwcs` makes of a WCS. `slices` go by the array's axes: a number fixes one, and a range
 * shifts it. World axes that no remaining pixel axis bears on are dropped.
 */
export function sliced(whole: CoordinateSystem, slices: unknown): Pipeline {
  const { model: forward } = whole.between(0, whole.last);
  const byAxis = indices(forward.inputs).map((axis) => entry(slices, forward.inputs - 1 - axis));
  const starts = byAxis.map((slice) => Number(isNumber(slice) ? slice : (entry(slice, "start") ?? 0)));
  const kept = indices(forward.inputs).filter((axis) => !isNumber(byAxis[axis]));
  if (
    kept.length === 0 ||
    starts.some((start) => !(start >= 0)) ||
    byAxis.some((one) => (entry(one, "step") ?? 1) !== 1)
  ) {
    throw new FormatError("bad-wcs", "slices must leave an axis, start at 0 or more, and have no step");
  }
  const program = new Program(forward);
  const world = indices(forward.outputs).filter((axis) =>
    program.sourcesOf(axis).some((one) => kept.includes(one)),
  );
  const fixed = program.point(starts);

  const wholePixel = (values: Value[]): Value[] =>
    starts.map((start, axis) => scaled(values[kept.indexOf(axis)] ?? constant(0), 1, start));
  const { box } = forward;
  const intervals = box?.intervals;
  const step: Model = {
    inputs: kept.length,
    outputs: world.length,
    emit: (graph, values) =>
      forward.emit(graph, wholePixel(values)).filter((_, axis) => world.includes(axis)),
    box: box && {
      intervals:
        intervals &&
        kept.map((axis) => [intervals[axis][0] - starts[axis], intervals[axis][1] - starts[axis]]),
      gate: (graph, values, slack) => box.gate(graph, wholePixel(values), slack),
    },
    inverse() {
      const backward = forward.inverse?.();
      const emit: Model["emit"] = (graph, values) => {
        const pixel = backward?.emit(
          graph,
          fixed.map((value, axis) => values[world.indexOf(axis)] ?? constant(value)),
        );
        return kept.map((axis) => scaled(pixel?.[axis] ?? constant(Number.NaN), 1, -starts[axis]));
      };
      return backward && { inputs: world.length, outputs: kept.length, emit };
    },
  };
  const [first, { sky, ...last }] = [whole.pipeline.frames[0], whole.pipeline.frames[whole.last]];
  const [longitude, latitude] = [sky?.longitude, sky?.latitude].map((axis) => world.indexOf(axis ?? -1));
  const frames = [
    { ...first, axes: kept.map((axis) => first.axes[axis]) },
    {
      ...last,
      axes: world.map((axis) => last.axes[axis]),
      ...(longitude >= 0 && latitude >= 0 && { sky: { ...sky, longitude, latitude } }),
    },
  ];
  return {
    frames,
    steps: [step],
    epoch: whole.pipeline.epoch,
    reference: kept.map((axis) => whole.center[axis] - starts[axis]),
  };
}
