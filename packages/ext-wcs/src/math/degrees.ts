/** Radians in a degree. */
export const RADIAN = Math.PI / 180;
/** Degrees in a radian. */
export const DEGREE = 180 / Math.PI;

/** Trigonometry in degrees. Right angles are exact, since the formulas branch on a zero. */
export const sin = (angle: number): number => (angle % 180 === 0 ? 0 : Math.sin(angle * RADIAN));
export const cos = (angle: number): number => (Math.abs(angle % 180) === 90 ? 0 : Math.cos(angle * RADIAN));
export const tan = (angle: number): number => sin(angle) / cos(angle);
export const atan = (ratio: number): number => Math.atan(ratio) * DEGREE;
export const atan2 = (y: number, x: number): number => (x === 0 && y === 0 ? 0 : Math.atan2(y, x) * DEGREE);
export const asin = (sine: number): number => Math.asin(clip(sine, 1)) * DEGREE;
export const acos = (cosine: number): number => Math.acos(clip(cosine, 1)) * DEGREE;

/** Brings back a value that rounding has put just beyond ±limit. One that is farther out becomes NaN. */
export function clip(value: number, limit: number): number {
  if (Math.abs(value) <= limit) return value;
  return Math.abs(value) <= limit * (1 + 1e-12) ? Math.sign(value) * limit : Number.NaN;
}

/** The same angle, from 0 up to but not including 360. */
export function wrap360(angle: number): number {
  const rest = angle % 360;
  return rest < 0 ? (rest + 360) % 360 : rest;
}

/** The same angle, from -180 to 180. */
export function wrap180(angle: number): number {
  return Math.abs(angle) <= 180 ? angle : wrap360(angle + 180) - 180;
}
