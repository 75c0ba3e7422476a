import { FormatError, isPlainMap, type Tree, UsageError } from "@asdf-ts/core";
import { Time } from "@asdf-ts/ext-units";
import { wrap360 } from "../math/degrees.ts";
import { anglesOf } from "../math/matrix.ts";
import { mapPoints } from "../sky/coordinates.ts";
import { isSkyFrameName, type SkyFrame } from "../sky/frames.ts";
import { entry, kindOf, readNumbers } from "./values.ts";

/** The positions in a SkyCoord or a frame node. */
export interface SkyPositions {
  /** Longitudes and latitudes in degrees: numbers for one position, and otherwise arrays in C order. */
  position: [number, number] | [Float64Array, Float64Array];
  shape: number[];
  /** Missing if `convertSky` does not know the frame. */
  frame?: SkyFrame;
}

/** The frame of a SkyCoord, of one of astropy's frame nodes, or of the first WCS tags' `reference_frame`. */
export function readSkyFrame(node: unknown): SkyFrame | undefined {
  const name = String(entry(node, "frame") ?? entry(node, "type") ?? kindOf(node))
    .toLowerCase()
    .replace(/_coord$|_/, "");
  if (!isSkyFrameName(name)) return undefined;
  const attributes = entry(node, "frame_attributes") ?? node;
  const equinox = /^(fk|bary)/.test(name) ? epochOf(entry(attributes, "equinox")) : undefined;
  const obstime = name.startsWith("fk4") ? epochOf(entry(attributes, "obstime")) : undefined;
  return { name, ...(equinox && { equinox }), ...(obstime && { obstime }) };
}

function epochOf(time: unknown): string | undefined {
  if (time == null) return undefined;
  const text = Time.is(time) ? time.value : String(time);
  if (typeof text === "string" && /^[BJ]\d+(\.\d*)?$/.test(text)) return text[0] + Number(text.slice(1));
  if (!Time.is(time) || time.shape.length > 0)
    throw new FormatError("bad-epoch", "a frame's epoch must be one time");
  const [midnight, fraction] = time.toJulianDate();
  return `J${2000 + (midnight - 2451545 + fraction) / 365.25}`;
}

/** What astropy and sunpy call a longitude and a latitude, in one frame or another. */
const ANGLES = ["lon lat", "ra dec", "l b", "sgl sgb", "az alt", "Tx Ty"].map((pair) => pair.split(" "));
const VECTORS = ["x y z", "u v w", "sgx sgy sgz"].map((names) => names.split(" "));

export async function readPositions(node: unknown): Promise<SkyPositions> {
  const components: Tree = entry(entry(node, "data"), "components") ?? node;
  const found = await readComponents(isPlainMap(components) ? components : {});
  const { shape } = found;
  const angles = mapPoints(found.columns, found.columns.length, 2, (point) => {
    const [longitude, latitude] = found.toAngles(point);
    return [wrap360(longitude), latitude];
  }) as Float64Array[];
  const position = shape.length === 0 ? angles.map(([value]) => value) : angles;
  return { position: position as SkyPositions["position"], shape, frame: readSkyFrame(node) };
}

async function readComponents(
  components: Tree,
): Promise<{ columns: Float64Array[]; shape: number[]; toAngles: (point: number[]) => number[] }> {
  const has = (keys: string[]): boolean => keys.every((key) => key in components);
  const read = async (
    keys: string[],
    unit: (key: string) => string,
  ): Promise<{ columns: Float64Array[]; shape: number[] }> => {
    const arrays = await Promise.all(keys.map((key) => readNumbers(components[key], key, unit(key))));
    return { columns: arrays.map(({ data }) => data), shape: arrays[0].shape };
  };
  const unitOfKey = (key: string): string => String(components[key].unit ?? "");
  const [angles, vector] = [ANGLES.find(has), VECTORS.find(has)];
  if (angles) return { ...(await read(angles, () => "deg")), toAngles: (point) => point };
  if (vector) return { ...(await read(vector, () => unitOfKey(vector[0]))), toAngles: anglesOf };
  if (has(["phi", "theta"])) {
    return { ...(await read(["phi", "theta"], () => "deg")), toAngles: ([phi, theta]) => [phi, 90 - theta] };
  }
  if (has(["rho", "phi", "z"])) {
    const cylinder = await read(["rho", "phi", "z"], (key) => (key === "phi" ? "deg" : unitOfKey("rho")));
    return { ...cylinder, toAngles: ([rho, phi, z]) => [phi, anglesOf([rho, 0, z])[1]] };
  }
  throw new UsageError("no-sky", "this is no SkyCoord, and no frame with positions in it");
}
