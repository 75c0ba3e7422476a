import { checkOptions } from "@asdf-ts/core";
import type { EvaluateOptions, Evaluator } from "./engine/evaluator.ts";
import type { Coordinates, Result } from "./sky/coordinates.ts";
import type { LoadOptions } from "./transforms/load.ts";

/**
 * A function from one set of coordinates to another, built from a transform node.
 *
 * ```js
 * const transform = await Transform.from(file.tree.model);
 * const [wavelength] = transform.evaluate([pixels], { inputUnits: ["pix"], outputUnits: ["nm"] });
 * ```
 */
export class Transform {
  readonly #evaluator: Evaluator;
  #inverse: Transform | undefined;

  /** @internal */
  constructor(evaluator: Evaluator) {
    this.#evaluator = evaluator;
  }

  /** Reads the node and its arrays. The result needs neither again, so the file may be closed. */
  static async from(node: unknown, options: LoadOptions = {}): Promise<Transform> {
    options = checkOptions("Transform.from", options, ["place"]);
    const { loadTransform } = await import("./transforms/load.ts");
    return new Transform(await loadTransform(node, options));
  }

  get inputs(): number {
    return this.#evaluator.model.inputs;
  }

  get outputs(): number {
    return this.#evaluator.model.outputs;
  }

  /** The stored inverse, or else the one in closed form, if there is either. */
  get inverse(): Transform | undefined {
    const evaluator = this.#inverse ? undefined : this.#evaluator.inverse();
    if (evaluator) this.#inverse = new Transform(evaluator);
    return this.#inverse;
  }

  /** Takes an entry for each input, and gives one for each output: numbers for numbers, and arrays for arrays. */
  evaluate<const T extends Coordinates>(inputs: T, options?: EvaluateOptions): Result<T>[] {
    options = checkOptions("evaluate", options, ["boundingBox", "inputUnits", "outputUnits"]);
    return this.#evaluator.evaluate(inputs, options) as Result<T>[];
  }
}
