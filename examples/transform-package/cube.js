/** A transform of one input, from its formula. */
const each = (formula) => ({ inputs: 1, outputs: 1, evaluate: ([x], [y]) => y.set(x.map(formula)) });

/** @type {import("asdf-ts").TransformFactory} */
export default (_node, ctx) => {
  const factor = ctx.number("factor", { fallback: 1 });
  if (factor === 0) throw ctx.error("factor must not be 0");
  return { ...each((x) => factor * x ** 3), inverse: each((y) => Math.cbrt(y / factor)) };
};
