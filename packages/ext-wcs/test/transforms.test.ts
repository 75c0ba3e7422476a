// A known answer for each kind of transform. Where a formula is not written out, the value is astropy 5.2's.
import { getTag } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity, Unit } from "@asdf-ts/ext-units";
import { expect, test } from "vitest";
import { beside, build, chain, expectMapping, expectNear, g, scale, shift, t } from "./support.ts";

const { PI, E, sqrt, SQRT1_2, SQRT2, LN2 } = Math;
const BOTH_WAYS = true;
const two = [shift(4), scale(2)];
const wave = { amplitude: 4, frequency: 0.25, phase: 1 / 24 };
const glass = { B_coef: [0.5, 0.4, 3], C_coef: [0.003, 0.01, 1200] };
const steps = { points: [[0, 10, 30]], lookup_table: [1, 2, 6] };
const labels = g("label_mapper", { mapper: NDArray.from([[1, 2, 0]]) });
const constant = (value) => t("constant", { value, dimensions: 1 });
const ortho = (polynomial_type) => t("ortho_polynomial", { polynomial_type, coefficients: [1, 0, 0, 2] });
const cubic = [0, 1, 2, 4].map((x) => [0, 1, 3, 4].map((y) => x ** 3 + x * y * y));
const flat = { amplitude: 3, x_0: 1, y_0: -1 };

// biome-ignore format: one case a line
const CASES = [
  [chain(shift(1), scale(3), shift(-2)), [2], [7], BOTH_WAYS],
  [beside(shift(1), scale(3), shift(-2)), [1, 2, 3], [2, 6, 1], BOTH_WAYS],
  [t("add", { forward: [...two, shift(1)] }), [1], [9]],
  [t("subtract", { forward: two }), [1], [3]],
  [t("multiply", { forward: two }), [1], [10]],
  [t("divide", { forward: two }), [1], [2.5]],
  [t("power", { forward: two }), [1], [25]],
  [t("fix_inputs", { forward: [beside(...two), { keys: [0], values: [10] }] }), [3], [14, 6]],
  [t("remap_axes", { mapping: [2, 0, 1] }), [1, 2, 3], [3, 1, 2], BOTH_WAYS],
  [t("remap_axes", { mapping: [1, 1], n_inputs: 3 }), [1, 2, 3], [2, 2]],
  [t("identity", { n_dims: 2 }), [1, 2], [1, 2], BOTH_WAYS],
  [chain(t("multiplyscale", { factor: new Quantity(2, "km") }), t("units_mapping", { unit_inputs: [{ name: "x", unit: new Unit("m") }], unit_outputs: [{ name: "x" }] })), [3], [6000]],

  [shift(2), [3], [5], BOTH_WAYS],
  [scale(2), [3], [6], BOTH_WAYS],
  [t("redshift_scale_factor", { z: 0.5 }), [4], [6], BOTH_WAYS],
  [t("linear1d", { slope: 2, intercept: 1 }), [3], [7], BOTH_WAYS],
  [t("planar2d", { slope_x: 2, slope_y: 3, intercept: 1 }), [10, 100], [321]],
  [t("constant", { value: 7, dimensions: 2 }), [1, 2], [7]],
  [t("affine", { matrix: [[1, 2], [3, 4]], translation: [5, 6] }), [10, 100], [215, 436], BOTH_WAYS],
  [t("rotate2d", { angle: 30 }), [2, 4], [sqrt(3) - 2, 1 + 2 * sqrt(3)], BOTH_WAYS],

  [t("polynomial", { coefficients: [1, 2, 3] }), [10], [321]],
  [t("polynomial", { coefficients: [[1, 2, 3], [4, 5, 0], [6, 0, 0]] }), [10, 1000], [3_052_641]],
  [t("polynomial", { coefficients: [0, 0, 1], domain: [0, 10], window: [1, 3] }), [7.5], [6.25]],
  [ortho("chebyshev"), [2], [1 + 2 * 26]],
  [ortho("legendre"), [2], [1 + 2 * 17]],
  [ortho("hermite"), [2], [1 + 2 * 40]],
  [t("ortho_polynomial", { polynomial_type: "chebyshev", coefficients: [[0, 0, 0], [0, 0, 1]] }), [3, 2], [21]],

  [t("rotate3d", { phi: 100, theta: 20, psi: 180, direction: "native2celestial" }), [180, 80], [100, 30]],
  [t("rotate3d", { phi: 100, theta: 0, psi: 180, direction: "celestial2native" }), [110, 0], [90, 80], BOTH_WAYS],
  [t("rotate3d", { phi: 10, theta: 20, psi: 30, direction: "xyz" }), [40, 50], [36.9962076835, 54.0863494612], BOTH_WAYS],
  [t("rotate_sequence_3d", { angles: [90, 90], axes_order: "zx", rotation_type: "cartesian" }), [1, 2, 3], [2, 3, 1], BOTH_WAYS],
  [t("rotate_sequence_3d", { angles: [50], axes_order: "z", rotation_type: "spherical" }), [20, 10], [-30, 10], BOTH_WAYS],
  [g("spherical_cartesian", { transform_type: "spherical_to_cartesian" }), [300, 30], [sqrt(3) / 4, -0.75, 0.5], BOTH_WAYS],
  [g("spherical_cartesian", { transform_type: "cartesian_to_spherical", wrap_lon_at: 180 }), [-1, -1, SQRT2], [-135, 45]],
  [g("direction_cosines", { transform_type: "to_direction_cosines" }), [2, -2, 1], [2 / 3, -2 / 3, 1 / 3, 3], BOTH_WAYS],
  [t("fitswcs_imaging", { crpix: [5, 6], crval: [10, 20], cdelt: [1, 2], pc: [[0, 1], [1, 0]], projection: t("zenithal_equidistant") }), [8, 6], [10, 26], BOTH_WAYS],

  [t("tabular", steps), [15], [3], BOTH_WAYS],
  [t("tabular", { ...steps, method: "nearest" }), [21], [6]],
  [t("tabular", { ...steps, bounds_error: false }), [40], [8]],
  [t("tabular", { ...steps, bounds_error: false, fill_value: -1 }), [40], [-1]],
  [t("tabular", { lookup_table: [[0, 1], [10, 11]] }), [0.25, 0.5], [3]],
  [t("tabular", { points: [[0, 1, 2, 4], [0, 1, 3, 4]], lookup_table: cubic, method: "splinef2d" }), [3, 2], [39]],
  [t("spline1d", { knots: [0, 0, 0, 1, 2, 2, 2], coefficients: [0, 0, 2, 4], degree: 2 }), [1.5], [2.25]],

  [labels, [0.5, 0.4], [2]],
  [g("label_mapper", { mapper: { labels: [[0, 1], [1, 2]], models: [constant(7), constant(8)] } }), [1.5], [8]],
  [g("label_mapper", { mapper: { labels: [0.5, 1.5], models: [constant(7), constant(8)] } }), [0.5], [7]],
  ...[[0, [4, 0]], [1, [2, 4]], [2, [Number.NaN, Number.NaN]]].map(([x, outputs]) => [
    g("regions_selector", { label_mapper: labels, selector: { labels: [1, 2], transforms: [beside(...two), beside(...two.toReversed())] } }), [x, 0], outputs,
  ]),

  [g("grating_equation", { groove_density: 2000, order: -1, output: "wavelength" }), [0.1, 0.3], [-2e-4]],
  [g("grating_equation", { groove_density: 2000, order: 2, output: "angle" }), [1e-4, 0.76, 0.48], [0.36, -0.48, 0.8]],
  [g("snell3d"), [1.5, 0.54, 0.72, 0], [0.36, 0.48, 0.8]],
  [g("sellmeier_glass", glass), [2], [sqrt(1 + 2 / 3.997 + 1.6 / 3.99 - 12 / 1196)]],
  [g("sellmeier_zemax", { ...glass, temperature: 280, ref_temperature: 300, ref_pressure: 1, pressure: 0.5, D_coef: [-2e-5, 1e-8, 3e-11], E_coef: [3e-7, 2e-10, 0.2] }), [2], [1.37555723159532]],

  [t("sine1d", wave), [1 / 6], [2], BOTH_WAYS],
  [t("cosine1d", wave), [0.5], [2], BOTH_WAYS],
  [t("tangent1d", wave), [1 / 3], [4], BOTH_WAYS],
  [t("arcsine1d", wave), [2], [1 / 6], BOTH_WAYS],
  [t("arccosine1d", wave), [2], [0.5], BOTH_WAYS],
  [t("arctangent1d", wave), [4], [1 / 3], BOTH_WAYS],
  [t("exponential1d", { amplitude: 3, tau: 2 }), [4], [3 * E * E], BOTH_WAYS],
  [t("logarithmic1d", { amplitude: 3, tau: 2 }), [4], [3 * LN2], BOTH_WAYS],

  [t("blackbody", { temperature: 5000 }), [6e14], [1.00769371093484e-5]],
  ...[
    [t("box1d", { ...flat, width: 2 }), [2], [2.01]],
    [t("box2d", { ...flat, x_width: 2, y_width: 4 }), [2, 1], [2.01, 1]],
    [t("disk2d", { ...flat, R_0: 5 }), [4, 3], [4, 3.01]],
    [t("ring2d", { ...flat, r_in: 5, width: 1 }), [4, 3.01], [4, 2.99]],
    [t("ellipse2d", { ...flat, a: 3, b: 1, theta: PI / 4 }), [3, 1], [3, -3]],
  ].flatMap(([node, inside, outside]) => [[node, inside, [3]], [node, outside, [0]]]),
];

// biome-ignore format: one case a line
const PROFILES = [
  ["gaussian1d", { amplitude: 3, mean: 1, stddev: 2 }, 2.26451880597],
  ["lorentz1d", { amplitude: 3, x_0: 1, fwhm: 2 }, 0.923076923077],
  ["ricker_wavelet1d", { amplitude: 3, x_0: 1, sigma: 2 }, 0.990726977611],
  ["ricker_wavelet2d", { amplitude: 3, x_0: 1, y_0: -1, sigma: 2 }, 0.518777415562],
  ["airy_disk2d", { amplitude: 3, x_0: 1, y_0: -1, radius: 4 }, 0.757757307269],
  ["gaussian2d", { amplitude: 3, x_mean: 1, y_mean: -1, x_stddev: 2, y_stddev: 3, theta: 0.4 }, 1.66179594319],
  ["moffat1d", { amplitude: 3, x_0: 1, gamma: 2, alpha: 1.5 }, 1.536],
  ["moffat2d", { amplitude: 3, x_0: 1, y_0: -1, gamma: 2, alpha: 1.5 }, 0.84452364424],
  ["sersic1d", { amplitude: 3, r_eff: 2, n: 4 }, 1.93211983161],
  ["sersic2d", { amplitude: 3, x_0: 1, y_0: -1, r_eff: 2, n: 1.5, ellip: 0.3, theta: 0.4 }, 1.90245546544],
  ["king_projected_analytic1d", { amplitude: 3, r_core: 2, r_tide: 9 }, 0.498815881927],
  ["drude1d", { amplitude: 3, x_0: 2, fwhm: 0.5 }, 0.707547169811],
  ["power_law1d", { amplitude: 3, x_0: 2, alpha: 1.5 }, 2.1466252584],
  ["exponential_cutoff_power_law1d", { amplitude: 3, x_0: 2, alpha: 1.5, x_cutoff: 4 }, 1.14900570231],
  ["broken_power_law1d", { amplitude: 3, x_break: 2, alpha_1: -1, alpha_2: 1.5 }, 2.1466252584],
  ["smoothly_broken_power_law1d", { amplitude: 3, x_break: 2, alpha_1: -1, alpha_2: 1.5, delta: 0.3 }, 2.69692434046],
  ["log_parabola1d", { amplitude: 3, x_0: 2, alpha: 1.5, beta: 0.7 }, 2.07309328108],
  ["trapezoid1d", { amplitude: 3, x_0: 1, width: 2, slope: 4 }, 1],
  ["trapezoid_disk2d", { amplitude: 3, x_0: 1, y_0: -1, R_0: 2, slope: 4 }, 1.78045554271],
  ["plummer1d", { mass: 3, r_plum: 2 }, 0.00851692794946],
  ["schechter1d", { phi_star: 3, m_star: 2, alpha: -1.2 }, 1.612039361],
  ["voigt1d", { amplitude_L: 3, x_0: 1, fwhm_L: 2, fwhm_G: 1.5 }, 1.10006138049],
];

/** Where native longitude 25 and latitude 55 fall in the plane, by wcslib. */
// biome-ignore format: one case a line
const PROJECTIONS = [
  ["zenithal_perspective", { mu: 2, gamma: 20 }, [13.8501364464, -31.6079032679]],
  ["slant_zenithal_perspective", { mu: 2, phi0: 110, theta0: 70 }, [17.2876711388, -30.8821789064]],
  ["gnomonic", {}, [16.9549953006, -36.3601047594]],
  ["stereographic", {}, [15.2694428209, -32.7454258018]],
  ["slant_orthographic", { xi: 0.1, eta: -0.2 }, [14.924901521, -31.8568190634]],
  ["zenithal_equidistant", {}, [14.7916391609, -31.7207725463]],
  ["zenithal_equal_area", {}, [14.5627264468, -31.2298676466]],
  ["airy", { theta_b: 50 }, [14.4483057606, -30.9844916932]],
  ["cylindrical_perspective", { mu: 1.5, lam: 0.8 }, [20, 52.0588941972]],
  ["cylindrical_equal_area", { lam: 0.8 }, [25, 58.6674436466]],
  ["plate_carree", {}, [25, 55]],
  ["mercator", {}, [25, 66.13276849]],
  ["sanson_flamsteed", {}, [14.3394109088, 55]],
  ["parabolic", {}, [15.1061596378, 56.6180561073]],
  ["molleweide", {}, [15.8943984747, 57.3716239859]],
  ["hammer_aitoff", {}, [16.1077955678, 53.1425733823]],
  ["conic_perspective", { sigma: 45, delta: 15 }, [13.8423981731, 11.911072145]],
  ["conic_equal_area", { sigma: 45, delta: 15 }, [13.8031384174, 12.3947441668]],
  ["conic_equidistant", { sigma: 45, delta: 15 }, [13.8086375294, 12.1224446113]],
  ["conic_orthomorphic", { sigma: 45, delta: 15 }, [13.8165555037, 11.8728225924]],
  ["bonne_equal_area", { theta1: 35 }, [14.2112013916, 56.6554186818]],
  ["polyconic", {}, [14.0360431969, 57.5354486577]],
  ["tangential_spherical_cube", {}, [13.3164221695, 61.442840501]],
  ["cobe_quad_spherical_cube", {}, [17.2083100677, 56.3630980253]],
  ["quad_spherical_cube", {}, [16.945469326, 56.6089549663]],
  ["healpix", { H: 4, X: 3 }, [30.2684845704, 56.8540902833]],
  ["healpix_polar", {}, [13.0209430718, -33.8544519867]],
];

const kindOf = (node) => /(\w+)-[\d.]+$/.exec(getTag(node))[1];

test.each(CASES.map((one) => [kindOf(one[0]), ...one]))("%s (case %#)", async (_, node, ...mapping) => {
  expectMapping(await build(node), ...mapping);
});

test.each(PROFILES)("%s", async (kind, fields, value) => {
  const profile = await build(t(kind, fields));
  expectMapping(profile, [2.5, 0.75].slice(0, profile.inputs), [value]);
});

test.each(PROJECTIONS)("%s", async (kind, fields, plane) => {
  const toPlane = await build(t(kind, { ...fields, direction: "sky2pix" }));
  const toSphere = await build(t(kind, fields));
  // COBE's cube is two fits that are not each other's inverse, and wcslib has them in single precision.
  const isFit = kind === "cobe_quad_spherical_cube";
  expectNear(toPlane.evaluate([25, 55]), plane, isFit ? 6 : 10);
  if (isFit) expectNear(toSphere.evaluate([20, 31]), [19.0351438455, 28.2938019909], 6);
  else expectNear(toSphere.evaluate(plane), [25, 55], 10);
});

const NOT_ZENITHAL = PROJECTIONS.slice(PROJECTIONS.findIndex(([kind]) => kind === "cylindrical_perspective"));

test.each(NOT_ZENITHAL)(
  "%s finds its way back from a negative longitude and latitude",
  async (kind, fields) => {
    const toPlane = await build(t(kind, { ...fields, direction: "sky2pix" }));
    const digits = kind === "cobe_quad_spherical_cube" ? 3 : 10;
    expectNear(toPlane.inverse.evaluate(toPlane.evaluate([-25, -20])), [-25, -20], digits);
  },
);

test.each(PROJECTIONS.filter(([kind]) => kind.startsWith("conic")))(
  "%s about a southern parallel is the mirror image",
  async (kind, fields, [x, y]) => {
    const toSphere = await build(t(kind, { ...fields, sigma: -fields.sigma }));
    expectNear(toSphere.evaluate([x, -y]), [25, -55], 10);
    expectNear(toSphere.inverse.evaluate([25, -55]), [x, -y], 10);
  },
);

test.each([
  ["gnomonic", { direction: "sky2pix" }, [0, -1]],
  ["slant_orthographic", { direction: "sky2pix" }, [0, -1]],
  ["slant_orthographic", {}, [58, 0]],
  ["slant_zenithal_perspective", { direction: "sky2pix", mu: 1.2, theta0: 10 }, [180, -20]],
  ["hammer_aitoff", {}, [150, 60]],
])("%s %j has no answer for %j", async (kind, fields, point) => {
  expect((await build(t(kind, fields))).evaluate(point)).toEqual([Number.NaN, Number.NaN]);
});

// biome-ignore format: related functions share a line
test.each([
  ["absolute", -2, 2], ["fabs", -2, 2], ["negative", 2, -2], ["positive", -2, -2], ["rint", 2.5, 2],
  ["exp", 1, E], ["exp2", 3, 8], ["expm1", LN2, 1], ["log", 2, LN2], ["log2", 8, 3], ["log10", 100, 2], ["log1p", 1, LN2],
  ["sin", PI / 6, 0.5], ["cos", PI / 3, 0.5], ["tan", PI / 4, 1], ["arcsin", 0.5, PI / 6], ["arccos", 0.5, PI / 3], ["arctan", 1, PI / 4],
  ["sinh", LN2, 0.75], ["cosh", LN2, 1.25], ["tanh", LN2, 0.6], ["arcsinh", 0.75, LN2], ["arccosh", 1.25, LN2], ["arctanh", 0.6, LN2],
  ["deg2rad", 90, PI / 2], ["rad2deg", PI, 180], ["sqrt", 0.5, SQRT1_2], ["cbrt", -8, -2], ["square", 3, 9], ["reciprocal", 4, 0.25],
  ["add", [7, 2], 9], ["subtract", [7, 2], 5], ["multiply", [7, 2], 14], ["divide", [7, 2], 3.5], ["true_divide", [7, 2], 3.5],
  ["fmod", [-7, 3], -1], ["mod", [-7, 3], 2], ["remainder", [7, -3], -2], ["floor_divide", [-7, 3], -3], ["divmod", [-7, 3], [-3, 2]],
  ["hypot", [3, 4], 5], ["arctan2", [1, -1], 0.75 * PI], ["power", [2, 5], 32], ["logaddexp", [0, LN2], Math.log(3)], ["logaddexp2", [3, 3], 4],
])("the function %s", async (func_name, inputs, outputs) => {
  expectMapping(await build(t("math_functions", { func_name })), [inputs].flat(), [outputs].flat());
});

test("every kind that is defined has a case here", async () => {
  const modules = Object.values(import.meta.glob("../src/transforms/*.ts", { eager: true }));
  const kinds = modules.flatMap(({ family = {} }) => Object.keys(family));
  const tried = [
    ...CASES.flatMap(([node]) => [node, ...(node.forward ?? []).filter(getTag)].map(kindOf)),
    ...[...PROFILES, ...PROJECTIONS].map(([kind]) => kind),
    "math_functions",
  ];
  expect(kinds.length).toBeGreaterThan(90);
  expect(kinds.filter((kind) => !tried.includes(kind))).toEqual([]);
});
