import { FormatError } from "@asdf-ts/core";

export type Pair = [number, number];

/**
 * A map projection, as in Calabretta & Greisen (2002, "Paper II"): between native longitude φ and latitude θ,
 * and x and y in the plane. All are in degrees. A point that has no counterpart gives NaN.
 */
export interface Projection {
  /** The native latitude of the reference point. By default 0. */
  theta0?: number;
  toPlane(phi: number, theta: number): Pair;
  toSphere(x: number, y: number): Pair;
}

/** The parameters of a projection, under the numbers that they have in a FITS header's `PVi_m`. */
export type Parameters = readonly (number | undefined)[];

export type ProjectionFamily = Record<string, (parameters: Parameters) => Projection>;

export const NOWHERE: Pair = [Number.NaN, Number.NaN];

export function requireThat(condition: boolean, need: string): void {
  if (!condition) throw new FormatError("bad-projection", `the projection needs ${need}`);
}
