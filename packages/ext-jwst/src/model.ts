import { dataOf, isPlainMap, type Model, type ModelContext, type Tree, type TreePlace } from "@asdf-ts/core";
import type { Hdu } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { GROUP_FLAGS, PIXEL_FLAGS } from "./flags.ts";

/** The lists in which a product keeps several images or spectra, each with its own WCS and flags. */
const LISTS = ["slits", "exposures", "spec"];

const UNIT_KEYS = new Map(Object.entries({ data: "bunit_data", err: "bunit_err" }));

export function productModel(root: Tree, ctx: ModelContext): Model {
  const { instrument, exposure, model_type: type, wcs } = root.meta;
  const list = LISTS.find((key) => Array.isArray(root[key]));
  const data = dataOf(root.data);
  const array = NDArray.is(data) && data.size > 0 ? data : undefined;
  const seconds = exposure?.effective_exposure_time ?? exposure?.exposure_time;
  const summary = [
    ["JWST", instrument?.name, type].filter(Boolean).join(" "),
    instrument?.detector,
    [instrument?.filter, instrument?.pupil ?? instrument?.grating].filter(Boolean).join("/"),
    seconds && `${Number(seconds)} s`,
    array ? `${array.shape.toReversed().join("×")} pixels` : list && `${list}: ${root[list].length}`,
  ];
  return {
    summary: summary.filter(Boolean).join(", "),
    ...(array && { array, wcs: wcs ?? undefined, ...inTree(root, "data", ctx) }),
  };
}

/** The unit and the flags of any array of a product, in its tree or in an HDU. */
export function unitAndFlags(
  { parent, path }: TreePlace,
  ctx: ModelContext,
): Pick<Model, "unit" | "flags"> | undefined {
  if (isPlainMap(parent?.value)) return inTree(parent.value, String(path.at(-1)), ctx);
  const [own, list] = [
    parent?.value as Hdu | undefined,
    parent?.parent?.value as { hdus?: Hdu[] } | undefined,
  ];
  if (!own?.header || !list?.hdus) return undefined;
  const siblings = list.hdus.filter(({ version }) => version === own.version);
  const arrayOf = (key: string): unknown => siblings.find(({ name }) => name.toLowerCase() === key)?.data;
  return { unit: unitIn(own), flags: flagsOf(own.name.toLowerCase(), own.data, arrayOf) };
}

function inTree(holder: Tree, key: string, { file }: ModelContext): Pick<Model, "unit" | "flags"> {
  const stated = holder.meta?.[UNIT_KEYS.get(key) ?? ""] ?? holder[UNIT_KEYS.get(key) ?? ""];
  return {
    unit: stated ?? unitIn(file.container?.hduOf?.(holder[key])),
    flags: flagsOf(key, holder[key], (name) => holder[name]),
  };
}

function unitIn(hdu: Hdu | undefined): string | undefined {
  return String(hdu?.header.get("BUNIT") ?? "") || undefined;
}

function flagsOf(key: string, data: unknown, arrayOf: (key: string) => unknown): Model["flags"] {
  if (!NDArray.is(data)) return undefined;
  if (key === "groupdq") return { array: data, names: GROUP_FLAGS };
  const isOnGrid = (other: unknown): boolean =>
    NDArray.is(other) && String(other.shape.slice(-2)) === String(data.shape.slice(-2));
  const array = ["dq", "pixeldq"].map(arrayOf).find(isOnGrid);
  return array ? { array, names: PIXEL_FLAGS } : undefined;
}
