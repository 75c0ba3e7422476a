import { checkOptions, UsageError } from "@asdf-ts/core";
import { cos, RADIAN, sin, wrap360 } from "../math/degrees.ts";
import { horner } from "../math/functions.ts";
import {
  anglesOf,
  dot,
  inTurn,
  type Matrix,
  rotation,
  times,
  transpose,
  unitMatrix,
  unitVector,
  type Vector,
} from "../math/matrix.ts";
import { type Coordinates, mapPoints, type Result } from "./coordinates.ts";

/** A frame on the sky, under astropy's name for it. An epoch is text such as "J2000" or "B1950". */
export interface SkyFrame {
  name: "icrs" | "fk5" | "fk4" | "fk4noeterms" | "galactic" | "supergalactic" | "barycentricmeanecliptic";
  /** By default B1950 for FK4, and J2000 for FK5 and the ecliptic. */
  equinox?: string;
  /** For FK4, which turns slowly: when the position was measured. By default, the equinox. */
  obstime?: string;
}

/** A frame, or just its name. "ecliptic" is short for "barycentricmeanecliptic". */
export type SkyFrameLike = SkyFrame | SkyFrame["name"] | "ecliptic";

const J2000 = 2451545;
const B1950 = 2433282.42345905;
const TROPICAL_YEAR = 365.242198781;

/** From FK5 at J2000 to each frame. */
const FROM_FK5: Record<SkyFrame["name"], (frame: SkyFrame) => Matrix> = {
  icrs: () => transpose(frameBias()),
  fk5: ({ equinox = "J2000" }) => precession(centuries(equinox)),
  fk4: fromFk5ToFk4,
  fk4noeterms: fromFk5ToFk4,
  galactic: () => aboutPole(192.8594812065348, 27.12825118085622, 122.9319185680026),
  supergalactic: (frame) => inTurn(FROM_FK5.galactic(frame), supergalactic()),
  barycentricmeanecliptic: ({ equinox = "J2000" }) =>
    inTurn(transpose(frameBias()), ecliptic(centuries(equinox))),
};

/**
 * Converts a longitude and a latitude, in degrees, from one frame to another.
 *
 * ```js
 * const [l, b] = convertSky([83.633, 22.0145], "icrs", "galactic");
 * ```
 */
export function convertSky<const T extends Coordinates>(
  position: T,
  from: SkyFrameLike,
  to: SkyFrameLike,
): [Result<T>, Result<T>] {
  const [source, target] = [toSkyFrame(from), toSkyFrame(to)];
  const matrix = rotationBetween(source, target);
  const [removed, added] = [source, target].map(ellipticAberration);
  return mapPoints(position, 2, 2, ([longitude, latitude]) => {
    let vector = unitVector(longitude, checkedLatitude(latitude));
    if (removed) vector = withoutAberration(vector, removed);
    vector = times(matrix, vector);
    if (added) vector = withAberration(vector, added);
    const angles = anglesOf(vector);
    return [wrap360(angles[0]), angles[1]];
  }) as [Result<T>, Result<T>];
}

/** A latitude beyond a pole is no position. It mostly means that the two angles were swapped. */
export function checkedLatitude(latitude: number): number {
  if (!(Math.abs(latitude) > 90 + 1e-9)) return latitude;
  throw new UsageError(
    "bad-coordinates",
    `a latitude lies between -90 and 90 degrees, and ${latitude} does not`,
  );
}

export function isSkyFrameName(name: unknown): name is SkyFrame["name"] {
  return typeof name === "string" && Object.hasOwn(FROM_FK5, name);
}

export function toSkyFrame(frame: SkyFrameLike): SkyFrame {
  const given = typeof frame === "string" ? { name: frame } : frame;
  checkOptions("a sky frame", given, ["name", "equinox", "obstime"]);
  const name = String(given?.name)
    .toLowerCase()
    .replace(/^ecliptic$/, "barycentricmeanecliptic");
  if (isSkyFrameName(name)) return { ...given, name };
  const known = Object.keys(FROM_FK5).join(", ");
  throw new UsageError(
    "unknown-frame",
    `the sky frame ${JSON.stringify(given?.name)} is not one of: ${known}`,
  );
}

function rotationBetween(from: SkyFrame, to: SkyFrame): Matrix {
  // Galactic coordinates were defined in FK4, so between these frames the way does not lead through FK5.
  const isOld = ({ name }: SkyFrame): boolean => name.startsWith("fk4");
  const staysOld =
    [from, to].some(isOld) && [from, to].every((one) => isOld(one) || /galactic/.test(one.name));
  const [back, forth] = [from, to].map((frame) =>
    staysOld ? fromB1950(frame) : FROM_FK5[frame.name](frame),
  );
  return inTurn(transpose(back), forth);
}

function fromB1950({ name, equinox = "B1950" }: SkyFrame): Matrix {
  if (name.startsWith("fk4")) return transpose(newcombPrecession(besselianYear(equinox), 1950));
  return inTurn(aboutPole(192.25, 27.4, 123), name === "galactic" ? unitMatrix(3) : supergalactic());
}

export function julianDate(epoch: string): number {
  const [, kind, year] = /^([BJ])(\d+(?:\.\d*)?)$/i.exec(String(epoch)) ?? [];
  if (!kind)
    throw new UsageError("bad-epoch", `${JSON.stringify(epoch)} is not an epoch like "J2000" or "B1950"`);
  if (kind.toUpperCase() === "J") return J2000 + (Number(year) - 2000) * 365.25;
  return B1950 + (Number(year) - 1950) * TROPICAL_YEAR;
}

const centuries = (epoch: string): number => (julianDate(epoch) - J2000) / 36525;
export const besselianYear = (epoch: string): number => 1950 + (julianDate(epoch) - B1950) / TROPICAL_YEAR;
const arcseconds = (coefficients: number[], t: number): number => horner(coefficients, t) / 3600;

/** To a frame with its pole at the given position, in which the old pole has the given longitude. */
function aboutPole(longitude: number, latitude: number, oldPoleLongitude: number): Matrix {
  return rotation("zyz", [longitude, 90 - latitude, 180 - oldPoleLongitude]);
}

const supergalactic = (): Matrix => aboutPole(47.37, 6.32, 90);

/** From ICRS to FK5 at J2000 (USNO Circular 179). */
const frameBias = (): Matrix => rotation("zyx", [-22.9 / 3.6e6, 9.1 / 3.6e6, 19.9 / 3.6e6]);

/** From J2000 to another equinox (Capitaine et al. 2003). */
function precession(t: number): Matrix {
  const zeta = arcseconds([2.650545, 2306.083227, 0.2988499, 0.01801828, -5.971e-6, -3.173e-7], t);
  const z = arcseconds([-2.650545, 2306.077181, 1.0927348, 0.01826837, -2.8596e-5, -2.904e-7], t);
  const theta = arcseconds([0, 2004.191903, -0.4294934, -0.04182264, -7.089e-6, -1.274e-7], t);
  return rotation("zyz", [-zeta, theta, -z]);
}

/** From ICRS to the mean ecliptic and equinox of a date: the Fukushima-Williams angles of IAU 2006. */
function ecliptic(t: number): Matrix {
  const gamma = arcseconds([-0.052928, 10.556378, 0.4932044, -3.1238e-4, -2.788e-6, 2.6e-8], t);
  const phi = arcseconds([84381.412819, -46.811016, 0.0511268, 5.3289e-4, -4.4e-7, -1.76e-8], t);
  const psi = arcseconds([-0.041775, 5038.481484, 1.5584175, -1.8522e-4, -2.6452e-5, -1.48e-8], t);
  return rotation("zxz", [gamma, phi, -psi]);
}

/** Between two Besselian years, after Newcomb. */
function newcombPrecession(from: number, to: number): Matrix {
  const [start, span] = [(from - 1850) / 1000, (to - from) / 1000];
  const rate = horner([23035.545, 139.72, 0.06], start);
  const zeta = arcseconds([0, rate, 30.24 - 0.27 * start, 17.995], span);
  const z = arcseconds([0, rate, 109.48 + 0.39 * start, 18.325], span);
  const theta = arcseconds([0, horner([20051.12, -85.29, -0.37], start), -42.65 - 0.37 * start, -41.8], span);
  return rotation("zyz", [-zeta, theta, -z]);
}

/** After Murray (1989): the rotation from B1950 to J2000, and its drift in millionths a century. */
function fromFk5ToFk4(frame: SkyFrame): Matrix {
  const fixed = [
    [0.9999256794956877, -0.0111814832204662, -0.0048590038153592],
    [0.0111814832391717, 0.9999374848933135, -0.0000271625947142],
    [0.0048590037723143, -0.000027170293744, 0.9999881946023742],
  ];
  const drift = [
    [-0.0026455262, -1.1539918689, 2.111134619],
    [1.1540628161, -0.0129042997, 0.0236021478],
    [-2.1112979048, -0.0056024448, 0.0102587734],
  ];
  const t = centuries(frame.obstime ?? frame.equinox ?? "B1950") + 0.5;
  const toFk5 = fixed.map((row, i) => row.map((value, j) => value + drift[i][j] * t * 1e-6));
  return inTurn(transpose(toFk5), fromB1950(frame));
}

/** The "E-terms" that FK4 positions include: the aberration from the eccentricity of the Earth's orbit. */
function ellipticAberration({ name, equinox = "B1950" }: SkyFrame): Vector | undefined {
  if (name !== "fk4") return undefined;
  const t = (julianDate(equinox) - B1950) / 36525;
  const size = 0.0056932 * RADIAN * horner([0.01673011, -4.193e-5, -1.26e-7], t);
  const perigee = arcseconds([1015489.951, 6190.67, 1.65, 0.012], t);
  const obliquity = arcseconds([84381.448, -46.815, -0.00059, 0.001813], centuries(equinox));
  return [size * sin(perigee), -size * cos(perigee) * cos(obliquity), -size * cos(perigee) * sin(obliquity)];
}

function withoutAberration(vector: Vector, terms: Vector): Vector {
  return vector.map((value, axis) => value * (1 + dot(vector, terms)) - terms[axis]);
}

function withAberration(vector: Vector, terms: Vector): Vector {
  return vector.map((value, axis) => value * (1 - dot(vector, terms)) + terms[axis]);
}
