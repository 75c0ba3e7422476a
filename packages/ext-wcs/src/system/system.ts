import { isAsdfError, type Tree, UsageError } from "@asdf-ts/core";
import type { Time } from "@asdf-ts/ext-units";
import { simpleBox } from "../engine/box.ts";
import { Evaluator } from "../engine/evaluator.ts";
import { multiplied, type Value } from "../engine/graph.ts";
import { compose, counted, type Interval, indices, type Model, onAxes, translate } from "../engine/model.ts";
import { Program } from "../engine/program.ts";
import { solved } from "../engine/solve.ts";
import { nativeToCelestial, toUnitVector } from "../engine/sphere.ts";
import { inUnit, toUnit, withUnit } from "../engine/units.ts";
import { transpose } from "../math/matrix.ts";
import type { Frame } from "./frame.ts";
import { shiftedNode } from "./gwcs-nodes.ts";
import { SkyView } from "./sky-view.ts";

export interface Pipeline {
  frames: readonly Frame[];
  /** `steps[i]` leads from `frames[i]` to the next. The bounding box is that of the first. */
  steps: readonly Model[];
  /** The image's lengths, x first. */
  size?: readonly number[];
  /** A pixel that is sure to have coordinates, for when the size is not known. */
  reference?: readonly number[];
  /** Whether the steps' inverses are exact, and so need no correcting. */
  isExact?: boolean;
  /** The time from which the world's time axis counts. */
  epoch?: Time;
  /** The gwcs node that says the same. */
  node?: Tree;
}

/** A chain of frames, with the ways between them. */
export class CoordinateSystem {
  readonly pipeline: Pipeline;
  readonly #evaluators = new Map<number, Evaluator>();
  #sky: SkyView | undefined;

  constructor(pipeline: Pipeline) {
    this.pipeline = pipeline;
  }

  get last(): number {
    return this.pipeline.steps.length;
  }

  /** For each pixel axis, the edges of the bounding box or else of the image, if either is known. */
  get extent(): (Interval | undefined)[] {
    const { steps, size } = this.pipeline;
    return indices(steps[0].inputs).map((axis) => {
      const interval = steps[0].box?.intervals?.[axis];
      if (interval?.every(Number.isFinite)) return interval;
      return size?.[axis] ? [-0.5, size[axis] - 0.5] : undefined;
    });
  }

  get center(): number[] {
    const { reference } = this.pipeline;
    return this.extent.map((edges, axis) => (edges ? (edges[0] + edges[1]) / 2 : (reference?.[axis] ?? 0)));
  }

  get sky(): SkyView {
    this.#sky ??= new SkyView({
      frame: this.pipeline.frames[this.last],
      forward: this.between(0, this.last),
      backward: (exact) => this.between(this.last, 0, exact),
      center: this.center,
      extent: this.extent,
    });
    return this.#sky;
  }

  indexOf(name: string): number {
    const names = this.pipeline.frames.map((frame) => frame.name);
    if (names.includes(name)) return names.indexOf(name);
    throw new UsageError(
      "unknown-frame",
      `there is no frame ${JSON.stringify(name)}, only ${names.join(", ")}`,
    );
  }

  between(from: number, to: number, exact = false): Evaluator {
    const key = 2 * (from * (this.last + 1) + to) + Number(exact);
    let evaluator = this.#evaluators.get(key);
    if (!evaluator) {
      const model = from <= to ? this.#forward(from, to) : this.#backward(from, to, exact);
      if (!model) throw this.#noInverse(from, to);
      evaluator = new Evaluator(model);
      this.#evaluators.set(key, evaluator);
    }
    return evaluator;
  }

  /** The system of a window whose first pixel is `origin` of this one. */
  shifted(origin: readonly number[], size?: readonly number[]): CoordinateSystem {
    const { steps, node, reference } = this.pipeline;
    const [first, ...rest] = steps;
    const isShift = Array.isArray(origin) && origin.length <= first.inputs && origin.every(Number.isFinite);
    if (!isShift)
      throw new UsageError("wrong-axis-count", `a shift is up to ${counted(first.inputs, "number")}`);
    if (first.box && !first.box.intervals) {
      throw new UsageError(
        "cannot-shift",
        "a WCS with a bounding box for each order or slit cannot be shifted",
      );
    }
    const offsets = indices(first.inputs).map((axis) => origin[axis] ?? 0);
    const lengths = size && [...size, ...(this.pipeline.size?.slice(size.length) ?? [])];
    const intervals = offsets.map((offset, axis): Interval => {
      const [low, high] = first.box?.intervals?.[axis] ?? [-Infinity, Infinity];
      if (size?.[axis] === undefined) return [low - offset, high - offset];
      const [from, to] = [Math.max(low - offset, -0.5), Math.min(high - offset, size[axis] - 0.5)];
      // A window beside the box keeps the whole box, so that its pixels still have no position.
      return from <= to ? [from, to] : [low - offset, high - offset];
    });
    const usesUnits = steps.some((one) => one.usesUnits);
    // A FITS WCS has no box. Nor is a model of quantities given one, since astropy then fails to evaluate it.
    const box = first.box || (node && size && !usesUnits) ? simpleBox(intervals) : undefined;
    const units = usesUnits ? this.pipeline.frames[0].axes.map(({ unit }) => unit || "pixel") : [];
    const step = { ...compose(inPixels(translate(offsets)), first), box, usesUnits: first.usesUnits };
    return new CoordinateSystem({
      ...this.pipeline,
      steps: [step, ...rest],
      size: lengths,
      reference: reference?.map((value, axis) => value - offsets[axis]),
      node: node && shiftedNode(node, offsets, { box: box?.intervals, size: lengths, units }),
    });
  }

  #forward(from: number, to: number): Model {
    return {
      ...this.#inFrames(this.#chain(from, to), from, to),
      box: from === 0 ? this.pipeline.steps[0].box : undefined,
      inverse: () => (from === to ? this.#forward(from, to) : this.#backward(to, from, false)),
    };
  }

  #backward(from: number, to: number, exact: boolean): Model | undefined {
    const stored = this.#stored(from, to);
    const isEnough = stored && (!exact || this.pipeline.isExact);
    const model = isEnough ? stored : this.#solved(from, to);
    const outputBox = to === 0 ? this.pipeline.steps[0].box : undefined;
    return model && { ...model, outputBox, inverse: () => this.#forward(to, from) };
  }

  #chain(from: number, to: number): Model {
    const { steps } = this.pipeline;
    if (from < to) return compose(...steps.slice(from, to));
    return inPixels(translate(indices(steps[from]?.inputs ?? steps[from - 1].outputs).map(() => 0)));
  }

  #stored(from: number, to: number): Model | undefined {
    const inverse = this.#chain(to, from).inverse?.();
    return inverse && this.#inFrames(inverse, from, to);
  }

  /** Solves for the pixel, since that is what the tolerance is stated in, and goes forward from there. */
  #solved(from: number, to: number): Model | undefined {
    const forward = this.#forward(0, from);
    if (forward.inputs !== forward.outputs) return undefined;
    const { center } = this;
    const chart = chartOf(
      this.pipeline.frames[from],
      new Evaluator(forward).program({ boundingBox: false }).point(center),
    );
    const stored = this.#stored(from, 0);
    const fits = stored?.inputs === forward.outputs && stored.outputs === forward.inputs && canRun(stored);
    const model: Model = {
      inputs: forward.outputs,
      outputs: forward.inputs,
      emit(graph, values) {
        const guess = fits ? { ...stored, emit: () => stored.emit(graph, values) } : undefined;
        return solved(compose(forward, chart), center, guess).emit(graph, chart.emit(graph, values));
      },
    };
    return compose(model, this.#forward(0, to));
  }

  /** Makes a model take and give values in the units of its frames. Only one made of quantities sees those units. */
  #inFrames(model: Model, from: number, to: number): Model {
    const { frames, steps } = this.pipeline;
    const usesUnits = steps.slice(Math.min(from, to), Math.max(from, to)).some((step) => step.usesUnits);
    const [taken, given] = [from, to].map((index) =>
      frames[index].axes.map(({ unit }) => (unit ? toUnit(unit) : undefined)),
    );
    return {
      inputs: model.inputs,
      outputs: model.outputs,
      emit(graph, values) {
        const inputs = values.map((value, axis) =>
          withUnit(
            inUnit(graph, value, taken[axis] ?? value.unit),
            usesUnits ? (taken[axis] ?? value.unit) : undefined,
          ),
        );
        return model.emit(graph, inputs).map((value, axis): Value => {
          const impliedUnit = given[axis] ?? value.unit;
          return { ...inUnit(graph, value, impliedUnit), impliedUnit };
        });
      },
    };
  }

  #noInverse(from: number, to: number): UsageError {
    const [later, earlier] = [from, to].map((index) => this.pipeline.frames[index].name);
    const { inputs, outputs } = this.#chain(0, from);
    const why = `its ${outputs} axes are not as many as the ${inputs} of a pixel, which solving needs`;
    return new UsageError("no-inverse", `there is no way from ${later} back to ${earlier}: ${why}`);
  }
}

/** Whether a model can be laid out. An inverse whose units do not fit cannot, and solving then starts without it. */
function canRun(model: Model): boolean {
  try {
    new Program(model);
    return true;
  } catch (error) {
    if (isAsdfError(error)) return false;
    throw error;
  }
}

/** Lets values keep their units through a model of plain numbers. */
function inPixels(model: Model): Model {
  return {
    ...model,
    emit: (graph, values) =>
      model.emit(graph, values).map((value, axis) => withUnit(value, values[axis].unit)),
    inverse() {
      const inverse = model.inverse?.();
      return inverse && inPixels(inverse);
    },
  };
}

/**
 * Puts a stereographic map around `middle` in the place of a frame's longitude and latitude. Unlike them,
 * it has no seam at 0 degrees and no poles.
 */
function chartOf({ sky, axes }: Frame, middle: number[]): Model {
  if (!sky) return translate(middle.map(() => 0));
  const skyAxes = [sky.longitude, sky.latitude];
  const units = skyAxes.map((axis) => toUnit(axes[axis].unit || "deg"));
  const [longitude, latitude] = skyAxes.map((axis, k) => units[k].to("deg", middle[axis]));
  const emit: Model["emit"] = (graph, values) => {
    const angles = values.map((value, k) => inUnit(graph, withUnit(value, value.unit ?? units[k]), "deg"));
    const [x, y, z] = multiplied(
      transpose(nativeToCelestial(longitude, latitude, 0)),
      toUnitVector(graph, angles),
    );
    return [x, y].map((across) => graph.map((a, up) => a / (1 + up), across, z));
  };
  return onAxes({ inputs: 2, outputs: 2, emit }, skyAxes, middle.length);
}
