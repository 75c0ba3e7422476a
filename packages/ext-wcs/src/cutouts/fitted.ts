import { type CommonOptions, isAsdfError } from "@asdf-ts/core";
import type { Hdu } from "@asdf-ts/ext-fits";
import { otherAxisCards } from "../fits/cards.ts";
import { type Distortion, type FittedHeader, fitHeader } from "../fits/fit.ts";
import { warn } from "../nodes/options.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { replaceCelestial } from "./headers.ts";

/**
 * Gives image HDUs a header that stands in for a WCS, and returns that of the first. Without a `tolerance` it aims
 * at 1e-9 degree, and allows 0.001 pixel.
 */
export function describeImages(
  images: Hdu[],
  system: CoordinateSystem,
  options: CommonOptions & { tolerance?: number },
): FittedHeader {
  const { tolerance } = options;
  const degreesPerPixel = Math.max(...system.sky.slopes().map((slope) => Math.hypot(...slope)));
  const fits: Partial<Record<Distortion, FittedHeader>> = {};
  const fit = (distortion: Distortion): FittedHeader => {
    fits[distortion] ??= fitHeader(system, tolerance ?? 0.001, {
      distortion,
      goal: tolerance ?? 0.9e-9 / degreesPerPixel,
    });
    return fits[distortion];
  };
  const all = images.map(({ header, image }) => fit(image.ndim > 2 || header.has("CTYPE3") ? "TPV" : "SIP"));
  const { cards, lost } = otherAxisCards(system);
  for (const [index, { header, image }] of images.entries()) {
    // The arrays on an image's grid share its last two axes, and may have any planes.
    const isWhole = String(image.shape) === String(images[0].image.shape);
    const others = [...cards].filter(
      ([axis]) => isWhole && axis < image.ndim && !header.has(`CTYPE${axis + 1}`),
    );
    replaceCelestial(header, [...all[index].cards, ...others.flatMap(([, own]) => own)]);
  }
  if (lost.length > 0 && !images[0]?.header.has("CTYPE3")) {
    const reason = `the FITS header lacks the axis ${lost.join(" and ")}, which does not follow one pixel axis in even steps; only the ASDF extension has it`;
    warn(options, "wcs-not-fitted", reason);
  }
  return all[0] ?? fit("SIP");
}

/**
 * Whether an error says that no header can hold a WCS. A fit that is merely loose is the caller's to allow, but a
 * spectrograph's pixels, which have a wavelength as well as a position, are not expected to have a close one.
 */
export function isUnfittable(
  error: unknown,
  system: CoordinateSystem,
  tolerance: number | undefined,
): error is { reason: string } {
  if (!isAsdfError(error)) return false;
  const { inputs, outputs } = system.between(0, system.last).model;
  if (error.code === "tolerance-not-met") return tolerance === undefined && outputs > inputs;
  return ["no-sky", "cannot-fit", "singular-matrix"].includes(error.code);
}
