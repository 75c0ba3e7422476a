import { FormatError } from "@asdf-ts/core";
import { invert, type Matrix, times, transpose } from "../math/matrix.ts";
import { tooLarge } from "./budget.ts";
import { type Kernel, multiplied } from "./graph.ts";
import { indices, type Model } from "./model.ts";
import { Program } from "./program.ts";

/** A point is solved when its correction, in pixels, falls below this. */
const SOLVED = 1e-6;
/** Where rounding leaves nothing more to gain, this will do. */
const GOOD_ENOUGH = 1e-5;
const SHARED_STEPS = 10;
const NEWTON_STEPS = 40;
/** The step, in pixels, over which slopes are measured. */
const NUDGE = 1e-3;
/** Each of Newton's steps takes time with the cube of the number of axes. */
const MAX_SOLVED_AXES = 16;

/**
 * The numerical inverse of a model that takes pixels and has as many outputs as inputs. A point that does
 * not converge is NaN. `center` is a pixel in the midst of those that matter, and `guess` a rough inverse.
 */
export function solved(model: Model, center: readonly number[], guess?: Model): Model {
  return {
    inputs: model.outputs,
    outputs: model.inputs,
    inverse: () => model,
    emit(graph, values) {
      if (center.length > MAX_SOLVED_AXES)
        throw tooLarge(`has more than ${MAX_SOLVED_AXES} axes to solve for`);
      const program = new Program(model, { isTrial: true });
      const middle = program.point(center);
      const back = inverseSlopes(program, center, middle);
      if (!back) {
        const reason = `no inverse is stored, and none can be found: the slopes at [${center}] are singular`;
        throw new FormatError("singular-matrix", reason);
      }
      // With its slopes at the centre undone, the model is nearly the identity, and errors are in pixels.
      const offsets = times(back, middle).map((moved, axis) => center[axis] - moved);
      const level = new Program(
        { ...model, emit: (inner, pixel) => multiplied(back, model.emit(inner, pixel), offsets) },
        { isTrial: true },
      );
      const targets = multiplied(back, values, offsets);
      const starts = guess ? guess.emit(graph, values) : targets;
      return graph.apply(solverKernel(level, center), [...targets, ...starts], center.length);
    },
  };
}

function solverKernel(level: Program, center: readonly number[]): Kernel {
  let reached: Float64Array[] = [];
  let errors = new Float64Array(0);
  return (from, pixels) => {
    const count = pixels[0].length;
    if (errors.length !== count) {
      reached = pixels.map(() => new Float64Array(count));
      errors = new Float64Array(count);
    }
    for (let axis = 0; axis < pixels.length; axis++) pixels[axis].set(from[pixels.length + axis]);
    // Mild distortion gives way to plain iteration, which takes whole runs and needs no slopes.
    for (let step = 0; step < SHARED_STEPS; step++) {
      level.run(pixels, reached);
      errors.fill(0);
      for (let axis = 0; axis < pixels.length; axis++)
        correct(pixels[axis], from[axis], reached[axis], errors);
      if (!exceeds(errors, SOLVED)) break;
    }
    for (let i = 0; i < count; i++) {
      if (errors[i] <= SOLVED) continue;
      const target = pixels.map((_, axis) => from[axis][i]);
      const start = pixels.map((_, axis) => from[pixels.length + axis][i]);
      const found = newton(level, target, start) ?? newton(level, target, center);
      for (let axis = 0; axis < pixels.length; axis++) pixels[axis][i] = found?.[axis] ?? Number.NaN;
    }
  };
}

function exceeds(errors: Float64Array, bound: number): boolean {
  for (let i = 0; i < errors.length; i++) if (errors[i] > bound) return true;
  return false;
}

function correct(
  pixel: Float64Array,
  target: Float64Array,
  reached: Float64Array,
  errors: Float64Array,
): void {
  for (let i = 0; i < pixel.length; i++) {
    const miss = target[i] - reached[i];
    pixel[i] += miss;
    errors[i] += Math.abs(miss);
  }
}

/** Newton's method for one point, with each step shortened until it comes closer. */
function newton(level: Program, target: number[], start: readonly number[]): number[] | undefined {
  const distance = (point: number[]): number =>
    Math.hypot(...point.map((value, axis) => target[axis] - value));
  let pixel = [...start];
  let reached = level.point(pixel);
  for (let step = 0; step < NEWTON_STEPS && Number.isFinite(distance(reached)); step++) {
    const back = inverseSlopes(level, pixel, reached);
    if (!back) return undefined;
    const move = times(
      back,
      target.map((value, axis) => value - reached[axis]),
    );
    const along = (share: number): number[] => pixel.map((value, axis) => value + share * move[axis]);
    if (Math.hypot(...move) <= SOLVED) return along(1);
    let share = 1;
    while (share > 1e-3 && !(distance(level.point(along(share))) < distance(reached))) share /= 2;
    if (share <= 1e-3) return Math.hypot(...move) <= GOOD_ENOUGH ? pixel : undefined;
    pixel = along(share);
    reached = level.point(pixel);
  }
  return undefined;
}

function inverseSlopes(program: Program, pixel: readonly number[], reached: number[]): Matrix | undefined {
  const slopesAlong = (axis: number, nudge: number): number[] =>
    program.point(pixel.with(axis, pixel[axis] + nudge)).map((value, k) => (value - reached[k]) / nudge);
  const columns = indices(pixel.length).map((axis) => {
    const ahead = slopesAlong(axis, NUDGE);
    return ahead.some(Number.isNaN) ? slopesAlong(axis, -NUDGE) : ahead;
  });
  return invert(transpose(columns));
}
