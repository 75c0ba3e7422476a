import { UsageError } from "@asdf-ts/core";
import type { Unit, UnitLike } from "@asdf-ts/ext-units";
import { RUN, withRuns } from "@asdf-ts/kernels";
import type { Budget } from "./budget.ts";
import { Graph, type Kernel, type Step, type Value } from "./graph.ts";
import { indices, type Model } from "./model.ts";
import { inUnit, withUnit } from "./units.ts";

export type Units = readonly (UnitLike | null | undefined)[];

export interface ProgramOptions {
  inputUnits?: Units;
  outputUnits?: Units;
  isTrial?: boolean;
  budget?: Budget;
}

/** A model laid out as a straight list of steps over a few short buffers. */
export class Program {
  readonly outputUnits: (Unit | undefined)[];
  readonly #steps: Step[];
  readonly #inputs: number[];
  readonly #outputs: number[];
  /** The buffer of each register. Registers that are never in use together share one. */
  readonly #slots = new Map<number, number>();
  #buffers: Float64Array[] = [];
  #bound: Binding | undefined;
  /** The same over the memory of the vector kernels, at the place that was last lent. */
  #vectorBound: (Binding & { place: number }) | undefined;

  constructor(model: Model, { inputUnits, outputUnits, isTrial, budget }: ProgramOptions = {}) {
    const graph = new Graph(isTrial, budget);
    const inputs = indices(model.inputs).map((axis) => withUnit(graph.input(), inputUnits?.[axis]));
    const outputs = model
      .emit(graph, inputs)
      .map((value, axis) => delivered(graph, value, outputUnits?.[axis]));
    this.outputUnits = outputs.map(({ unit }) => unit);
    this.#inputs = inputs.map((value) => graph.store(value));
    this.#outputs = outputs.map((value) => graph.store(value));
    this.#steps = neededFor(this.#outputs, graph.steps);
    this.#shareBuffers();
  }

  /** Whether every step is smooth, so that a coarse grid of points shows all that the model does. */
  get isSmooth(): boolean {
    return !this.#steps.some(({ isRough }) => isRough);
  }

  /** The inputs that an output depends on. */
  sourcesOf(output: number): number[] {
    const register = this.#outputs[output];
    const read = new Set([register, ...neededFor([register], this.#steps).flatMap(({ reads }) => reads)]);
    return indices(this.#inputs.length).filter((axis) => read.has(this.#inputs[axis]));
  }

  point(coordinates: ArrayLike<number>): number[] {
    const bound = this.#bind(1);
    for (let axis = 0; axis < bound.inputs.length; axis++) bound.inputs[axis][0] = coordinates[axis];
    execute(bound);
    return bound.outputs.map((output) => output[0]);
  }

  /** Fills `outputs`. An input that is a number holds for every point. */
  run(inputs: readonly (number | ArrayLike<number>)[], outputs: readonly Float64Array[]): void {
    const count = outputs[0].length;
    const runAll = (bind: (length: number) => Binding): void => {
      for (let start = 0; start < count; start += RUN) {
        const bound = bind(Math.min(RUN, count - start));
        for (let axis = 0; axis < inputs.length; axis++) load(bound.inputs[axis], inputs[axis], start);
        execute(bound);
        for (let axis = 0; axis < outputs.length; axis++) outputs[axis].set(bound.outputs[axis], start);
      }
    };
    const isDone =
      count >= RUN &&
      withRuns(this.#buffers.length, (place, runAt) =>
        runAll((length) => {
          if (this.#vectorBound?.place !== place || this.#vectorBound.length !== length)
            this.#vectorBound = { place, ...this.#bindTo(indices(this.#buffers.length).map(runAt), length) };
          return this.#vectorBound;
        }),
      );
    if (!isDone) runAll((length) => this.#bind(length));
  }

  #shareBuffers(): void {
    const lastUse = new Map<number, Step | undefined>();
    for (const step of this.#steps) {
      for (const register of [...step.reads, ...step.writes]) lastUse.set(register, step);
    }
    for (const register of this.#outputs) lastUse.delete(register);
    const free: number[] = [];
    const place = (register: number): void => {
      this.#slots.set(register, free.pop() ?? this.#buffers.push(new Float64Array(0)) - 1);
    };
    this.#inputs.forEach(place);
    for (const step of this.#steps) {
      step.writes.forEach(place);
      for (const register of new Set([...step.reads, ...step.writes])) {
        if (lastUse.get(register) === step) free.push(this.#slots.get(register) as number);
      }
    }
  }

  #bind(length: number): Binding {
    if (this.#bound?.length === length) return this.#bound;
    if (this.#buffers[0].length < length) this.#buffers = this.#buffers.map(() => new Float64Array(length));
    this.#bound = this.#bindTo(this.#buffers, length);
    return this.#bound;
  }

  #bindTo(buffers: Float64Array[], length: number): Binding {
    const views = buffers.map((buffer) => buffer.subarray(0, length));
    const viewsOf = (registers: number[]): Float64Array[] =>
      registers.map((register) => views[this.#slots.get(register) as number]);
    return {
      length,
      inputs: viewsOf(this.#inputs),
      outputs: viewsOf(this.#outputs),
      calls: this.#steps.map(({ kernel, reads, writes }) => ({
        kernel,
        from: viewsOf(reads),
        to: viewsOf(writes),
      })),
    };
  }
}

/** A program's steps with their buffers, for runs of one length. */
interface Binding {
  length: number;
  inputs: Float64Array[];
  outputs: Float64Array[];
  calls: { kernel: Kernel; from: Float64Array[]; to: Float64Array[] }[];
}

function execute({ calls }: Binding): void {
  for (const { kernel, from, to } of calls) kernel(from, to);
}

function load(buffer: Float64Array, input: number | ArrayLike<number>, start: number): void {
  if (typeof input === "number") buffer.fill(input);
  else if (input instanceof Float64Array) buffer.set(input.subarray(start, start + buffer.length));
  else for (let i = 0; i < buffer.length; i++) buffer[i] = Number(input[start + i] ?? Number.NaN);
}

function neededFor(registers: number[], steps: Step[]): Step[] {
  const wanted = new Set(registers);
  const needed: Step[] = [];
  for (const step of steps.toReversed()) {
    if (!step.writes.some((register) => wanted.has(register))) continue;
    for (const register of step.reads) wanted.add(register);
    needed.push(step);
  }
  return needed.reverse();
}

function delivered(graph: Graph, value: Value, unit: UnitLike | null | undefined): Value {
  if (unit == null) return value;
  const own = value.unit ?? value.impliedUnit;
  if (!own && !["", "pix", "pixel"].includes(String(unit))) {
    throw new UsageError("incompatible-units", `an output has no unit, and so cannot be given in "${unit}"`);
  }
  return withUnit(inUnit(graph, withUnit(value, own), unit), unit);
}
