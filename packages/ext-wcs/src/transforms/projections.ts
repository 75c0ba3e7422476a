import { affine, compose, type Model, reversed, reversible, stretch, translate } from "../engine/model.ts";
import { DEGREES, inDegrees, nativeToCelestial, skyRotation } from "../engine/sphere.ts";
import { labelled } from "../engine/units.ts";
import { type Builder, type Family, NodeReader } from "../nodes/reader.ts";
import { kindOf, rowsOf } from "../nodes/values.ts";
import { findProjection, projectionModel } from "../projections/models.ts";
import type { Projection } from "../projections/projection.ts";

const CONE = ["sigma", "delta"];

/** Each projection's FITS code, and the keys of its parameters in their order there. */
const PROJECTIONS: Record<string, [code: string, ...keys: string[]]> = {
  zenithal_perspective: ["AZP", "mu", "gamma"],
  slant_zenithal_perspective: ["SZP", "mu", "phi0", "theta0"],
  gnomonic: ["TAN"],
  stereographic: ["STG"],
  slant_orthographic: ["SIN", "xi", "eta"],
  zenithal_equidistant: ["ARC"],
  zenithal_equal_area: ["ZEA"],
  airy: ["AIR", "theta_b"],
  cylindrical_perspective: ["CYP", "mu", "lam"],
  cylindrical_equal_area: ["CEA", "lam"],
  plate_carree: ["CAR"],
  mercator: ["MER"],
  sanson_flamsteed: ["SFL"],
  parabolic: ["PAR"],
  molleweide: ["MOL"],
  hammer_aitoff: ["AIT"],
  conic_perspective: ["COP", ...CONE],
  conic_equal_area: ["COE", ...CONE],
  conic_equidistant: ["COD", ...CONE],
  conic_orthomorphic: ["COO", ...CONE],
  bonne_equal_area: ["BON", "theta1"],
  polyconic: ["PCO"],
  tangential_spherical_cube: ["TSC"],
  cobe_quad_spherical_cube: ["CSC"],
  quad_spherical_cube: ["QSC"],
  healpix: ["HPX", "H", "X"],
  healpix_polar: ["XPH"],
};

const ANGLES = ["gamma", "phi0", "theta0", "theta_b", "sigma", "delta", "theta1"];

function readProjection(reader: NodeReader): Projection {
  const [code, ...keys] = PROJECTIONS[kindOf(reader.node)];
  const parameters = keys.map((usual) => {
    // The schemas say `lambda`, and astropy writes `lam`.
    const key = usual === "lam" && "lambda" in reader.node ? "lambda" : usual;
    // FITS has no default for a cone's latitude, and astropy's models have the pole.
    if (reader.get(key) == null) return key === "sigma" ? 90 : undefined;
    return reader.number(key, { unit: ANGLES.includes(key) ? "deg" : "" });
  });
  return findProjection(code, [undefined, ...parameters]) as Projection;
}

/** astropy's plate carrée is the identity, and unlike that of FITS does not end at 180 degrees. */
const sameAngles: Model["emit"] = (graph, values) => labelled(inDegrees(graph, values), DEGREES, values);

const projection: Builder = (reader): Model => {
  const [code] = PROJECTIONS[kindOf(reader.node)];
  const model =
    code === "CAR" ? reversible(2, 2, sameAngles, sameAngles) : projectionModel(code, readProjection(reader));
  const direction = reader.choice("direction", ["pix2sky", "sky2pix"], "pix2sky");
  return direction === "pix2sky" ? model : { ...reversed(model), names: ["phi", "theta"] };
};

export const family: Family = {
  ...Object.fromEntries(Object.keys(PROJECTIONS).map((kind) => [kind, projection])),
  // Unlike FITS, gwcs puts `crval` at the native pole for every projection, and counts `crpix` from 0.
  async fitswcs_imaging(reader) {
    const pair = async (key: string, unit?: string): Promise<number[]> => [
      ...(await reader.array(key, { shape: [2], unit })).data,
    ];
    const [crpix, cdelt, crval] = [await pair("crpix"), await pair("cdelt"), await pair("crval", "deg")];
    const pc = rowsOf(await reader.array("pc", { shape: [2, 2] }));
    const node = reader.get("projection");
    const toSphere = await reader.model(node);
    if (!Object.hasOwn(PROJECTIONS, kindOf(node))) throw reader.error("projection must be a projection");
    const { theta0 = 0 } = readProjection(new NodeReader(node, (part) => reader.model(part)));
    const lonpole = theta0 !== 90 && crval[1] >= theta0 ? 0 : 180;
    const toSky = skyRotation(nativeToCelestial(crval[0], crval[1], lonpole), 360);
    const model = compose(translate([-crpix[0], -crpix[1]]), affine(pc), stretch(cdelt), toSphere, toSky);
    return { ...model, names: ["x", "y"] };
  },
};
