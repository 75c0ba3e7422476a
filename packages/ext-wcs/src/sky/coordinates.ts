import { UsageError } from "@asdf-ts/core";

/** One entry for each axis: a number, or an array with a number for each point. */
export type Coordinates = readonly (number | ArrayLike<number>)[];

/** Numbers for numbers, and arrays if any entry is one. */
export type Result<T extends Coordinates> = T extends readonly number[] ? number : Float64Array;

/** How many points the coordinates hold, or undefined if each is a single number. */
export function pointCount(coordinates: Coordinates, axes: number): number | undefined {
  if (!Array.isArray(coordinates) || coordinates.length !== axes) {
    const found = Array.isArray(coordinates) ? coordinates.length : "something else";
    throw new UsageError(
      "wrong-axis-count",
      `expected a list with an entry for each of ${axes} axes, not ${found}`,
    );
  }
  let count: number | undefined;
  for (const entry of coordinates) {
    if (typeof entry === "number") continue;
    if (typeof entry !== "object" || typeof entry?.length !== "number") {
      throw new UsageError("bad-coordinates", "each coordinate must be a number or an array of numbers");
    }
    if (count !== undefined && entry.length !== count) {
      throw new UsageError(
        "bad-coordinates",
        `one axis has ${count} points, and another has ${entry.length}`,
      );
    }
    count = entry.length;
  }
  return count;
}

/** Applies a formula to each point. */
export function mapPoints(
  coordinates: Coordinates,
  axes: number,
  outputs: number,
  formula: (point: number[]) => number[],
): number[] | Float64Array[] {
  const count = pointCount(coordinates, axes);
  if (count === undefined) return formula(coordinates as number[]);
  const results = Array.from({ length: outputs }, () => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    const point = formula(
      coordinates.map((entry) => (typeof entry === "number" ? entry : (entry[i] ?? Number.NaN))),
    );
    for (let axis = 0; axis < outputs; axis++) results[axis][i] = point[axis];
  }
  return results;
}
