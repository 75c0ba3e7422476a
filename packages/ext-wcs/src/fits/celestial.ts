import { FormatError } from "@asdf-ts/core";
import { combine, type Value } from "../engine/graph.ts";
import { compose, indices, type Model, stretch, translate } from "../engine/model.ts";
import { polynomial } from "../engine/polynomial.ts";
import { solved } from "../engine/solve.ts";
import { skyRotation } from "../engine/sphere.ts";
import { tan } from "../math/degrees.ts";
import { horner } from "../math/functions.ts";
import type { Matrix } from "../math/matrix.ts";
import { celestialRotation, findProjection, projectionModel } from "../projections/models.ts";
import type { Pair, Parameters, Projection } from "../projections/projection.ts";
import type { SkyFrame } from "../sky/frames.ts";
import { type Keywords, unsupported } from "./keywords.ts";

export interface CelestialAxes {
  longitude: number;
  latitude: number;
  /** The projection. Without one, the axes are linear or come from a table. */
  code: string | undefined;
  /** Whether the `PVi_m` are the terms of TPV's distortion. */
  hasTpv: boolean;
  physicalTypes: string[];
  frame: SkyFrame | undefined;
}

/** The start of the physical types of the axes, by the letters before LON, or before LN. */
const SYSTEMS: Record<string, string> = {
  G: "pos.galactic",
  E: "pos.ecliptic",
  S: "pos.supergalactic",
  HP: "custom:pos.helioprojective",
  HG: "custom:pos.heliographic.stonyhurst",
  CR: "custom:pos.heliographic.carrington",
};

/** Finds the pair of axes that are a longitude and a latitude, if there is one. */
export function findCelestial(keywords: Keywords, count: number): CelestialAxes | undefined {
  const types = indices(count).map((axis) => keywords.text(`CTYPE${axis + 1}`).toUpperCase());
  const where = (pattern: RegExp): number[] => indices(count).filter((axis) => pattern.test(types[axis]));
  const longitudes = where(/^(RA(--|$)|[A-Z]LON|[A-Z]{2}LN)(-|$)/);
  const latitudes = where(/^(DEC(-|$)|[A-Z]LAT|[A-Z]{2}LT)(-|$)/);
  const [longitude, latitude] = [longitudes[0], latitudes[0]];
  const partner = types[longitude]
    ?.replace(/^RA(--)?/, (_, dashes) => (dashes ? "DEC-" : "DEC"))
    .replace(/^(.)LON/, "$1LAT")
    .replace(/^(..)LN/, "$1LT");
  if (longitudes.length !== 1 || latitudes.length !== 1 || partner !== types[latitude]) {
    const all = [...longitudes, ...latitudes].map((axis) => types[axis]);
    if (all.every((type) => ["", "TAB"].includes(type.slice(5)))) return undefined;
    throw new FormatError("bad-wcs", `the celestial axes must be a matching pair, and not ${all.join(", ")}`);
  }
  const letters = types[longitude].slice(0, 4).replace(/^RA-*$|LO?N$/, "");
  const [code, suffix] = [types[longitude].slice(5, 8) || undefined, types[longitude].slice(9)];
  if (suffix && suffix !== "SIP") throw unsupported(`the distortion ${suffix} of ${types[longitude]}`);
  const system = SYSTEMS[letters] ?? `custom:${letters}`;
  const physicalTypes = letters ? [`${system}.lon`, `${system}.lat`] : ["pos.eq.ra", "pos.eq.dec"];
  return {
    longitude,
    latitude,
    code: code === "TAB" ? undefined : code,
    hasTpv: code === "TPV" || (code === "TAN" && !suffix && hasScampTerms(keywords, longitude, latitude)),
    physicalTypes,
    frame: frameOf(keywords, letters),
  };
}

/** SCAMP writes TPV's terms under the name TAN, which itself has only PVi_0 to PVi_4 of the longitude. */
function hasScampTerms(keywords: Keywords, longitude: number, latitude: number): boolean {
  return keywords.parameters(latitude).some(Boolean) || keywords.parameters(longitude).length > 5;
}

function frameOf(keywords: Keywords, letters: string): SkyFrame | undefined {
  if (letters === "G") return { name: "galactic" };
  if (letters === "S") return { name: "supergalactic" };
  const written = keywords.text("EQUINOX") || keywords.text("EPOCH", "");
  const year = Number.parseFloat(written.replace(/^[BJ]/, "")) || undefined;
  const byYear = year === undefined ? "ICRS" : `FK${year < 1984 ? 4 : 5}`;
  const system = (keywords.text("RADESYS") || keywords.text("RADECSYS", "") || byYear).toUpperCase();
  if (letters === "E" && !system.startsWith("FK4"))
    return { name: "barycentricmeanecliptic", equinox: `J${year ?? 2000}` };
  if (letters) return undefined;
  if (system === "ICRS") return { name: "icrs" };
  if (system === "FK5") return { name: "fk5", equinox: `J${year ?? 2000}` };
  if (system !== "FK4" && system !== "FK4-NO-E") return undefined;
  return { name: system === "FK4" ? "fk4" : "fk4noeterms", equinox: `B${year ?? 1950}` };
}

/** From the two intermediate coordinates, in the header's units, to the sky. `matrix` leads to those from pixels, and `middle` is the first of them at the centre of the image. */
export function celestialModel(
  keywords: Keywords,
  celestial: CelestialAxes,
  matrix: Matrix,
  middle: number,
): Model {
  const axes = [celestial.longitude, celestial.latitude];
  const factors = axes.map((axis) => keywords.factorTo(axis, "deg"));
  const reference = axes.map((axis, k) => (keywords.number(`CRVAL${axis + 1}`) ?? 0) * factors[k]) as Pair;
  if (Math.abs(reference[1]) > 90)
    throw new FormatError("bad-wcs", `the reference latitude ${reference[1]} is past a pole`);
  let [ofLongitude, ofLatitude]: Parameters[] = axes.map((axis) => keywords.parameters(axis));
  let code = celestial.code as string;
  const parts = [stretch(factors)];

  if (celestial.hasTpv) {
    if (code === "TAN" && Math.max(ofLongitude.length, ofLatitude.length) <= 5) {
      keywords.warn("the PVi_m of TAN are applied as SCAMP's linear terms, which wcslib does not do");
    }
    parts.push(tpv(ofLongitude, ofLatitude, Math.hypot(...matrix[axes[0]]) * factors[0]));
    [code, ofLongitude, ofLatitude] = ["TAN", [], []];
  } else if (code === "TAN" && hasScampTerms(keywords, celestial.longitude, celestial.latitude)) {
    // Under TAN-SIP, they say what SIP says a second time.
    ofLongitude = [];
  }
  ofLatitude = withOldParameters(keywords, ofLatitude);
  if (code === "NCP") [code, ofLatitude] = ["SIN", [0, 0, 1 / tan(reference[1])]];
  // AIPS's GLS keeps its parallels straight wherever the reference point is.
  if (code === "GLS") [code, ofLongitude] = ["SFL", [1, 0, reference[1]]];

  const projection = findProjection(code, ofLatitude);
  if (!projection) throw unsupported(`the projection ${code}`);
  if (!ofLatitude.every((value) => Number.isFinite(value ?? 0)))
    throw new FormatError("bad-projection", "NCP cannot be centred on the equator");
  const [isOffset, phi0 = 0, theta0 = projection.theta0 ?? 0, lonpole, latpole] = ofLongitude;
  if (isOffset) parts.push(translate(projection.toPlane(phi0, theta0)));
  const poles = [lonpole ?? keywords.number("LONPOLE"), latpole ?? keywords.number("LATPOLE")];
  const rotation = celestialRotation([phi0, theta0], reference, ...poles);
  // Longitudes on the Sun's disk, and others around a negative reference, are wanted on both sides of 0.
  const isSigned = reference[0] < 0 || celestial.physicalTypes[0].includes("helioprojective");
  return compose(
    ...parts,
    projectionModel(code, onSideOf(middle, projection)),
    skyRotation(rotation, isSigned ? 180 : 360, 180),
  );
}

/** PROJPn is the older name of the latitude's PVi_n. */
function withOldParameters(keywords: Keywords, parameters: Parameters): Parameters {
  const old = keywords.key ? [] : keywords.numbered("PROJP(\\d)");
  return indices(Math.max(old.length, parameters.length)).map((m) => {
    const value = parameters[m] ?? old[m];
    if (value !== (old[m] ?? value)) keywords.warn(`PROJP${m} differs from PVi_${m}, which is used`);
    return value;
  });
}

/** The meridian opposite the reference point is both edges of a map. This takes the edge on the side of `x`. */
function onSideOf(x: number, projection: Projection): Projection {
  const toPlane: Projection["toPlane"] = (phi, theta) =>
    projection.toPlane(x !== 0 && Math.abs(phi) > 180 - 1e-10 ? 180 * Math.sign(x) : phi, theta);
  return { ...projection, toPlane };
}

/** TPV's polynomials: for each degree the terms from xⁿ to yⁿ, and after those of an odd degree, rⁿ. */
function tpv(ofLongitude: Parameters, ofLatitude: Parameters, pixel: number): Model {
  if (Math.max(ofLongitude.length, ofLatitude.length) > 40) throw unsupported("a TPV term beyond PV_39");
  const series = [ofLongitude, ofLatitude].map((terms) => {
    const plane = indices(8).map(() => indices(8).map(() => 0));
    const radial = indices(8).map(() => 0);
    let m = 0;
    for (const degree of indices(8)) {
      for (let j = 0; j <= degree; j++, m++) plane[degree - j][j] = terms[m] ?? Number(m === 1);
      if (degree % 2 === 1) radial[degree] = terms[m++] ?? 0;
    }
    return { plane, radial };
  });
  const distort: Model = {
    inputs: 2,
    outputs: 2,
    emit: (graph, values) =>
      series.map(({ plane, radial }, k): Value => {
        const [own, other] = [values[k], values[1 - k]];
        const flat = polynomial(graph, plane, own, other);
        if (!radial.some(Boolean)) return flat;
        return combine(
          [1, 1],
          [flat, graph.map((x, y) => horner(radial, Math.sqrt(x * x + y * y)), own, other)],
        );
      }),
  };
  const fromPixels = stretch([pixel, pixel]);
  return { ...distort, inverse: () => compose(solved(compose(fromPixels, distort), [0, 0]), fromPixels) };
}
