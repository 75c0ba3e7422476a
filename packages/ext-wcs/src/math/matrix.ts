import { atan2, cos, sin } from "./degrees.ts";

export type Vector = readonly number[];
/** A list of rows. */
export type Matrix = readonly Vector[];

export function dot(a: Vector, b: Vector): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function times(matrix: Matrix, vector: Vector): number[] {
  return matrix.map((row) => dot(row, vector));
}

export function transpose(matrix: Matrix): Matrix {
  return matrix[0].map((_, column) => matrix.map((row) => row[column]));
}

/** The matrix that has the effect of the given ones, the first acting first. */
export function inTurn(...matrices: Matrix[]): Matrix {
  return matrices.reduce((earlier, later) => later.map((row) => times(transpose(earlier), row)));
}

export function unitMatrix(size: number): number[][] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => Number(i === j)));
}

/** Turns the axes (not the point) about each of `axes` in turn, such as "zxz", by angles in degrees. */
export function rotation(axes: string, angles: Vector): Matrix {
  const turns = angles.map((angle, index) => {
    const axis = "xyz".indexOf(axes[index]);
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    const matrix = unitMatrix(3);
    matrix[i][i] = cos(angle);
    matrix[j][j] = cos(angle);
    matrix[i][j] = sin(angle);
    matrix[j][i] = -sin(angle);
    return matrix;
  });
  return inTurn(unitMatrix(3), ...turns);
}

/** The inverse, by Gauss-Jordan elimination; undefined if the matrix is singular to within rounding. */
export function invert(matrix: Matrix): Matrix | undefined {
  const unit = unitMatrix(matrix.length);
  // Rows may be in different units, so each is measured against its own largest element.
  const rows = matrix.map((row, i) => {
    const largest = Math.max(...row.map(Math.abs));
    return [...row, ...unit[i]].map((value) => value / largest);
  });
  const sizes = matrix.map((_, j) => Math.max(...rows.map((row) => Math.abs(row[j]))));
  for (let j = 0; j < rows.length; j++) {
    for (let i = j + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][j]) > Math.abs(rows[j][j])) [rows[i], rows[j]] = [rows[j], rows[i]];
    }
    const pivot = rows[j][j];
    if (!(Math.abs(pivot) > 1e-14 * sizes[j])) return undefined;
    rows[j] = rows[j].map((value) => value / pivot);
    for (const [i, row] of rows.entries()) {
      if (i !== j) rows[i] = row.map((value, k) => value - row[j] * rows[j][k]);
    }
  }
  return rows.map((row) => row.slice(rows.length));
}

export function unitVector(longitude: number, latitude: number): Vector {
  return [cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)];
}

/** The longitude, from -180 to 180, and the latitude of a vector of any length. */
export function anglesOf([x, y, z]: Vector): [number, number] {
  return [atan2(y, x), atan2(z, Math.sqrt(x * x + y * y))];
}
