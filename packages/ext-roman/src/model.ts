import { accessOf, dataOf, getTag, type Model, splitTagVersion, type Tree } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity, Time } from "@asdf-ts/ext-units";
import { GROUP_FLAGS, PIXEL_FLAGS } from "./flags.ts";

/** The keys under which products keep their main data, in order of preference. */
const DATA_KEYS = ["data", "slope", "source_catalog", "signal_frames", "dark_slope", "coeffs", "psf", "dq"];

const FLAG_KEYS = { dq: PIXEL_FLAGS, pixeldq: PIXEL_FLAGS, resultantdq: GROUP_FLAGS };

const TITLES: Record<string, string> = {
  wfi_science_raw: "Level 1 ramp",
  wfi_image: "Level 2 image",
  wfi_mosaic: "Level 3 mosaic",
};

/** The unit of the main data, by the kind of product. */
const UNITS: Record<string, string> = {
  wfi_science_raw: "DN",
  ramp: "DN",
  guidewindow: "DN",
  ramp_fit_output: "electron/s",
  wfi_image: "DN/s",
  wfi_mosaic: "MJy/sr",
  dark: "DN/s",
  gain: "electron/DN",
  readnoise: "DN",
  saturation: "DN",
};

const VARIANCE_UNITS: Record<string, string> = {
  "DN/s": "DN2/s2",
  "MJy/sr": "MJy2/sr2",
  "electron/s": "electron2/s2",
};

const kindOf = (node: Tree): string => splitTagVersion(getTag(node) ?? "")[0].replace(/.*\//, "");

const dataKeyOf = (node: Tree): string | undefined => DATA_KEYS.find((key) => accessOf(node[key])?.data);

/** Text or a number from the metadata. Roman's software writes "?" and -999999 for what it does not know. */
export function known(value: unknown): string | number | undefined {
  const plain = Quantity.is(value) ? value.value : value;
  if (plain == null || accessOf(plain)) return undefined;
  const scalar = typeof plain.valueOf() === "number" ? Number(plain) : String(plain);
  return scalar === "?" || scalar === -999999 || Number.isNaN(scalar) ? undefined : scalar;
}

interface Observation
  extends Record<"instrument" | "detector" | "filter" | "seconds", string | number | undefined> {
  start: Time | undefined;
  end: Time | undefined;
}

/** What a product says of its observation, wherever its level and version keep that. */
export function observationOf({ meta }: Tree): Observation {
  const { instrument, exposure, coadd_info: coadd, basic, resample } = meta;
  const time = (...candidates: unknown[]): Time | undefined => candidates.find(Time.is);
  return {
    instrument: known(instrument?.name ?? basic?.instrument),
    detector: known(instrument?.detector),
    filter: known(instrument?.optical_element ?? basic?.optical_element),
    seconds: known(exposure?.exposure_time ?? coadd?.exposure_time ?? resample?.product_exposure_time),
    start: time(exposure?.start_time, coadd?.time_first),
    end: time(exposure?.end_time, coadd?.time_last),
  };
}

/** The unit of one of a product's arrays. Older files have it in a quantity, and newer ones only in their schemas. */
export function unitOf(node: Tree, key: string): string | undefined {
  if (Quantity.is(node[key])) return String(node[key].unit);
  const kind = kindOf(node);
  const isCalibrated = kind === "wfi_image" && String(node.meta?.cal_step?.flux) === "COMPLETE";
  const unit = isCalibrated ? "MJy/sr" : UNITS[kind];
  if (key.startsWith("var_")) return VARIANCE_UNITS[unit];
  if (key === "amp33" || key.startsWith("border_ref_pix_")) return "DN";
  return key !== "dq" && [dataKeyOf(node), "err", "dumo"].includes(key) ? unit : undefined;
}

export function productModel(node: Tree): Model {
  const key = dataKeyOf(node);
  const [flagKey, names] = Object.entries(FLAG_KEYS).find(([name]) => NDArray.is(node[name])) ?? [];
  const { instrument, detector, filter, seconds } = observationOf(node);
  const data = key && dataOf(node[key]);
  const size = NDArray.is(data)
    ? `${data.shape.toReversed().join("×")} pixels`
    : data && `${Object(data).rowCount} rows`;
  const kind = kindOf(node);
  const title = ["Roman", instrument, TITLES[kind] ?? kind.replaceAll("_", " ")].filter(Boolean).join(" ");
  return {
    summary: [title, detector, filter, seconds && `${seconds} s`, size].filter(Boolean).join(", "),
    array: key && node[key],
    unit: key && unitOf(node, key),
    wcs: (NDArray.is(data) && node.meta.wcs) || undefined,
    flags: flagKey ? { array: node[flagKey], names } : undefined,
  };
}
