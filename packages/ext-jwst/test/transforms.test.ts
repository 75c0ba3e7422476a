import { tagObject } from "@asdf-ts/core";
import jwst from "@asdf-ts/ext-jwst";
import { Transform } from "@asdf-ts/ext-wcs";
import { expect, test } from "vitest";
import { beside, expectMapping, options, scale, shift, t } from "../../ext-wcs/test/support.ts";

const build = (kind, fields) =>
  Transform.from(tagObject(`tag:stsci.edu:jwst_pipeline/${kind}-1.1.0`, { ...fields }), {
    ...options,
    extensions: [jwst, options.extensions],
  });

const BOTH_WAYS = true;
const sin = (degrees) => Math.sin((degrees * Math.PI) / 180);
const line = (intercept, slope) => t("linear1d", { intercept, slope });
const flat = (value) => t("constant", { value, dimensions: 2 });
const models = [beside(shift(1), shift(2)), beside(scale(2), scale(3))];
const slits = { slits: [7, 9], models };

/** Its index of refraction is 1.5 at 2 micrometres. */
const prism = { prism_angle: 10, kcoef: [0.9375, 0, 0], lcoef: [1, 0, 0], temp: 40, ref_temp: 35 };

/** The trace goes 100 pixels along x and 4 along y, while the wavelength goes from 2 to 5. */
const grism = { orders: [1], xmodels: [line(0, 100)], ymodels: [line(0, 4)], lmodels: [line(2, 3)] };
const varying = { ...grism, xmodels: [[flat(0), flat(100)]] };
const turned = { ...grism, theta: 90, lmodels: [line(-2 / 3, 1 / 3)] };

// biome-ignore format: one case a line
const CASES = [
  ["coords", { model_type: "unitless2directional" }, [2, -2], [2 / 3, -2 / 3, 1 / 3], BOTH_WAYS],
  ["coords", { model_type: "directional2unitless" }, [0.36, 0.48, 0.8], [0.45, 0.6], BOTH_WAYS],
  ["grating_equation", { groove_density: 2000, order: -1, output: "wavelength" }, [0.1, 0.9, 0.3], [2e-4]],
  ["grating_equation", { groove_density: 2000, order: -1, output: "angle" }, [2e-4, 0.04, 0.48, 0], [0.36, -0.48, 0.8]],
  ["rotation_sequence", { angles: [90, 30], axes_order: "zx" }, [0, 0.6, 0.8], [0.6, 0.4, Math.sqrt(0.48)], BOTH_WAYS],
  ["rotation_sequence", { angles: [30], axes_order: "y" }, [0, 0, 1], [-0.5, 0, sin(60)], BOTH_WAYS],
  // A ray along the axis is turned by twice the prism's angle inside the glass.
  ["snell", prism, [2e-6, 0, 0, 1], [1.5 * sin(20), 0, Math.sqrt(1 - (1.5 * sin(20)) ** 2)]],
  ["refraction_index_from_prism", prism, [0, 0, 1.5 * sin(20)], [1.5]],
  ["v23tosky", { angles: [50], axes_order: "z" }, [20, 10], [70, 10], BOTH_WAYS],

  ["gwa_to_slit", slits, [9, 1, 2], [9, 2, 6], BOTH_WAYS],
  ["slit_to_gwa", slits, [7, 1, 2], [7, 2, 4], BOTH_WAYS],
  ["slit_to_gwa", slits, [8, 1, 2], [8, Number.NaN, Number.NaN]],
  ["slit_to_msa", slits, [9, 1, 2], [2, 6, 9], BOTH_WAYS],
  ["slit_to_msa", { ...slits, outputs: ["x", "y"] }, [9, 1, 2], [2, 6]],
  ["msa_to_slit", slits, [1, 2, 9], [9, 2, 6], BOTH_WAYS],
  ["niriss_soss", { spectral_orders: [1, 2], models }, [1, 2, 2], [2, 6]],
  ["niriss-soss", { spectral_orders: [1, 2], models }, [1, 2, 1], [2, 4]],
  ["miri_ab2slice", { beta_zero: -1.5, beta_del: 0.25, channel: 2 }, [-0.45], [205]],
  ["logical", { condition: "GT", compareto: 1, value: 9 }, [2], [9]],
  ["logical", { condition: "LT", compareto: 1, value: 9 }, [1], [1]],
  ["logical", { condition: "NE", compareto: 1, value: 9 }, [Number.NaN], [Number.NaN]],

  ["nircam_grism_dispersion", { ...grism, model_type: "NIRCAMForwardRowGrismDispersion" }, [35, 0, 10, 20, 1], [10, 20, 2.75, 1]],
  ["nircam_grism_dispersion", { ...varying, model_type: "NIRCAMForwardRowGrismDispersion" }, [35, 0, 10, 20, 1], [10, 20, 2.75, 1]],
  ["nircam_grism_dispersion", { ...grism, model_type: "NIRCAMForwardColumnGrismDispersion" }, [0, 22, 10, 20, 1], [10, 20, 3.5, 1]],
  ["nircam_grism_dispersion", { ...grism, model_type: "NIRCAMBackwardGrismDispersion" }, [10, 20, 2.75, 1], [35, 21, 10, 20, 1]],
  ["niriss_grism_dispersion", { ...turned, model_type: "NIRISSBackwardGrismDispersion" }, [10, 20, 2.75, 1], [9, 45, 10, 20, 1]],
  ["miri_wfss_dispersion", { ...grism, model_type: "MIRIWFSSForwardDispersion" }, [0, 23, 10, 20, 1], [10, 20, 4.25, 1]],
];

test.each(CASES)("%s (case %#)", async (kind, fields, ...mapping) => {
  expectMapping(await build(kind, fields), ...mapping);
});

test("every tag that is contributed has a case here", () => {
  const tried = new Set(CASES.map(([kind]) => `tag:stsci.edu:jwst_pipeline/${kind}-*`));
  expect(tried).toEqual(new Set(Object.keys(jwst[0].contributes.transforms)));
});

test.each([
  ["gwa_to_slit", { slits: [7], models }, /one model for each slit/],
  ["rotation_sequence", { angles: [1], axes_order: "xy" }, /angles must have the shape \[2\]/],
])("a bad %s is refused", async (kind, fields, message) => {
  await expect(build(kind, fields)).rejects.toThrow(message);
});
