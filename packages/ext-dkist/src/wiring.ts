import type { TransformDefinition, TransformFactory } from "@asdf-ts/ext-wcs";
import { flatIndex, nearest, range } from "./indices.ts";

/** A mapping of axes with another for the way back. */
export const asymmetricMapping: TransformFactory = async (node, ctx) => {
  const read = async (way: string): Promise<TransformDefinition> => {
    const { data } = await ctx.array(`${way}_mapping`, { shape: [null] });
    return ctx.remap([...data], node[`${way}_n_inputs`] ?? undefined);
  };
  return { ...(await read("forward")), inverse: await read("backward") };
};

/** Two transforms side by side, where the last inputs of the left are also the first of the right. */
export const coupled: TransformFactory = async (_, ctx) => {
  const [left, right, ...more] = await ctx.transforms("forward");
  const shared = ctx.number("shared_inputs", { fallback: 1 });
  if (!right || more.length > 0 || !(shared >= 1 && shared <= Math.min(left.inputs, right.inputs))) {
    throw ctx.error(`it needs two transforms that can share ${shared} inputs`);
  }
  const sharing = (first: TransformDefinition, second: TransformDefinition): TransformDefinition => {
    const start = first.inputs - shared;
    const mapping = [...range(0, first.inputs), ...range(start, start + second.inputs)];
    return ctx.compose(ctx.remap(mapping), ctx.concatenate(first, second));
  };
  const [leftBack, rightBack] = [left.inverse, right.inverse];
  if (!leftBack || !rightBack || leftBack.inputs !== left.outputs + shared)
    return { ...sharing(left, right), inverse: undefined };
  // The right's inverse recovers the shared inputs, which the left's inverse then needs.
  const inverse = ctx.compose(
    ctx.concatenate(ctx.remap(range(0, left.outputs)), rightBack),
    sharing(leftBack, ctx.remap(range(0, rightBack.outputs))),
  );
  return { ...sharing(left, right), inverse };
};

/** From indices into an array to the index into its flattened form. The fastest axis keeps its fraction. */
export const ravel: TransformFactory = async (_, ctx) => {
  const given = [...(await ctx.array("array_shape", { shape: [null] })).data];
  if (given.length < 2 || !given.every((length) => length >= 1))
    throw ctx.error("array_shape must be two or more lengths");
  const isC = ctx.choice("order", ["C", "F"], "C") === "C";
  const inCOrder = <T>(axes: T[]): T[] => (isC ? axes : axes.toReversed());
  const shape = inCOrder(given);
  const last = shape.length - 1;
  const size = shape.reduce((total, length) => total * length);
  const pixels = shape.map(() => "pix");
  return {
    inputs: shape.length,
    outputs: 1,
    inputUnits: pixels,
    outputUnits: ["pix"],
    evaluate(inputs, [flat]) {
      const axes = inCOrder(inputs);
      for (let i = 0; i < flat.length; i++) {
        const whole = axes.map((values, axis) => Math.min(nearest(values[i]), shape[axis] - 1));
        flat[i] = flatIndex(whole, shape) + axes[last][i] - whole[last];
      }
    },
    inverse: {
      inputs: 1,
      outputs: shape.length,
      inputUnits: ["pix"],
      outputUnits: pixels,
      evaluate([flat], outputs) {
        const axes = inCOrder(outputs);
        for (let i = 0; i < flat.length; i++) {
          let rest = flat[i] > -1 && flat[i] < size ? flat[i] : Number.NaN;
          for (let axis = last; axis >= 0; axis--) {
            axes[axis][i] = rest % shape[axis];
            rest = Math.trunc(rest / shape[axis]);
          }
        }
      },
    },
  };
};
