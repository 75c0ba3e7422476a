import { FormatError } from "@asdf-ts/core";
import { combine, type Graph, scaled, type Value } from "../engine/graph.ts";
import { compose, indices, type Model, onAxes } from "../engine/model.ts";
import { polynomial } from "../engine/polynomial.ts";
import { solved } from "../engine/solve.ts";
import { interpolate } from "../math/interpolation.ts";
import { readNumbers } from "../nodes/values.ts";
import { Keywords, unsupported } from "./keywords.ts";
import { headerOf } from "./source.ts";

/** What is added to one pixel coordinate. */
type Correction = { axis: number; emit(graph: Graph, pixel: Value[]): Value };

const MAX_SIP_ORDER = 20;

/** The corrections to the first two pixel axes, if there are any: the detector's, then SIP and lookup tables together. */
export async function pixelDistortion(
  keywords: Keywords,
  reference: number[],
  center: number[],
  hasTpv: boolean,
): Promise<Model[]> {
  const stages = [
    [...(await lookups(keywords, "D2IMDIS", "D2IM", "D2IMARR")), ...(await oldDetectorLookup(keywords))],
    [...sip(keywords, reference, hasTpv), ...(await lookups(keywords, "CPDIS", "DP", "WCSDVARR"))],
  ].filter((corrections) => corrections.length > 0);
  if (stages.length === 0) return [];
  if (reference.length < 2) throw unsupported("a distortion of a single axis");
  const distort = compose(...stages.map(corrected));
  return [
    onAxes({ ...distort, inverse: () => solved(distort, center.slice(0, 2)) }, [0, 1], reference.length),
  ];
}

function corrected(corrections: Correction[]): Model {
  const emit: Model["emit"] = (graph, pixel) =>
    pixel.map((value, axis) =>
      corrections
        .filter((correction) => correction.axis === axis)
        .reduce((total, correction) => combine([1, 1], [total, correction.emit(graph, pixel)]), value),
    );
  return { inputs: 2, outputs: 2, emit };
}

/** The Simple Imaging Polynomial (Shupe et al. 2005). Its AP and BP are only a fit of the inverse, and are not used. */
function sip(keywords: Keywords, reference: number[], hasTpv: boolean): Correction[] {
  const types = [1, 2].map((axis) => keywords.text(`CTYPE${axis}`));
  const isMarked = types.some((type) => /-SIP$/i.test(type));
  const orders = ["A", "B"].map((letter) => keywords.shared(`${letter}_ORDER`));
  const given = keywords.matching("[AB]_(\\d+)_(\\d+)").filter(({ value }) => Number(value) !== 0);
  if (orders.every((order) => order === undefined) && given.length === 0) {
    if (isMarked) keywords.warn(`${types[0]} promises SIP terms, and the header has none`);
    return [];
  }
  if (hasTpv) {
    keywords.warn(
      "the header has both TPV and SIP terms, and CTYPE does not end in -SIP; only TPV is applied",
    );
    return [];
  }
  if (!isMarked && given.length > 0) {
    keywords.warn(
      `SIP terms are applied, though ${types[0] || "CTYPE1"} does not end in -SIP; in a resampled image they may be stale`,
    );
  }
  const excess = given.find(
    ({ keyword, numbers: [p, q] }) => p + q > (orders[keyword[0] === "A" ? 0 : 1] ?? Infinity),
  );
  if (excess)
    keywords.warn(`the SIP term ${excess.keyword} is ignored: it is above ${excess.keyword[0]}_ORDER`);
  return ["A", "B"].map((letter, axis) => {
    const order = orders[axis] ?? -1;
    if (!(Number.isInteger(order) && order >= 0 && order <= MAX_SIP_ORDER)) {
      throw new FormatError("bad-wcs", `SIP needs ${letter}_ORDER, a whole number up to ${MAX_SIP_ORDER}`);
    }
    const terms = indices(order + 1).map((p) =>
      indices(order + 1 - p).map((q) => keywords.shared(`${letter}_${p}_${q}`) ?? 0),
    );
    return {
      axis,
      emit: (graph, [x, y]) =>
        polynomial(graph, terms, scaled(x, 1, -reference[0]), scaled(y, 1, -reference[1])),
    };
  });
}

/** The tables of the draft paper on distortions (Calabretta et al. 2004), as Hubble's files have them. */
async function lookups(
  keywords: Keywords,
  kind: string,
  stem: string,
  extension: string,
): Promise<Correction[]> {
  const corrections: Correction[] = [];
  for (const { keyword, numbers, value } of keywords.matching(`${kind}(\\d+)(?:${keywords.key})?`)) {
    const [number] = numbers;
    if (String(value).trim().toLowerCase() !== "lookup" || number > 2)
      throw unsupported(`the distortion ${keyword} = ${value}`);
    if (corrections.some(({ axis }) => axis === number - 1)) continue;
    const records = keywords
      .matching(keyword.replace(kind, stem))
      .map((card) => String(card.value).split(":"));
    const field = (name: string, fallback: number): number =>
      Number(records.find(([key]) => key.trim() === name)?.[1] ?? fallback);
    const moved = records.find(
      ([key, text]) => /^(OFFSET|SCALE)\./.test(key) && Number(text) !== Number(key[0] === "S"),
    );
    if (moved) throw unsupported(`${moved[0]} in ${keyword.replace(kind, stem)}`);
    const axes = [1, 2].map((k) => field(`AXIS.${k}`, k) - 1);
    corrections.push(await lookup(keywords, extension, field("EXTVER", 1), number - 1, axes));
  }
  return corrections;
}

/** Before it had two axes, the detector's correction was one row, for the axis in AXISCORR. */
async function oldDetectorLookup(keywords: Keywords): Promise<Correction[]> {
  const number = keywords.shared("AXISCORR");
  if (!number || keywords.matching("D2IMDIS\\d").length > 0) return [];
  return [await lookup(keywords, "D2IMARR", 1, number - 1, [number - 1, 2 - number])];
}

/**
 * The paper counts cells and pixels from 1. A table that refers to cell 0 or pixel 0 counts both from 0, as astropy
 * did before 6.1. Hubble's tables are such, and span their chips only when read so.
 */
export function countsFromZero(crpix: number, crval: number): boolean {
  return crpix === 0 || crval === 0;
}

async function lookup(
  keywords: Keywords,
  name: string,
  version: number,
  axis: number,
  axes: number[],
): Promise<Correction> {
  const hdu = keywords.extension(name, version);
  const { data, shape } = await readNumbers(hdu.data, `the HDU ${name}`);
  if (shape.length > 2 || data.length === 0 || ![axis, ...axes].every((one) => one === 0 || one === 1)) {
    throw unsupported(`a table in ${name} for other than the first two axes`);
  }
  const own = new Keywords(headerOf(hdu), "", undefined, keywords.warn);
  const [turned] = own.matching("(?:CD|PC)\\d_\\d");
  if (turned) throw unsupported(`${turned.keyword} in the HDU ${name}`);
  const lengths = [shape.at(-2) ?? 1, shape.at(-1) ?? 1];
  const at = new Float64Array(2);
  const valueAt = (column: number, row: number): number => {
    at[0] = Math.max(0, Math.min(row, lengths[0] - 1));
    at[1] = Math.max(0, Math.min(column, lengths[1] - 1));
    return interpolate(data, lengths, at);
  };
  const placements = [1, 2].map((k): [factor: number, offset: number] => {
    const [crpix = 0, crval = 0, cdelt = 1] = ["CRPIX", "CRVAL", "CDELT"].map((stem) =>
      own.number(`${stem}${k}`),
    );
    if (!countsFromZero(crpix, crval)) return [1 / cdelt, (1 - crval) / cdelt + crpix - 1];
    if (crpix !== 0 && cdelt !== 1) {
      keywords.warn(
        `${name} has CRVAL = 0 and is taken to count from 0; astropy since 6.1 reads it up to one cell earlier`,
      );
    }
    return [1 / cdelt, crpix - crval / cdelt];
  });
  const emit: Correction["emit"] = (graph, pixel) => {
    const [column, row] = axes.map((source, k) => scaled(pixel[source], ...placements[k]));
    return graph.map(valueAt, column, row);
  };
  return { axis, emit };
}
