import type { SkyFrame } from "../sky/frames.ts";

/** One axis of a frame. What the file does not say is empty. */
export interface Axis {
  readonly name: string;
  readonly unit: string;
  /** A word of the IVOA's UCD1+, such as "pos.eq.ra", or "custom:" and anything. */
  readonly physicalType: string;
}

/** A set of axes that a WCS leads from, through or to. */
export interface Frame {
  readonly name: string;
  /** In the order of the values that `pixelToWorld` and the like take and give. */
  readonly axes: readonly Axis[];
  /** Which axes are a longitude and a latitude. `frame` is missing if `convertSky` does not know it, as for the Sun's. */
  readonly sky?: { readonly longitude: number; readonly latitude: number; readonly frame?: SkyFrame };
}

export const UNNAMED_AXIS: Axis = { name: "", unit: "", physicalType: "" };
