import { ExtensionError } from "@asdf-ts/core";
import type { Hdu, Header } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { type HduLike, type HduList, hasWcs, headerOf, imageOf } from "../fits/source.ts";
import { sharesGrid } from "../formats/find.ts";
import { type Region, shiftHeader, shiftLookup } from "./headers.ts";
import { isLarge } from "./sizes.ts";
import { cutArray, type Window } from "./window.ts";

export type FitsPackage = typeof import("@asdf-ts/ext-fits");

export async function fitsPackage(): Promise<FitsPackage> {
  return import("@asdf-ts/ext-fits").catch((cause) => {
    throw new ExtensionError("missing-extension", "FITS needs a plugin: install @asdf-ts/ext-fits", {
      cause,
    });
  });
}

/** Whether an HDU is a table of distortion, which is stored as an image but is none. */
export function isLookup(hdu: HduLike | undefined): boolean {
  return hdu?.name === "WCSDVARR" || hdu?.name === "D2IMARR";
}

const PLACEMENT = ["CRVAL1", "CRVAL2", "CRPIX1", "CRPIX2"];

/** What becomes of each HDU of a file when one of its images is cut. */
export class HduPlan {
  /** The names of those that are left out. */
  readonly omitted: string[] = [];
  readonly #fits: FitsPackage;
  readonly #main: Hdu;
  #parts: { hdu: Hdu; fate: "cut" | "kept" | "lookup" | "emptied" }[] = [];

  constructor(fits: FitsPackage, list: HduList, main: HduLike) {
    this.#fits = fits;
    this.#main = main as Hdu;
    const tables = headerOf(main).cards.flatMap(({ keyword, value }) =>
      /^PS\d+_0[A-Z]?$/.test(keyword) ? [value] : [],
    );
    for (const [index, hdu] of (list.hdus as Hdu[]).entries()) {
      if (hdu.name === "ASDF") continue;
      if (isLookup(hdu)) this.#parts.push({ hdu, fate: "lookup" });
      else if (isOnGrid(hdu, main)) this.#parts.push({ hdu, fate: "cut" });
      else if (tables.includes(hdu.name) || !isLarge(hdu.data)) this.#parts.push({ hdu, fate: "kept" });
      else {
        this.omitted.push(hdu.name ? `${hdu.name},${hdu.version}` : `HDU ${index}`);
        if (index === 0) this.#parts.push({ hdu, fate: "emptied" });
      }
    }
  }

  /** Reads what is kept into memory, so that cutouts outlive the file. */
  async detach(): Promise<void> {
    const { FitsFile, openFits } = this.#fits;
    const stored = this.#parts.filter(({ hdu, fate }) => fate !== "cut" && fate !== "emptied" && hdu.data);
    if (stored.length === 0) return;
    const copy = await openFits(await new FitsFile([{}, ...stored.map(({ hdu }) => hdu)]).toBytes());
    for (const [index, part] of stored.entries()) {
      part.hdu = new this.#fits.Hdu({
        header: headerOf(part.hdu) as Header,
        data: copy.hdus[index + 1].data,
      });
    }
  }

  /** All the HDUs of a cutout, those of them that were cut, and the image's own. */
  async cut(window: Window, region: Region, signal?: AbortSignal): Promise<CutHdus> {
    const { Hdu } = this.#fits;
    const all = await Promise.all(
      this.#parts.map(async ({ hdu, fate }, index) => {
        if (fate === "kept" && hdu.data && index > 0) return hdu;
        const data = fate === "cut" ? await cutArray(imageOf(hdu) as NDArray, window, signal) : hdu.data;
        const copy = new Hdu({ header: headerOf(hdu) as Header, data: fate === "emptied" ? null : data });
        if (fate === "cut") shiftHeader(copy.header, window);
        if (fate === "lookup") shiftLookup(copy.header, window.origin, this.#axesOf(hdu));
        const footprint = copy.header.has("S_REGION") && region();
        if (footprint) copy.header.set("S_REGION", footprint);
        else copy.header.delete("S_REGION");
        return copy;
      }),
    );
    const images = all.filter((_, index) => this.#parts[index].fate === "cut");
    return { all, images, main: all[this.#parts.findIndex(({ hdu }) => hdu === this.#main)] };
  }

  /** Which of the image's axes a table of distortion runs along. */
  #axesOf({ name, version, data }: Hdu): number[] {
    const header = headerOf(this.#main) as Header;
    if (NDArray.is(data) && data.ndim === 1) return [Number(header.get("AXISCORR") ?? 1) - 1];
    const stem = name === "D2IMARR" ? "D2IM" : "DP";
    const fieldOf = (keyword: string, field: string): number | undefined => {
      const records = header.getAll(keyword).map((record) => String(record).split(":"));
      return Number(records.find(([key]) => key.trim() === field)?.[1]) || undefined;
    };
    const keyword = [`${stem}1`, `${stem}2`].find((one) => fieldOf(one, "EXTVER") === version) ?? "";
    return [1, 2].map((k) => (fieldOf(keyword, `AXIS.${k}`) ?? k) - 1);
  }
}

export interface CutHdus {
  all: Hdu[];
  images: Hdu[];
  main: Hdu;
}

/** The chips of a mosaic have one shape too, but each has a WCS or a version of its own. */
function isOnGrid(hdu: HduLike, main: HduLike): boolean {
  if (hdu === main) return true;
  if (!sharesGrid(imageOf(hdu)?.shape ?? [], imageOf(main)?.shape ?? [0])) return false;
  const [own, other] = [headerOf(hdu), headerOf(main)];
  if (!own.get("CTYPE1") || !hasWcs(other)) return hdu.version === main.version;
  return PLACEMENT.every((keyword) => own.get(keyword) === other.get(keyword));
}

/** The name of the HDU for an array of a tree. */
export function hduName(path: readonly unknown[]): string {
  const key = String(path.at(-1));
  return key === "data"
    ? "SCI"
    : key
        .toUpperCase()
        .replace(/[^\w.-]/g, "_")
        .slice(0, 68);
}

/** An image HDU for each array that FITS can hold. Those with one name are told apart by their versions. */
export function imageHdus(
  { Hdu }: FitsPackage,
  arrays: { path: readonly unknown[]; array: NDArray; unit?: unknown }[],
): Hdu[] {
  const counts = new Map([
    ["ASDF", 1],
    ["PRIMARY", 1],
  ]);
  return arrays
    .filter(({ array }) => /^(u?int|float|bool)/.test(String(array.datatype)))
    .map(({ path, array, unit }) => {
      const name = hduName(path);
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return new Hdu({
        data: array,
        name,
        version: counts.get(name),
        header: unit ? { BUNIT: String(unit) } : {},
      });
    });
}
