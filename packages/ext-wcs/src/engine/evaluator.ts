import { UsageError } from "@asdf-ts/core";
import type { UnitLike } from "@asdf-ts/ext-units";
import { type Coordinates, pointCount } from "../sky/coordinates.ts";
import { boxed } from "./box.ts";
import { counted, indices, type Model } from "./model.ts";
import { Program } from "./program.ts";

export interface EvaluateOptions {
  /** Whether a point outside the bounding box gives NaN. By default it does. */
  boundingBox?: boolean;
  /** The unit of each input. One with none, or null, is taken to be in the unit that the transform expects. */
  inputUnits?: readonly (UnitLike | null)[];
  /** The unit to give each output in. One with none, or null, stays as the transform makes it. */
  outputUnits?: readonly (UnitLike | null)[];
}

/** Runs a model on a caller's points, laying it out once for each set of options. */
export class Evaluator {
  readonly model: Model;
  readonly #programs = new Map<boolean | string, Program>();

  constructor(model: Model) {
    this.model = model;
  }

  inverse(): Evaluator | undefined {
    const inverse = this.model.inverse?.();
    return inverse && new Evaluator(inverse);
  }

  evaluate(inputs: Coordinates, options: EvaluateOptions = {}): number[] | Float64Array[] {
    const count = pointCount(inputs, this.model.inputs);
    const program = this.program(options);
    if (count === undefined) return program.point(inputs as number[]);
    const outputs = indices(this.model.outputs).map(() => new Float64Array(count));
    program.run(inputs, outputs);
    return outputs;
  }

  program({ boundingBox = true, inputUnits, outputUnits }: EvaluateOptions): Program {
    const key =
      inputUnits || outputUnits ? JSON.stringify([boundingBox, inputUnits, outputUnits]) : boundingBox;
    let program = this.#programs.get(key);
    if (!program) {
      checkUnitCount(inputUnits, this.model.inputs, "input");
      checkUnitCount(outputUnits, this.model.outputs, "output");
      program = new Program(boundingBox ? boxed(this.model) : this.model, { inputUnits, outputUnits });
      this.#programs.set(key, program);
    }
    return program;
  }
}

function checkUnitCount(units: unknown, count: number, noun: string): void {
  if (units == null || (Array.isArray(units) && units.length === count)) return;
  throw new UsageError(
    "wrong-axis-count",
    `${noun}Units must list a unit or null for ${counted(count, noun)}`,
  );
}
