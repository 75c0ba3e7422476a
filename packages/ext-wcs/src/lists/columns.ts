// The one mapping from the names and units of columns to positions on the sky or in pixels.
import { checkOptions, getTag, UsageError } from "@asdf-ts/core";
import { Unit } from "@asdf-ts/ext-units";
import { parseAngle } from "../sky/angles.ts";
import { isSkyFrameName, type SkyFrame, type SkyFrameLike, toSkyFrame } from "../sky/frames.ts";

/** What the mapping looks at in a column. The columns of a Table and of a text table have it. */
export interface NamedColumn {
  readonly name: string;
  readonly unit?: unknown;
  /** A `frame` and an `equinox` here say more than the name does. */
  readonly meta?: Readonly<Record<string, unknown>>;
}

/** Options of `findPositionColumns` and `findPositions`. */
export interface PositionOptions {
  /** Looks only for positions of this kind. By default one on the sky comes before one in pixels. */
  kind?: "sky" | "pixel";
  /** The frame of columns whose names leave it open: `lon` and `lat`, and `ra` and `dec` if it is equatorial. */
  frame?: SkyFrameLike;
  /** The two columns to take, by position, whatever their names. */
  columns?: readonly [number, number];
}

/** Two columns that hold a position. */
export interface PositionColumns {
  readonly kind: "sky" | "pixel";
  /** Where the longitude and the latitude are among the columns, or x and y. */
  readonly columns: readonly [number, number];
  /** The frame of a position on the sky. Undefined if neither the names nor the option tell. */
  readonly frame: SkyFrame | undefined;
  /** Reads a cell of the first (0) or second (1) column as degrees, or as a pixel counted from 0. Throws if it is neither. */
  read(cell: string | number, axis: number): number;
}

type Family = "equatorial" | "any" | "pixel" | SkyFrame["name"];

const UNIT_WORD = "deg(?:rees?)?|rad(?:ians?)?|hours?|hrs?|h|[hd]ms|pix(?:els?)?|px";
const SKY_PREFIX = "(?:coord|s|skycentroid|target|targ|obj|src|source)?";
const SKY_SUFFIX = "(?:win|peak)?(?:j?2000(?:0)?|b?1950(?:0)?|icrs|centroid|mean|sky)?";

/** What catalogues call the two coordinates, in lower case and without punctuation. The surest come first. */
const PAIRS: [family: Family, first: string, second: string][] = [
  ["equatorial", "ra", "dec?"],
  [
    "equatorial",
    `${SKY_PREFIX}(?:ra|alpha|rightascension)${SKY_SUFFIX}`,
    `${SKY_PREFIX}(?:de(?:cl?)?|delta|declination)${SKY_SUFFIX}`,
  ],
  ["galactic", "gl(?:on)?|l|gallon|galacticlongitude", "gb|glat|b|gallat|galacticlatitude"],
  ["barycentricmeanecliptic", "elon|ecllon|eclipticlongitude", "elat|ecllat|eclipticlatitude"],
  ["supergalactic", "sgl(?:on)?", "sgb|sglat"],
  ["any", "lon|long|longitude", "lat|latitude"],
  ["pixel", "x(?:win|peak)?image", "y(?:win|peak)?image"],
  ["pixel", "x(?:centroid|center|fit)?", "y(?:centroid|center|fit)?"],
];

/** A column's name without punctuation, without a unit in brackets, and without the `sky.` of a coordinate's part. */
function plainName({ name, unit }: NamedColumn): string {
  const withoutUnit = unit
    ? name.replace(/\s*[[(]([^\])]*)[\])]$/, (all, inside) => (inside === String(unit) ? "" : all))
    : name;
  return withoutUnit
    .toLowerCase()
    .replace(/^\w{2,}\.(?=(ra|dec|l|b|lon|lat|sg[lb])$)/, "")
    .replace(/[^a-z\d]/g, "");
}

/**
 * Finds the two columns that hold positions, by their names: `ra` and `dec`, `RAJ2000` and `DEJ2000`, `l` and `b`,
 * `X_IMAGE` and `Y_IMAGE` (which count from 1), `x` and `y`, and the like. Their units count. Undefined if there are none.
 *
 * @example
 * const found = findPositionColumns([{ name: "RA", unit: "h" }, { name: "Dec" }]);
 * found.read("10.5", 0); // 157.5, in the frame found.frame
 */
export function findPositionColumns(
  columns: readonly NamedColumn[],
  options: PositionOptions = {},
): PositionColumns | undefined {
  checkOptions("findPositionColumns", options, ["kind", "frame", "columns"]);
  const names = columns.map(plainName);
  const assumed = options.frame === undefined ? undefined : toSkyFrame(options.frame).name;
  // Columns that are in the given frame already come first.
  for (const [family, ...patterns] of PAIRS.toSorted(
    (a, b) => Number(b[0] === assumed) - Number(a[0] === assumed),
  )) {
    if (options.kind && (options.kind === "pixel") !== (family === "pixel")) continue;
    const [first, second] = patterns.map((pattern, axis) => {
      const matches = (name: string, at: number): boolean =>
        (options.columns?.[axis] ?? at) === at &&
        new RegExp(`^(?:${pattern})(?:${UNIT_WORD})?$`).test(name) &&
        suits(unitOf(columns[at], name), family);
      return names.findIndex(matches);
    });
    if (first >= 0 && second >= 0) return positionColumns(columns, [first, second], family, options);
  }
  return (
    options.columns &&
    positionColumns(columns, options.columns, options.kind === "pixel" ? "pixel" : "any", options)
  );
}

/** The stated unit, or else the one that ends the name, as in `ra_deg`. */
function unitOf({ unit }: NamedColumn, name: string): string {
  return (
    String(unit ?? "")
      .trim()
      .replace(/^"|"$/g, "") ||
    (new RegExp(`(?<=^(?:.{2,}?|[lbxy]))(?:${UNIT_WORD})$`).exec(name)?.[0] ?? "")
  );
}

/** Columns named `l` and `b` in metres, or `x` and `y` in parsecs, are no positions on an image. */
function suits(unit: string, family: Family): boolean {
  if (family === "pixel") return /^(pix(els?)?|px)?$/i.test(unit);
  return family === "equatorial" || degreesIn(unit) !== undefined;
}

/** How many degrees a unit is. Undefined if it is no angle. */
function degreesIn(unit: string): number | undefined {
  if (/^(|°|d|deg(rees?)?|d+:?m+:?s+(\.s+)?|sexagesimal)$/i.test(unit)) return 1;
  if (/^(h|hrs?|hours?|hourangle|h+:?m+:?s+(\.s+)?)$/i.test(unit)) return 15;
  try {
    return new Unit(unit.replace(/^rad(ians?)?$/i, "rad")).to("deg");
  } catch {
    return undefined;
  }
}

const isEquatorial = (frame: SkyFrame | undefined): boolean => /^(icrs|fk)/.test(frame?.name ?? "");

function frameOf(family: Family, column: NamedColumn, assumed: SkyFrame | undefined): SkyFrame | undefined {
  const { frame: stated, equinox } = column.meta ?? {};
  if (typeof stated === "string" && family !== "pixel") {
    if (isSkyFrameName(stated)) return { name: stated, ...(typeof equinox === "string" && { equinox }) };
    throw new UsageError(
      "unknown-frame",
      `the column ${column.name} is in the frame ${stated}, which is not known`,
    );
  }
  if (family === "pixel") return undefined;
  if (family === "any") return assumed;
  if (family !== "equatorial") return assumed?.name === family ? assumed : { name: family };
  if (/1950/.test(column.name)) return { name: "fk4" };
  return isEquatorial(assumed) && !/2000|icrs/i.test(column.name) ? assumed : { name: "icrs" };
}

function positionColumns(
  all: readonly NamedColumn[],
  columns: readonly [number, number],
  family: Family,
  options: PositionOptions,
): PositionColumns {
  const pair = columns.map((at) => all[at]);
  const frame = frameOf(family, pair[0], options.frame === undefined ? undefined : toSkyFrame(options.frame));
  const refuse = (why: string): UsageError => new UsageError("bad-coordinates", why);
  const numberIn = (cell: string | number): number | undefined => {
    if (typeof cell === "number") return cell;
    const text = cell.trim().replace(/^−/, "-");
    return /^([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan)$/i.test(text) ? Number(text) : undefined;
  };
  if (family === "pixel") {
    const first = /image/i.test(pair[0].name) ? 1 : 0;
    const read = (cell: string | number): number => {
      const value = numberIn(cell);
      if (value === undefined) throw refuse(`${JSON.stringify(cell)} is not a number`);
      return value - first;
    };
    return { kind: "pixel", columns, frame, read };
  }
  const units = pair.map((column) => unitOf(column, plainName(column)));
  const factors = units.map((unit, axis) => {
    const factor = degreesIn(unit);
    if (factor === undefined)
      throw refuse(`the column ${pair[axis].name} is in ${unit}, which is no unit of angle`);
    return factor;
  });
  const read = (cell: string | number, axis: number): number => {
    const number = numberIn(cell);
    const inHours = factors[axis] === 15 || (axis === 0 && units[0] === "" && isEquatorial(frame));
    const degrees =
      number === undefined
        ? parseAngle(String(cell), { style: inHours ? "hours" : "degrees" })
        : number * factors[axis];
    if (axis === 1 && Math.abs(degrees) > 90 + 1e-9)
      throw refuse(`${pair[1].name} lies between -90 and 90, and ${cell} does not`);
    if (Math.abs(degrees) > 360) throw refuse(`${pair[0].name} lies within one turn, and ${cell} does not`);
    return degrees;
  };
  return { kind: "sky", columns, frame, read };
}

/** Whether a column of a Table holds one of astropy's SkyCoords. */
export function holdsSkyCoord({ content }: { content?: unknown }): boolean {
  return getTag(content)?.includes("/coordinates/skycoord") ?? false;
}
