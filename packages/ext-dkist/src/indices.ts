export function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, index) => start + index);
}

/** The nearest whole number. Halves go to the even one, as in NumPy. */
export function nearest(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

/** The place of an element in a flat array in C order; NaN if there is no such element. */
export function flatIndex(indices: number[], shape: number[]): number {
  const isInside = indices.every((index, axis) => index >= 0 && index < shape[axis]);
  return isInside ? indices.reduce((flat, index, axis) => flat * shape[axis] + index, 0) : Number.NaN;
}
