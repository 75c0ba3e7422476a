import type { Quantity, Unit } from "@asdf-ts/ext-units";
import { points } from "@asdf-ts/kernels";
import type { Matrix } from "../math/matrix.ts";
import { Budget } from "./budget.ts";

/** Fills the outputs from the inputs. All have one length, and none shares memory with another. */
export type Kernel = (inputs: Float64Array[], outputs: Float64Array[]) => void;

/**
 * One coordinate, while a transform is being laid out: a weighted sum of the results of earlier steps.
 * Shifts, scales and rotations only change the weights, so that any number of them in a row is one pass.
 */
export interface Value {
  /** The weight of each register. */
  readonly terms: ReadonlyMap<number, number>;
  readonly offset: number;
  readonly unit?: Unit;
  /** What a plain number is known to be in. It serves a caller who asks for a unit, and no later step. */
  readonly impliedUnit?: Unit;
  /** The physical relations that the next step may use to convert it. */
  readonly equivalencies?: readonly { name: string; scale?: Quantity<number> }[];
}

export interface Step {
  kernel: Kernel;
  reads: number[];
  writes: number[];
  /** Whether the kernel may be a table, or any other function with kinks or steps. */
  isRough?: boolean;
}

export function constant(offset: number): Value {
  return { terms: new Map(), offset };
}

/** `offset` plus the sum of the values times their weights. The result has no unit. */
export function combine(weights: readonly number[], values: readonly Value[], offset = 0): Value {
  const terms = new Map<number, number>();
  let total = offset;
  for (const [index, weight] of weights.entries()) {
    total += weight * values[index].offset;
    for (const [register, own] of values[index].terms) {
      terms.set(register, (terms.get(register) ?? 0) + weight * own);
    }
  }
  return { terms, offset: total };
}

export function scaled(value: Value, factor: number, offset = 0): Value {
  return combine([factor], [value], offset);
}

/** A matrix times the values. An output does not depend on a value that it has a zero for, even if that is NaN. */
export function multiplied(matrix: Matrix, values: readonly Value[], offsets?: readonly number[]): Value[] {
  return matrix.map((row, index) => {
    const used = values.filter((_, column) => row[column] !== 0);
    return combine(
      row.filter((weight) => weight !== 0),
      used,
      offsets?.[index],
    );
  });
}

/** The register that a value is, if it is nothing more. A scale and its reverse count as nothing. */
export function soleRegister({ terms, offset }: Value): number | undefined {
  if (terms.size !== 1 || offset !== 0) return undefined;
  const [[register, weight]] = terms;
  return Math.abs(weight - 1) <= 2 * Number.EPSILON ? register : undefined;
}

/** The steps of a transform, in order. Each writes new registers; those that nothing needs are never run. */
export class Graph {
  readonly steps: Step[] = [];
  /** The vectors that longitudes came from, by register, so that a later rotation can skip the angles. */
  readonly directions = new Map<number, { latitude: number; vector: Value[] }>();
  /** Whether points are being tried out, so that one beyond a table is NaN where it would be an error. */
  readonly isTrial: boolean;
  readonly budget: Budget;
  #registers = 0;
  readonly #sums = new Map<string, number>();

  constructor(isTrial = false, budget = new Budget()) {
    this.budget = budget;
    this.isTrial = isTrial;
  }

  /** A value that is given from outside. */
  input(): Value {
    return { terms: new Map([[this.#registers++, 1]]), offset: 0 };
  }

  apply(kernel: Kernel, values: readonly Value[], outputs: number, isRough = false): Value[] {
    const reads = values.map((value) => this.store(value));
    const writes = Array.from({ length: outputs }, () => this.#registers++);
    this.steps.push({ kernel, reads, writes, isRough });
    return writes.map((register) => ({ terms: new Map([[register, 1]]), offset: 0 }));
  }

  /** Applies a function of one or two numbers. */
  map(formula: (x: number, y: number) => number, first: Value, second = first): Value {
    const kernel: Kernel = ([x, y], [out]) => {
      for (let i = 0; i < out.length; i++) out[i] = formula(x[i], y[i]);
    };
    return this.apply(kernel, [first, second], 1, true)[0];
  }

  /** Applies a function from one point to another. The list that it is given is used again. */
  mapPoints(
    formula: (point: number[]) => ArrayLike<number>,
    values: readonly Value[],
    outputs: number,
  ): Value[] {
    const point = values.map(() => Number.NaN);
    const kernel: Kernel = (from, to) => {
      for (let i = 0; i < to[0].length; i++) {
        for (let axis = 0; axis < from.length; axis++) point[axis] = from[axis][i];
        const result = formula(point);
        for (let axis = 0; axis < outputs; axis++) to[axis][i] = result[axis];
      }
    };
    return this.apply(kernel, values, outputs, true);
  }

  /** The register that holds a value, after a step to add it up if need be. */
  store(value: Value): number {
    const key = `${value.offset} ${[...value.terms]}`;
    const known = soleRegister(value) ?? this.#sums.get(key);
    if (known !== undefined) return known;
    const register = this.#registers++;
    const kernel = sumKernel([...value.terms.values()], value.offset);
    this.steps.push({ kernel, reads: [...value.terms.keys()], writes: [register] });
    this.#sums.set(key, register);
    return register;
  }
}

function sumKernel(weights: number[], offset: number): Kernel {
  const { sumOne, sumTwo, sumThree } = points;
  const [a, b, c] = weights;
  if (weights.length === 1) return (from, to) => sumOne(to[0], offset, a, from[0]);
  if (weights.length === 2) return (from, to) => sumTwo(to[0], offset, a, from[0], b, from[1]);
  if (weights.length === 0) return (_, to) => to[0].fill(offset);
  return (from, to) => {
    const out = to[0];
    sumThree(out, offset, a, from[0], b, from[1], c, from[2]);
    for (let term = 3; term < from.length; term++) sumTwo(out, 0, 1, out, weights[term], from[term]);
  };
}
