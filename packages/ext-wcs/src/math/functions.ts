/** A polynomial's value. The constant term comes first. */
export function horner(coefficients: readonly number[], x: number): number {
  let total = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) total = total * x + coefficients[i];
  return total;
}

/** Where a function that rises from `low` to `high` reaches `target`; NaN if it does not. */
export function bisect(rising: (x: number) => number, target: number, low: number, high: number): number {
  const slack = 1e-13 * (1 + Math.abs(target));
  if (!(target >= rising(low) - slack && target <= rising(high) + slack)) return Number.NaN;
  let [below, above] = [low, high];
  for (let step = 0; step < 60; step++) {
    const middle = (below + above) / 2;
    if (rising(middle) < target) below = middle;
    else above = middle;
  }
  return (below + above) / 2;
}

/** Rounds to the nearest whole number, and halves to the even one. */
export function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}
