// Arithmetic on runs of points. Each function hands over to its twin in assembly/points.ts if its runs came from
// `withRuns`. The twins give the same bits, so a point's result does not depend on how many come with it.

import { A0, A1, A2, A3, A4, A5, A6, A7, A8, A9, A10, DEGREE, RADIAN } from "./constants.ts";
import { MAX_TABLE_LENGTH, vectorsFor } from "./point-memory.ts";

type Run = Float64Array;

export function sumOne(out: Run, offset: number, a: number, x: Run): void {
  const vectors = vectorsFor(out);
  if (vectors) vectors.run.sumOne(out.byteLength, out.byteOffset, offset, a, x.byteOffset);
  else for (let i = 0; i < out.length; i++) out[i] = a * x[i] + offset;
}

export function sumTwo(out: Run, offset: number, a: number, x: Run, b: number, y: Run): void {
  const vectors = vectorsFor(out);
  if (vectors) vectors.run.sumTwo(out.byteLength, out.byteOffset, offset, a, x.byteOffset, b, y.byteOffset);
  else for (let i = 0; i < out.length; i++) out[i] = a * x[i] + b * y[i] + offset;
}

export function sumThree(
  out: Run,
  offset: number,
  a: number,
  x: Run,
  b: number,
  y: Run,
  c: number,
  z: Run,
): void {
  const vectors = vectorsFor(out);
  if (vectors)
    vectors.run.sumThree(
      out.byteLength,
      out.byteOffset,
      offset,
      a,
      x.byteOffset,
      b,
      y.byteOffset,
      c,
      z.byteOffset,
    );
  else for (let i = 0; i < out.length; i++) out[i] = a * x[i] + b * y[i] + c * z[i] + offset;
}

/** What `polynomial` takes, for the sum of `coefficients[i][j] * x**i * y**j`. */
export function polynomialTable(coefficients: readonly (readonly number[])[]): Float64Array {
  const rows = coefficients.map((row) => row.slice(0, row.findLastIndex((value) => value !== 0) + 1));
  return Float64Array.from(
    rows.reverse().flatMap((row) => (row.length > 0 ? [row.length, ...row.reverse()] : [1, 0])),
  );
}

/** Each step of Horner's rule waits for the one before, so four points side by side cost little more than one. */
export function polynomial(out: Run, table: Float64Array, xs: Run, ys: Run): void {
  const vectors = table.length <= MAX_TABLE_LENGTH ? vectorsFor(out) : undefined;
  if (vectors) {
    vectors.table.set(table);
    vectors.run.polynomial(out.byteLength, out.byteOffset, 0, table.byteLength, xs.byteOffset, ys.byteOffset);
    return;
  }
  const last = out.length - 1;
  for (let a = 0; a <= last; a += 4) {
    const b = Math.min(a + 1, last);
    const c = Math.min(a + 2, last);
    const d = Math.min(a + 3, last);
    const ya = ys[a];
    const yb = ys[b];
    const yc = ys[c];
    const yd = ys[d];
    let totalA = 0;
    let totalB = 0;
    let totalC = 0;
    let totalD = 0;
    for (let term = 0; term < table.length; ) {
      const end = term + 1 + (table[term] | 0);
      let rowA = table[term + 1];
      let rowB = rowA;
      let rowC = rowA;
      let rowD = rowA;
      for (term += 2; term < end; term++) {
        const coefficient = table[term];
        rowA = rowA * ya + coefficient;
        rowB = rowB * yb + coefficient;
        rowC = rowC * yc + coefficient;
        rowD = rowD * yd + coefficient;
      }
      totalA = totalA * xs[a] + rowA;
      totalB = totalB * xs[b] + rowB;
      totalC = totalC * xs[c] + rowC;
      totalD = totalD * xs[d] + rowD;
    }
    out[a] = totalA;
    out[b] = totalB;
    out[c] = totalC;
    out[d] = totalD;
  }
}

/** In degrees. The ratio is first brought within 22.5 degrees of 0, 45 or 90. */
function arcTangent(ratio: number): number {
  const size = Math.abs(ratio);
  const base = size > 2.414213562373095 ? 90 : size > 0.41421356237309503 ? 45 : 0;
  const u = base === 90 ? -1 / size : base === 45 ? (size - 1) / (size + 1) : size;
  const q = u * u;
  const qq = q * q;
  const even = ((((A10 * qq + A8) * qq + A6) * qq + A4) * qq + A2) * qq + A0;
  const odd = (((A9 * qq + A7) * qq + A5) * qq + A3) * qq + A1;
  const angle = (u * q * (odd * q + even) + u) * DEGREE + base;
  return ratio === 0 ? ratio : ratio < 0 ? -angle : angle;
}

/** The longitudes and latitudes of vectors, in degrees. A negative longitude gains `turn`, which is 0 or 360. */
export function angles(lons: Run, lats: Run, turn: number, xs: Run, ys: Run, zs: Run): void {
  const vectors = vectorsFor(lons);
  if (vectors) {
    vectors.run.angles(
      lons.byteLength,
      lons.byteOffset,
      lats.byteOffset,
      turn,
      xs.byteOffset,
      ys.byteOffset,
      zs.byteOffset,
    );
    return;
  }
  for (let i = 0; i < xs.length; i++) {
    const x = xs[i];
    const y = ys[i];
    const across = Math.sqrt(x * x + y * y);
    let longitude = across === 0 ? 0 : arcTangent(y / Math.abs(x));
    if (x < 0) longitude = (y < 0 ? -180 : 180) - longitude;
    if (longitude < 0) longitude += turn;
    lons[i] = longitude === 360 ? 0 : longitude;
    lats[i] = arcTangent(zs[i] / across);
  }
}

/** Taylor's series within 45 degrees of a right angle: exact to rounding, in a third of the time of Math's two calls. */
export function sineCosine(sines: Run, cosines: Run, degrees: Run): void {
  const vectors = vectorsFor(sines);
  if (vectors) {
    vectors.run.sineCosine(sines.byteLength, sines.byteOffset, cosines.byteOffset, degrees.byteOffset);
    return;
  }
  for (let i = 0; i < degrees.length; i++) {
    const quarters = Math.floor(degrees[i] * (1 / 90) + 0.5);
    const x = (degrees[i] - 90 * quarters) * RADIAN;
    const q = x * x;
    const sineTail = 1 / 362880 - q * (1 / 39916800 - q * (1 / 6227020800 - q * (1 / 1307674368000)));
    const cosineTail = 1 / 3628800 - q * (1 / 479001600 - q * (1 / 87178291200 - q * (1 / 20922789888000)));
    const sine = x - x * q * (1 / 6 - q * (1 / 120 - q * (1 / 5040 - q * sineTail)));
    const cosine = 1 - q * (1 / 2 - q * (1 / 24 - q * (1 / 720 - q * (1 / 40320 - q * cosineTail))));
    const sign = quarters & 2 ? -1 : 1;
    sines[i] = sign * (quarters & 1 ? cosine : sine);
    cosines[i] = sign * (quarters & 1 ? -sine : cosine);
  }
}

/** Multiplies x and y by their factors. */
export function scale(u: Run, v: Run, x: Run, y: Run, factors: Run): void {
  const vectors = vectorsFor(u);
  if (vectors) {
    vectors.run.scale(
      u.byteLength,
      u.byteOffset,
      v.byteOffset,
      x.byteOffset,
      y.byteOffset,
      factors.byteOffset,
    );
    return;
  }
  for (let i = 0; i < x.length; i++) {
    u[i] = x[i] * factors[i];
    v[i] = y[i] * factors[i];
  }
}

/** Where vectors meet the plane z = 1. One that points away from it gives NaN. */
export function perspective(u: Run, v: Run, x: Run, y: Run, z: Run): void {
  const vectors = vectorsFor(u);
  if (vectors) {
    vectors.run.perspective(
      u.byteLength,
      u.byteOffset,
      v.byteOffset,
      x.byteOffset,
      y.byteOffset,
      z.byteOffset,
    );
    return;
  }
  for (let i = 0; i < x.length; i++) {
    const factor = z[i] > 0 ? 1 / z[i] : Number.NaN;
    u[i] = x[i] * factor;
    v[i] = y[i] * factor;
  }
}

/** Sets `gate` to NaN wherever x is not between two bounds. */
export function shut(gate: Run, x: Run, low: number, high: number): void {
  const vectors = vectorsFor(gate);
  if (vectors) vectors.run.shut(gate.byteLength, gate.byteOffset, x.byteOffset, low, high);
  else for (let i = 0; i < x.length; i++) if (!(x[i] >= low && x[i] <= high)) gate[i] = Number.NaN;
}
