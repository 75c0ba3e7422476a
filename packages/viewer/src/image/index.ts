export { COLOR_MAPS, type ColorMap, colorTable } from "./color-maps.ts";
export { Downsampler } from "./downsampler.ts";
export { percentileLimits, type Range } from "./limits.ts";
export { type Image, pixelValues } from "./pixels.ts";
export { MASKED_COLOR, NAN_COLOR, type RenderOptions, renderImage } from "./render.ts";
export { STRETCHES, type Stretch, stretchFunction } from "./stretches.ts";
