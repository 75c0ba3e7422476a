/** The names of the stretches. */
export const STRETCHES = ["linear", "sqrt", "log", "asinh"] as const;

/** How the values between the limits are spread over the colours. */
export type Stretch = (typeof STRETCHES)[number];

/** The constants are astropy's defaults, so that pictures look as its users expect. */
const FUNCTIONS: Record<Stretch, (fraction: number) => number> = {
  linear: (fraction) => fraction,
  sqrt: Math.sqrt,
  log: (fraction) => Math.log1p(1000 * fraction) / Math.log1p(1000),
  asinh: (fraction) => Math.asinh(10 * fraction) / Math.asinh(10),
};

/** A rising function that takes 0 to 0 and 1 to 1. */
export function stretchFunction(stretch: Stretch): (fraction: number) => number {
  return FUNCTIONS[stretch];
}
