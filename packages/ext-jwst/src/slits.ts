import type { Tree } from "@asdf-ts/core";
import type { TransformContext, TransformDefinition, TransformFactory } from "@asdf-ts/ext-wcs";
import { pointwise } from "./pointwise.ts";

/** In a slit's record: where its number stands, and what stands there if it has none. */
const SLIT_ID = 19;
const NO_ID = -9999;

/** What picks a slit: its number, or else its name. */
function slitNumber(slit: unknown): number {
  if (!Array.isArray(slit)) return Number(slit);
  return Number((slit[SLIT_ID] ?? NO_ID) === NO_ID ? slit[0] : slit[SLIT_ID]);
}

/** A transform whose first input picks one of the node's models. Its inverse does the same. */
async function chosenBy(labels: unknown, ctx: TransformContext): Promise<TransformDefinition> {
  const models = await ctx.transforms("models");
  if (!Array.isArray(labels) || labels.length !== models.length)
    throw ctx.error("it must have one model for each slit or order");
  if (labels.map(slitNumber).every(Number.isNaN))
    throw ctx.error("its slits have only names, and an input must be a number");
  const choice = (parts: TransformDefinition[]): TransformDefinition =>
    ctx.select(new Map(parts.map((part, k) => [slitNumber(labels[k]), part])));
  const inverses = models.map((model) => model.inverse);
  const isReversible = inverses.every((inverse) => inverse !== undefined);
  return { ...choice(models), inverse: isReversible ? choice(inverses) : undefined };
}

/** Takes the slit first, and gives it back first. */
async function perSlit(node: Tree, ctx: TransformContext): Promise<TransformDefinition> {
  const passingSlit = (choice: TransformDefinition): TransformDefinition => {
    const axes = Array.from({ length: choice.inputs }, (_, axis) => axis);
    return ctx.compose(ctx.remap([0, ...axes]), ctx.concatenate(ctx.remap([0]), choice));
  };
  const choice = await chosenBy(node.slits, ctx);
  return { ...passingSlit(choice), inverse: choice.inverse && passingSlit(choice.inverse) };
}

const soss: TransformFactory = async (node, ctx) => ({
  ...ctx.compose(ctx.remap([2, 0, 1]), await chosenBy(node.spectral_orders, ctx)),
  inverse: undefined,
});

/** Transforms that pick a slit, a slice or an order. */
export const family: Record<string, TransformFactory> = {
  gwa_to_slit: perSlit,
  slit_to_gwa: perSlit,
  msa_to_slit: async (node, ctx) => ctx.compose(ctx.remap([2, 0, 1]), await perSlit(node, ctx)),
  async slit_to_msa(node, ctx) {
    // At first the slit was not passed on.
    const dropsSlit = node.outputs ? node.outputs.length === 2 : /-(0\.7|1\.0)\.\d+$/.test(ctx.tag);
    if (dropsSlit) return { ...(await chosenBy(node.slits, ctx)), inverse: undefined };
    return ctx.compose(await perSlit(node, ctx), ctx.remap([1, 2, 0]));
  },
  niriss_soss: soss,
  "niriss-soss": soss,
  miri_ab2slice(_, ctx) {
    const [zero, width, channel] = ["beta_zero", "beta_del", "channel"].map((key) => ctx.number(key));
    return pointwise(1, 1, ([beta]) => [Math.round(100 * channel + (beta - zero) / width + 1)]);
  },
  logical(_, ctx) {
    const [limit, value] = [ctx.number("compareto"), ctx.number("value")];
    const condition = ctx.choice("condition", ["GT", "LT", "EQ", "NE"]);
    const holds = (x: number): boolean =>
      ({ GT: x > limit, LT: x < limit, EQ: x === limit, NE: x !== limit })[condition];
    return pointwise(1, 1, ([x]) => [!Number.isNaN(x) && holds(x) ? value : x]);
  },
};
