type Numbers = ArrayLike<number>;

/** Where `x` lies among points that rise or fall, as an index with a fraction. It goes on past both ends. */
export function locate(points: Numbers, x: number): number {
  const last = points.length - 1;
  if (last === 0) return x - points[0];
  const sign = points[last] < points[0] ? -1 : 1;
  let [low, high] = [0, last];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sign * points[middle] < sign * x) low = middle;
    else high = middle;
  }
  return x === points[low] ? low : low + (x - points[low]) / (points[high] - points[low]);
}

/** Whether the points only rise or only fall. */
export function isMonotonic(points: Float64Array, { strictly }: { strictly: boolean }): boolean {
  const sign = Math.sign(points[points.length - 1] - points[0]);
  return points.every((point, i) => {
    const step = i === 0 ? 1 : sign * (point - points[i - 1]);
    return strictly ? step > 0 : step >= 0;
  });
}

/** Interpolates linearly in an array in C order, at indices with fractions. It goes on past the edges. */
export function interpolate(table: Numbers, shape: Numbers, at: Numbers, axis = 0, start = 0): number {
  if (axis === shape.length) return table[start];
  if (Number.isNaN(at[axis])) return Number.NaN;
  const cell = Math.max(0, Math.min(Math.floor(at[axis]), shape[axis] - 2));
  const fraction = shape[axis] === 1 ? 0 : at[axis] - cell;
  const first = start * shape[axis] + cell;
  // On a point of the grid its neighbour has no say, even if that is NaN.
  if (fraction === 0 || fraction === 1) return interpolate(table, shape, at, axis + 1, first + fraction);
  const low = interpolate(table, shape, at, axis + 1, first);
  return low + fraction * (interpolate(table, shape, at, axis + 1, first + 1) - low);
}

/** A B-spline's value, by de Boor's algorithm. The outer pieces go on past the ends. */
export function spline(knots: Numbers, coefficients: Numbers, degree: number, x: number): number {
  const last = knots.length - degree - 2;
  let span = Math.max(degree, Math.min(Math.floor(locate(knots, x)) || 0, last));
  // A knot belongs to the piece on its right, and repeated knots have no piece between them.
  while (span < last && (knots[span + 1] <= x || knots[span + 1] === knots[span])) span++;
  while (span > degree && knots[span + 1] === knots[span]) span--;
  const values = Array.from({ length: degree + 1 }, (_, j) => coefficients[span - degree + j]);
  for (let level = 1; level <= degree; level++) {
    for (let j = degree; j >= level; j--) {
      const [left, right] = [knots[span - degree + j], knots[span + 1 + j - level]];
      values[j] = values[j - 1] + ((x - left) / (right - left)) * (values[j] - values[j - 1]);
    }
  }
  return Number.isNaN(x) ? x : values[degree];
}

/** For four or more rising points: makes the cubic spline through given values, with not-a-knot ends. */
export function cubicThrough(points: Float64Array): (values: number[]) => (x: number) => number {
  const end = (point: number): number[] => [point, point, point, point];
  const knots = [...end(points[0]), ...points.slice(2, -2), ...end(points[points.length - 1])];
  // Point i lies under the basis functions i - 3 to i + 3 at most, and such a band needs no pivoting.
  const unit = new Float64Array(points.length);
  const band = Array.from(points, (x, i) =>
    Float64Array.from({ length: 7 }, (_, k) => {
      const j = i + k - 3;
      if (!(j in unit)) return 0;
      unit[j] = 1;
      const value = spline(knots, unit, 3, x);
      unit[j] = 0;
      return value;
    }),
  );
  for (const [i, row] of band.entries()) {
    for (let d = Math.min(3, i); d > 0; d--) {
      row[3 - d] /= band[i - d][3];
      for (let k = 1; k <= 3; k++) row[3 - d + k] -= row[3 - d] * band[i - d][3 + k];
    }
  }
  return (values) => {
    const solution = [...values];
    const { length } = solution;
    for (let i = 1; i < length; i++) {
      for (let d = Math.min(3, i); d > 0; d--) solution[i] -= band[i][3 - d] * solution[i - d];
    }
    for (let i = length - 1; i >= 0; i--) {
      for (let d = Math.min(3, length - 1 - i); d > 0; d--) solution[i] -= band[i][3 + d] * solution[i + d];
      solution[i] /= band[i][3];
    }
    return (x) => spline(knots, solution, 3, x);
  };
}
