export { Cutout, Cutter, cutout, fittedContainer } from "./cutout.ts";
export type { CutoutWriteOptions } from "./cutouts/cut-image.ts";
export type { CutterOptions } from "./cutouts/cutting.ts";
export { CUTOUTS, type CutoutContext, type CutoutFits, type CutoutRule } from "./cutouts/rules.ts";
export type { CutOptions } from "./cutouts/window.ts";
export type { TransformDefinition } from "./engine/definition.ts";
export type { EvaluateOptions } from "./engine/evaluator.ts";
export { extensions as default } from "./extension.ts";
export type { FittedHeader } from "./fits/fit.ts";
export type { WcsOptions } from "./formats/open.ts";
export {
  findPositionColumns,
  type NamedColumn,
  type PositionColumns,
  type PositionOptions,
} from "./lists/columns.ts";
export { findPositions, type TablePositions } from "./lists/positions.ts";
export { TRANSFORMS, type TransformContext, type TransformFactory } from "./nodes/context.ts";
export type { SkyPositions } from "./nodes/sky.ts";
export {
  type AngleOptions,
  formatAngle,
  parseAngle,
  parseSky,
  positionAngle,
  separation,
} from "./sky/angles.ts";
export type { Coordinates } from "./sky/coordinates.ts";
export { convertSky, type SkyFrame, type SkyFrameLike } from "./sky/frames.ts";
export type { Axis, Frame } from "./system/frame.ts";
export type { TangentPlane } from "./system/gwcs-nodes.ts";
export type { SkyOptions } from "./system/sky-view.ts";
export { Transform } from "./transform.ts";
export { findWcs, type InverseOptions, readSky, Wcs } from "./wcs.ts";
