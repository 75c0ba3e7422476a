import { tagObject } from "@asdf-ts/core";
import compress from "@asdf-ts/ext-compress";
import fits from "@asdf-ts/ext-fits";
import units, { Unit } from "@asdf-ts/ext-units";
import wcs, { Transform, Wcs } from "@asdf-ts/ext-wcs";
import { expect } from "vitest";

export const options = { extensions: [wcs, units, fits, compress], discover: false, onWarning() {} };

/** A node of the transform schemas, and one of the WCS schemas. */
export const t = (kind, fields = {}) =>
  tagObject(`tag:stsci.edu:asdf/transform/${kind}-1.2.0`, { ...fields });
export const g = (kind, fields = {}) => tagObject(`tag:stsci.edu:gwcs/${kind}-1.0.0`, { ...fields });

export const shift = (offset) => t("shift", { offset });
export const scale = (factor) => t("scale", { factor });
export const chain = (...forward) => t("compose", { forward });
export const beside = (...forward) => t("concatenate", { forward });
export const build = (node) => Transform.from(node, options);

/** Compares numbers to so many significant digits. NaN equals only NaN. */
export function expectNear(found, wanted, digits = 11) {
  const isNear = (value, i) => Math.abs(value - wanted[i]) <= 10 ** -digits * (Math.abs(wanted[i]) || 1);
  expect(Array.from(found, (value, i) => (isNear(value, i) ? wanted[i] : value))).toEqual(wanted);
}

/** Checks a transform at one point, alone and in an array, and its inverse if `isReversible`. */
export function expectMapping(transform, inputs, outputs, isReversible = false) {
  expectNear(transform.evaluate(inputs), outputs);
  const columns = transform.evaluate(inputs.map((value) => Array(5).fill(value)));
  expectNear(
    columns.map((column) => column[4]),
    outputs,
  );
  if (isReversible) expectNear(transform.inverse.evaluate(outputs), inputs, 9);
}

const plane = (name, unit) =>
  g("frame2d", { name, axes_names: ["x", "y"], axes_order: [0, 1], unit: [new Unit(unit), new Unit(unit)] });

/**
 * A camera of 300 by 200 pixels of 0.1 arcsec, pointed at `center` from the pixel (150, 100). East is to the
 * left, and x is stretched by 1e-4 x². `inverse` is stored for that stretch.
 */
export function cameraNode(center = [30, -40], inverse = undefined) {
  const stretch = t("polynomial", { coefficients: [0, 1, 1e-4], ...(inverse && { inverse }) });
  const toFocal = chain(
    beside(shift(-150), shift(-100)),
    beside(stretch, t("identity")),
    beside(scale(-0.1), scale(0.1)),
  );
  toFocal.bounding_box = [
    [-0.5, 199.5],
    [-0.5, 299.5],
  ];
  const toSky = chain(
    beside(scale(1 / 3600), scale(1 / 3600)),
    t("gnomonic"),
    t("rotate3d", { phi: center[0], theta: center[1], psi: 180 }),
  );
  const world = g("celestial_frame", {
    name: "world",
    axes_names: ["lon", "lat"],
    axis_physical_types: ["pos.eq.ra", "pos.eq.dec"],
    reference_frame: tagObject("tag:astropy.org:astropy/coordinates/frames/icrs-1.1.0", {}),
  });
  const steps = [
    g("step", { frame: plane("detector", "pixel"), transform: toFocal }),
    g("step", { frame: plane("focal", "arcsec"), transform: toSky }),
    g("step", { frame: world, transform: null }),
  ];
  return g("wcs", { name: "", steps });
}

export const camera = (...given) => Wcs.from(cameraNode(...given), options);
