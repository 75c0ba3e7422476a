import type { Tree } from "@asdf-ts/core";
import type { TransformContext, TransformDefinition, TransformFactory } from "@asdf-ts/ext-wcs";
import { valuesOf } from "./pointwise.ts";

// A grism spreads a source at (x0, y0) along a trace. The offsets dx and dy and the wavelength are each a
// function of a parameter t, which goes from 0 to 1 along it.

type Run = Float64Array;
type Curve = (t: Run) => Run;

interface Trace {
  /** Whether it depends on where the source is. */
  varies: boolean;
  at(x0: Run, y0: Run): Curve;
}

interface Order {
  wavelength: Trace;
  dx: Trace;
  dy: Trace;
}

/** A function of t alone, or a list with the coefficient of each power of t as a function of the source's place. */
async function readTrace(node: Tree, key: string, order: number, ctx: TransformContext): Promise<Trace> {
  const entry = node[key]?.[order];
  const parts = Array.isArray(entry) ? await ctx.transforms([key, order]) : [await ctx.transform(entry)];
  const varies = parts.length > 1 || parts[0].inputs === 2;
  if (parts.some(({ inputs, outputs }) => inputs !== (varies ? 2 : 1) || outputs !== 1)) {
    throw ctx.error(`${key} must hold one function of t, or a list of functions of x and y`);
  }
  const at = (x0: Run, y0: Run): Curve => {
    if (!varies) return (t) => valuesOf(parts[0], t);
    const coefficients = parts.map((part) => valuesOf(part, x0, y0));
    return (t) => t.map((value, i) => coefficients.reduceRight((sum, one) => sum * value + one[i], 0));
  };
  return { varies, at };
}

/** The t at which a curve has each value, by the secant method. */
function solve(curve: Curve, targets: Run): Run {
  let [before, t] = [0, 1].map((start) => targets.map(() => start));
  let [earlier, reached] = [curve(before), curve(t)];
  const isSettled = (i: number): boolean => Math.abs(t[i] - before[i]) < 1e-12;
  for (let step = 0; step < 12; step++) {
    const next = t.map((now, i) =>
      isSettled(i) ? now : now + ((targets[i] - reached[i]) * (now - before[i])) / (reached[i] - earlier[i]),
    );
    [before, t, earlier, reached] = [t, next, reached, curve(next)];
  }
  return t.map((value, i) => (isSettled(i) ? value : Number.NaN));
}

/** As the pipeline finds t for NIRCam: between 40 samples of the trace, and at its nearer end beyond them. */
function lookUp(curve: Curve, targets: Run): Run {
  const last = 39;
  const samples = Array.from({ length: last + 1 }, (_, k) => curve(targets.map(() => k / last)));
  return targets.map((target, i) => {
    const sign = Math.sign(samples[last][i] - samples[0][i]);
    const above = samples.findIndex(
      (sample, k) => k > 0 && (k === last || sign * sample[i] >= sign * target),
    );
    const share = (target - samples[above - 1][i]) / (samples[above][i] - samples[above - 1][i]);
    return (above - 1 + Math.max(0, Math.min(share, 1))) / last;
  });
}

/** The offsets along x and y, turned by the filter wheel's angle. */
function offsets({ dx, dy }: Order, degrees: number, x0: Run, y0: Run): Curve[] {
  const [alongX, alongY] = [dx.at(x0, y0), dy.at(x0, y0)];
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
  const mixed =
    (ofX: number, ofY: number): Curve =>
    (t) => {
      const ys = alongY(t);
      return alongX(t).map((x, i) => ofX * x + ofY * ys[i]);
    };
  return [mixed(cos, -sin), mixed(sin, cos)];
}

function fill(outputs: Run[], results: Run[]): void {
  for (const [axis, output] of outputs.entries()) output.set(results[axis]);
}

/** From a source, a wavelength and an order to the pixel that they fall on. */
function backward(order: Order, theta: number, isNircam: boolean): TransformDefinition {
  return {
    inputs: 4,
    outputs: 5,
    evaluate([x0, y0, wavelength, number], outputs) {
      // The other instruments store the inverse here: t as a function of the wavelength.
      const stored = order.wavelength.at(x0, y0);
      const t = isNircam ? lookUp(stored, wavelength) : stored(wavelength);
      const [dx, dy] = offsets(order, theta, x0, y0).map((curve) => curve(t));
      fill(outputs, [x0.map((x, i) => x + dx[i]), y0.map((y, i) => y + dy[i]), x0, y0, number]);
    },
  };
}

/** From a pixel, a source and an order to the wavelength. The light is spread along `axis`. */
function forward(order: Order, theta: number, isNircam: boolean, axis: number): TransformDefinition {
  const find = isNircam && [order.dx, order.dy][axis].varies ? lookUp : solve;
  return {
    inputs: 5,
    outputs: 4,
    evaluate(inputs, outputs) {
      const [, , x0, y0, number] = inputs;
      const distance = inputs[axis].map((value, i) => value - inputs[axis + 2][i]);
      const t = find(offsets(order, theta, x0, y0)[axis], distance);
      fill(outputs, [x0, y0, order.wavelength.at(x0, y0)(t), number]);
    },
  };
}

const dispersion: TransformFactory = async (node, ctx) => {
  const type = String(node.model_type ?? node.class_name);
  if (!/Forward|Backward/.test(type))
    throw ctx.error(`model_type must name a forward or backward dispersion, not ${type}`);
  const [theta, isNircam] = [ctx.number("theta", { unit: "deg", fallback: 0 }), type.startsWith("NIRCAM")];
  const { data: numbers } = await ctx.array("orders", { shape: [null] });
  const cases = new Map<number, TransformDefinition>();
  for (const [k, number] of numbers.entries()) {
    const order = {
      wavelength: await readTrace(node, "lmodels", k, ctx),
      dx: await readTrace(node, "xmodels", k, ctx),
      dy: await readTrace(node, "ymodels", k, ctx),
    };
    const axis = type.includes("Row") ? 0 : 1;
    cases.set(
      number,
      type.includes("Backward") ? backward(order, theta, isNircam) : forward(order, theta, isNircam, axis),
    );
  }
  const choice = ctx.select(cases);
  const axes = Array.from({ length: choice.inputs - 1 }, (_, axis) => axis);
  return ctx.compose(ctx.remap([axes.length - 1, ...axes]), choice);
};

export const family: Record<string, TransformFactory> = {
  nircam_grism_dispersion: dispersion,
  niriss_grism_dispersion: dispersion,
  miri_wfss_dispersion: dispersion,
};
