import { type CommonOptions, FormatError, isAsdfError, type Place, UsageError } from "@asdf-ts/core";
import { affine, compose, indices, type Model, onAxes, singular, translate } from "../engine/model.ts";
import { cos, sin } from "../math/degrees.ts";
import { dot, invert, type Matrix } from "../math/matrix.ts";
import { warn } from "../nodes/options.ts";
import type { Axis } from "../system/frame.ts";
import type { Pipeline } from "../system/system.ts";
import { type CelestialAxes, celestialModel, findCelestial } from "./celestial.ts";
import { pixelDistortion } from "./distortion.ts";
import { Keywords } from "./keywords.ts";
import {
  type FitsOptions,
  type FitsSource,
  type HduLike,
  hasWcs,
  headerOf,
  isHduList,
  isHeader,
  listsOfHdus,
} from "./source.ts";
import { otherAxis } from "./spectral.ts";
import { tableModels } from "./tables.ts";
import { checkUnapplied } from "./unapplied.ts";

const MAX_AXES = 99;

/** Reads a FITS WCS: Greisen & Calabretta (2002), and the papers that follow it. */
export async function readFitsWcs(
  source: FitsSource,
  options: FitsOptions & Pick<CommonOptions, "onWarning"> & { place?: Place },
): Promise<Pipeline> {
  const key = String(options.key ?? "")
    .trim()
    .toUpperCase();
  if (!/^[A-Z]?$/.test(key))
    throw new UsageError("bad-option", `the key of a FITS WCS is a letter, not "${key}"`);
  const hdu = isHeader(source) ? undefined : chosenHdu(source, options.hdu, key);
  const header = hdu ? headerOf(hdu) : (source as Exclude<FitsSource, HduLike | { hdus: unknown }>);
  const list = isHduList(source) ? source : hdu && listsOfHdus.get(hdu);
  const place = {
    file: options.place?.file,
    path: list && hdu ? ["hdus", list.hdus.indexOf(hdu)] : undefined,
  };
  const doubts = new Set<string>();
  let pipeline: Pipeline;
  try {
    if (key && !hasWcs(header, key))
      throw new UsageError("no-wcs", `the header has no WCS with the key ${key}`);
    const keywords = new Keywords(header, key, list, (reason) => doubts.add(reason));
    checkUnapplied(keywords, header);
    pipeline = await readPipeline(keywords);
  } catch (error) {
    throw isAsdfError(error) ? error.at(place) : error;
  }
  for (const reason of doubts) warn(options, "doubtful-wcs", reason, place);
  return pipeline;
}

function chosenHdu(
  source: Exclude<FitsSource, { cards: unknown }>,
  choice: FitsOptions["hdu"],
  key: string,
): HduLike {
  if (!isHduList(source)) return source;
  if (typeof choice === "object") return choice;
  if (choice !== undefined) return source.hdu(choice);
  return source.hdus.find((hdu) => hasWcs(headerOf(hdu), key)) ?? source.hdu(0);
}

async function readPipeline(keywords: Keywords): Promise<Pipeline> {
  const naxis = keywords.text("ZIMAGE", "") === "true" ? "ZNAXIS" : "NAXIS";
  const axes = indices(axisCount(keywords, keywords.shared(naxis) ?? 0));
  const lengths = axes.map((axis) => keywords.shared(`${naxis}${axis + 1}`) ?? 1);
  const size = keywords.shared(`${naxis}1`) ? lengths : undefined;
  const reference = axes.map((axis) => (keywords.number(`CRPIX${axis + 1}`) ?? 0) - 1);
  const celestial = findCelestial(keywords, axes.length);
  const matrix = linearPart(keywords, axes, celestial);
  if (!invert(matrix)) throw singular(matrix);

  const center = size?.map((length) => (length - 1) / 2) ?? reference;
  const parts: Model[] = [
    ...(await pixelDistortion(keywords, reference, center, celestial?.hasTpv ?? false)),
    translate(reference.map((value) => -value)),
    affine(matrix),
    ...(await tableModels(keywords, axes.length)),
  ];
  if (celestial?.code) {
    const middle = dot(
      matrix[celestial.longitude],
      center.map((value, axis) => value - reference[axis]),
    );
    const model = celestialModel(keywords, celestial, matrix, middle);
    parts.push(onAxes(model, [celestial.longitude, celestial.latitude], axes.length));
  }
  const described = axes.map((axis): Axis => {
    const name =
      keywords.text(`CNAME${axis + 1}`) ||
      keywords
        .text(`CTYPE${axis + 1}`)
        .replace(/^(.{4})-.*/, "$1")
        .replace(/-+$/, "");
    const physicalType = celestial?.physicalTypes[[celestial.longitude, celestial.latitude].indexOf(axis)];
    if (physicalType && celestial?.code) return { name, unit: "deg", physicalType };
    const other = otherAxis(keywords, axis, physicalType);
    parts.push(onAxes(other.model, [axis], axes.length));
    return { name, unit: other.unit, physicalType: other.physicalType };
  });
  const pixels = axes.map((axis) => ({ name: "xyz"[axis] ?? `x${axis}`, unit: "pixel", physicalType: "" }));
  const sky = celestial && {
    longitude: celestial.longitude,
    latitude: celestial.latitude,
    frame: celestial.frame,
  };
  const frames = [
    { name: "pixel", axes: pixels },
    { name: "world", axes: described, ...(sky && { sky }) },
  ];
  return { frames, steps: [compose(...parts)], size, reference, isExact: true };
}

function axisCount(keywords: Keywords, naxis: number): number {
  const numbered = keywords.matching(
    `(?:C(?:TYPE|RVAL|RPIX|DELT|UNIT)(\\d+)|(?:CD|PC)(\\d+)_(\\d+))${keywords.key}`,
  );
  const highest = Math.max(naxis, ...numbered.flatMap(({ numbers }) => numbers));
  const count = keywords.number("WCSAXES") ?? (highest || 2);
  if (Number.isInteger(count) && count >= 1 && count <= MAX_AXES) return count;
  throw new FormatError("wrong-axis-count", `a FITS WCS has 1 to ${MAX_AXES} axes, not ${count}`);
}

/** PC with CDELT, or else CD, or else CROTA with CDELT. */
function linearPart(keywords: Keywords, axes: number[], celestial: CelestialAxes | undefined): Matrix {
  const elements = (stem: string): (number | undefined)[][] => {
    const matrix = axes.map(() => axes.map((): number | undefined => undefined));
    // A draft of the standard spelled PC1_2 as PC001002.
    const draft = keywords.key ? "" : `|${stem}(0\\d\\d)(0\\d\\d)`;
    for (const { keyword, numbers } of keywords.matching(`${stem}(\\d+)_(\\d+)${keywords.key}${draft}`)) {
      if (numbers.every((number) => number - 1 in axes))
        matrix[numbers[0] - 1][numbers[1] - 1] = keywords.shared(keyword);
    }
    return matrix;
  };
  const isGiven = (matrix: unknown[][]): boolean => matrix.flat().some((value) => value !== undefined);
  const [pc, cd] = [elements("PC"), elements("CD")];
  // An axis whose row and column of CD are empty counts in steps of 1.
  const isLeftOut = (i: number): boolean => !cd[i].some(Boolean) && !cd.some((row) => row[i]);
  const fromCd = cd.map((row, i) => row.map((value, j) => value || Number(i === j && isLeftOut(i))));
  if (!isGiven(pc) && isGiven(cd)) return fromCd;
  const cdelt = axes.map((axis) => keywords.number(`CDELT${axis + 1}`) ?? 1);
  const matrix = pc.map((row, i) => row.map((value, j) => cdelt[i] * (value ?? Number(i === j))));
  if (isGiven(pc)) {
    const differs = (row: number[], i: number): boolean =>
      row.some((value, j) => Math.abs(value - (cd[i][j] ?? value)) > 1e-6 * Math.hypot(...row));
    if (matrix.some(differs)) keywords.warn("CDi_j differs from PCi_j and CDELTi, which are used");
    return matrix;
  }
  const angle = (celestial && keywords.number(`CROTA${celestial.latitude + 1}`)) ?? 0;
  const other = keywords.matching(`CROTA\\d*${keywords.key}`).find(({ value }) => Number(value) && !angle);
  if (other)
    keywords.warn(`${other.keyword} is ignored, as in wcslib: only the CROTA of a latitude turns an image`);
  if (!celestial) return matrix;
  const { longitude: i, latitude: j } = celestial;
  [matrix[i][i], matrix[i][j]] = [cdelt[i] * cos(angle), -cdelt[j] * sin(angle)];
  [matrix[j][i], matrix[j][j]] = [cdelt[i] * sin(angle), cdelt[j] * cos(angle)];
  return matrix;
}
