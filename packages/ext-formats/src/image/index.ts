export { COLOR_MAPS, type ColorMap, colorTable } from "./color-maps.ts";
export { percentileLimits, type Range } from "./limits.ts";
export { Downsampler, type Image, pixelValues } from "./pixels.ts";
export {
  MASKED_COLOR,
  NAN_COLOR,
  type RenderOptions,
  renderImage,
  STRETCHES,
  type Stretch,
  stretchFunction,
} from "./render.ts";
