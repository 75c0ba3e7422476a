// AssemblyScript: the vector forms of src/points.ts. Each makes the same operations in the same order as its twin
// there, so that both give the same bits. `length` counts bytes, and a run has room for a whole number of 64.

import { A0, A1, A2, A3, A4, A5, A6, A7, A8, A9, A10, DEGREE, RADIAN } from "../src/constants";

function all(value: f64): v128 {
  return f64x2.splat(value);
}

function at(address: usize): v128 {
  return v128.load(address);
}

/** a * b + c, rounded twice. */
function step(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** c - q * rest. */
function less(c: f64, q: v128, rest: v128): v128 {
  return f64x2.sub(all(c), f64x2.mul(q, rest));
}

function choose(mask: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, mask);
}

export function sumOne(length: usize, out: usize, offset: f64, a: f64, x: usize): void {
  for (let i: usize = 0; i < length; i += 16) v128.store(out + i, step(all(a), at(x + i), all(offset)));
}

export function sumTwo(length: usize, out: usize, offset: f64, a: f64, x: usize, b: f64, y: usize): void {
  for (let i: usize = 0; i < length; i += 16) {
    v128.store(out + i, f64x2.add(step(all(a), at(x + i), f64x2.mul(all(b), at(y + i))), all(offset)));
  }
}

export function sumThree(
  length: usize,
  out: usize,
  offset: f64,
  a: f64,
  x: usize,
  b: f64,
  y: usize,
  c: f64,
  z: usize,
): void {
  for (let i: usize = 0; i < length; i += 16) {
    const two = step(all(a), at(x + i), f64x2.mul(all(b), at(y + i)));
    v128.store(out + i, f64x2.add(step(all(c), at(z + i), two), all(offset)));
  }
}

/** `table` holds the length of each row and then its coefficients, the highest powers first. */
export function polynomial(
  length: usize,
  out: usize,
  table: usize,
  tableEnd: usize,
  x: usize,
  y: usize,
): void {
  for (let i: usize = 0; i < length; i += 64) {
    const ya = v128.load(y + i);
    const yb = v128.load(y + i, 16);
    const yc = v128.load(y + i, 32);
    const yd = v128.load(y + i, 48);
    let totalA = all(0);
    let totalB = totalA;
    let totalC = totalA;
    let totalD = totalA;
    for (let term = table; term < tableEnd; ) {
      const end = term + 8 + 8 * <usize>load<f64>(term);
      let rowA = v128.load_splat<f64>(term, 8);
      let rowB = rowA;
      let rowC = rowA;
      let rowD = rowA;
      for (term += 16; term < end; term += 8) {
        const coefficient = v128.load_splat<f64>(term);
        rowA = step(rowA, ya, coefficient);
        rowB = step(rowB, yb, coefficient);
        rowC = step(rowC, yc, coefficient);
        rowD = step(rowD, yd, coefficient);
      }
      totalA = step(totalA, v128.load(x + i), rowA);
      totalB = step(totalB, v128.load(x + i, 16), rowB);
      totalC = step(totalC, v128.load(x + i, 32), rowC);
      totalD = step(totalD, v128.load(x + i, 48), rowD);
    }
    v128.store(out + i, totalA);
    v128.store(out + i, totalB, 16);
    v128.store(out + i, totalC, 32);
    v128.store(out + i, totalD, 48);
  }
}

/** The arc tangent of each ratio in a run, in degrees and in place. */
function arcTangents(length: usize, run: usize): void {
  for (let p = run; p < run + length; p += 16) {
    const ratio = at(p);
    const size = f64x2.abs(ratio);
    const isHigh = f64x2.gt(size, all(2.414213562373095));
    const isMiddle = f64x2.gt(size, all(0.41421356237309503));
    const above = choose(isHigh, all(-1), f64x2.sub(size, v128.and(isMiddle, all(1))));
    const below = choose(isHigh, size, f64x2.add(v128.and(isMiddle, size), all(1)));
    const u = f64x2.div(above, below);
    const q = f64x2.mul(u, u);
    const qq = f64x2.mul(q, q);
    let even = step(all(A10), qq, all(A8));
    let odd = step(all(A9), qq, all(A7));
    even = step(step(step(step(even, qq, all(A6)), qq, all(A4)), qq, all(A2)), qq, all(A0));
    odd = step(step(step(odd, qq, all(A5)), qq, all(A3)), qq, all(A1));
    const radians = step(f64x2.mul(u, q), step(odd, q, even), u);
    const base = f64x2.add(v128.and(isHigh, all(45)), v128.and(isMiddle, all(45)));
    v128.store(p, v128.xor(step(radians, all(DEGREE), base), v128.and(ratio, all(-0.0))));
  }
}

export function angles(
  length: usize,
  lons: usize,
  lats: usize,
  turn: f64,
  xs: usize,
  ys: usize,
  zs: usize,
): void {
  const zero = all(0);
  for (let i: usize = 0; i < length; i += 16) {
    const x = at(xs + i);
    const y = at(ys + i);
    const across = f64x2.sqrt(step(x, x, f64x2.mul(y, y)));
    v128.store(lons + i, v128.andnot(f64x2.div(y, f64x2.abs(x)), f64x2.eq(across, zero)));
    v128.store(lats + i, f64x2.div(at(zs + i), across));
  }
  arcTangents(length, lons);
  arcTangents(length, lats);
  for (let i: usize = 0; i < length; i += 16) {
    let lon = at(lons + i);
    const half = choose(f64x2.lt(at(ys + i), zero), all(-180), all(180));
    lon = choose(f64x2.lt(at(xs + i), zero), f64x2.sub(half, lon), lon);
    lon = choose(f64x2.lt(lon, zero), f64x2.add(lon, all(turn)), lon);
    v128.store(lons + i, v128.andnot(lon, f64x2.eq(lon, all(360))));
  }
}

export function sineCosine(length: usize, sines: usize, cosines: usize, degrees: usize): void {
  for (let i: usize = 0; i < length; i += 16) {
    const angle = at(degrees + i);
    const quarters = f64x2.floor(step(angle, all(1.0 / 90), all(0.5)));
    const x = f64x2.mul(f64x2.sub(angle, f64x2.mul(all(90), quarters)), all(RADIAN));
    const q = f64x2.mul(x, x);
    let s = less(
      1.0 / 362880,
      q,
      less(1.0 / 39916800, q, less(1.0 / 6227020800, q, all(1.0 / 1307674368000))),
    );
    let c = less(
      1.0 / 3628800,
      q,
      less(1.0 / 479001600, q, less(1.0 / 87178291200, q, all(1.0 / 20922789888000))),
    );
    s = f64x2.sub(
      x,
      f64x2.mul(f64x2.mul(x, q), less(1.0 / 6, q, less(1.0 / 120, q, less(1.0 / 5040, q, s)))),
    );
    c = less(1, q, less(0.5, q, less(1.0 / 24, q, less(1.0 / 720, q, less(1.0 / 40320, q, c)))));
    const quadrant = f64x2.sub(quarters, f64x2.mul(all(4), f64x2.floor(f64x2.mul(quarters, all(0.25)))));
    const isOdd = v128.or(f64x2.eq(quadrant, all(1)), f64x2.eq(quadrant, all(3)));
    const sign = v128.and(f64x2.ge(quadrant, all(2)), all(-0.0));
    v128.store(sines + i, v128.xor(sign, choose(isOdd, c, s)));
    v128.store(cosines + i, v128.xor(sign, choose(isOdd, f64x2.neg(s), c)));
  }
}

export function scale(length: usize, u: usize, v: usize, x: usize, y: usize, factors: usize): void {
  for (let i: usize = 0; i < length; i += 16) {
    v128.store(u + i, f64x2.mul(at(x + i), at(factors + i)));
    v128.store(v + i, f64x2.mul(at(y + i), at(factors + i)));
  }
}

export function perspective(length: usize, u: usize, v: usize, x: usize, y: usize, z: usize): void {
  for (let i: usize = 0; i < length; i += 16) {
    const factor = choose(f64x2.gt(at(z + i), all(0)), f64x2.div(all(1), at(z + i)), all(NaN));
    v128.store(u + i, f64x2.mul(at(x + i), factor));
    v128.store(v + i, f64x2.mul(at(y + i), factor));
  }
}

export function shut(length: usize, gate: usize, x: usize, low: f64, high: f64): void {
  for (let i: usize = 0; i < length; i += 16) {
    const isInside = v128.and(f64x2.ge(at(x + i), all(low)), f64x2.le(at(x + i), all(high)));
    v128.store(gate + i, choose(isInside, at(gate + i), all(NaN)));
  }
}
