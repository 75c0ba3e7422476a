export { extensions as default } from "./extensions.ts";
export type { TimeFormat } from "./time/formats.ts";
export type { TimeLocation, TimeLocationLike } from "./time/location.ts";
export type { TimeScale } from "./time/scales.ts";
export { Time, type TimeOptions, type TimeValue } from "./time/time.ts";
export {
  TimeDelta,
  type TimeDeltaFormat,
  type TimeDeltaOptions,
  type TimeDeltaScale,
} from "./time/time-delta.ts";
export type { Equivalency } from "./unit/conversion.ts";
export { Quantity } from "./unit/quantity.ts";
export { Unit, type UnitLike } from "./unit/unit.ts";
