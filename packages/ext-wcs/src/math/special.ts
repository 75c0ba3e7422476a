import { bisect } from "./functions.ts";

/** The Bessel function J₁. */
export function besselJ1(x: number): number {
  if (Math.abs(x) > 2000) {
    const phase = Math.abs(x) - 0.75 * Math.PI;
    const [p, q] = [1 + 15 / (128 * x * x), (3 / 8 - 105 / (1024 * x * x)) / Math.abs(x)];
    return Math.sign(x) * Math.sqrt(2 / Math.abs(Math.PI * x)) * (p * Math.cos(phase) - q * Math.sin(phase));
  }
  // Bessel's integral is over a periodic function, for which equal steps converge exponentially.
  const steps = 24 + Math.ceil(Math.abs(x));
  let total = 0;
  for (let step = 0.5; step < steps; step++) {
    const sine = Math.sin((step * Math.PI) / steps);
    total += sine * Math.sin(x * sine);
  }
  return total / steps;
}

/** By Stirling's series, after raising the argument to where that is exact to rounding. */
function logGamma(x: number): number {
  if (x < 20) return logGamma(x + 1) - Math.log(x);
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * x * x)) / (x * x)) / (x * x)) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

/** The median of the gamma distribution of shape `a`. */
export function gammaMedian(a: number): number {
  if (!(a > 0 && a < 1e4)) return Number.NaN;
  const share = (x: number): number => {
    let total = 1;
    for (let k = 1, term = 1; term > 1e-17 * total; k++) {
      term *= x / (a + k);
      total += term;
    }
    return total * Math.exp(a * Math.log(x) - x - logGamma(a + 1));
  };
  return bisect(share, 0.5, 0, a);
}

/**
 * The real part of the Faddeeva function at x + iy, for y ≥ 0: its integral by the trapezoidal rule,
 * with the pole's share added (Matta & Reichel 1971).
 */
export function voigt(x: number, y: number): number {
  const step = 0.5;
  // The nodes are laid so that x falls halfway between two, where neither part is singular.
  const first = (x % step) + step / 2;
  let total = 0;
  for (let k = -15; k <= 15; k++) {
    const t = first + k * step;
    total += Math.exp(-t * t) / ((x - t) ** 2 + y * y);
  }
  const isNear = y < Math.PI / step;
  const pole = (2 * Math.exp(y * y - x * x) * Math.cos(2 * x * y)) / (1 + Math.exp((2 * Math.PI * y) / step));
  return (total * step * y) / Math.PI + (isNear ? pole : 0);
}
