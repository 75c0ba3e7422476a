import { ExtensionError } from "@asdf-ts/core";
import type { Hdu, Header } from "@asdf-ts/ext-fits";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { type HduLike, type HduList, hasWcs, headerOf, imageOf, isLookup } from "../fits/source.ts";
import { sharesGrid } from "../formats/near.ts";
import { type Region, shiftHeader, shiftLookup, shiftWcs } from "./headers.ts";
import { isLarge } from "./sizes.ts";
import { cutArray, type Window } from "./window.ts";

export type FitsPackage = typeof import("@asdf-ts/ext-fits");

/** Kept, because each cutout asks for it, and Node resolves the name anew for each `import`. */
let loaded: FitsPackage | undefined;

export async function fitsPackage(): Promise<FitsPackage> {
  loaded ??= await import("@asdf-ts/ext-fits").catch((cause) => {
    throw new ExtensionError("missing-extension", "FITS needs a plugin: install @asdf-ts/ext-fits", {
      cause,
    });
  });
  return loaded;
}

const PLACEMENT = ["CRVAL1", "CRVAL2", "CRPIX1", "CRPIX2"];

/** What becomes of each HDU of a file when one of its images is cut. */
export class HduPlan {
  /** The names of those that are left out. */
  readonly omitted: string[] = [];
  readonly #fits: FitsPackage;
  readonly #main: Hdu;
  readonly #parts: { source: Hdu; hdu: Hdu; fate: "cut" | "kept" | "lookup" | "emptied" }[] = [];

  /** `isWanted` says whether an HDU on the image's grid is cut, or left out. */
  constructor(fits: FitsPackage, list: HduList, main: HduLike, isWanted: (hdu: HduLike) => boolean) {
    this.#fits = fits;
    this.#main = main as Hdu;
    const tables = headerOf(main).cards.flatMap(({ keyword, value }) =>
      /^PS\d+_0[A-Z]?$/.test(keyword) ? [value] : [],
    );
    for (const [index, hdu] of (list.hdus as Hdu[]).entries()) {
      if (hdu.name.toUpperCase() === "ASDF") continue;
      const part = { source: hdu, hdu };
      const isImage = hdu === main || (!isLookup(hdu) && isOnGrid(hdu, main));
      if (!isImage && isLookup(hdu)) this.#parts.push({ ...part, fate: "lookup" });
      else if (isImage && (hdu === main || isWanted(hdu))) this.#parts.push({ ...part, fate: "cut" });
      else if (!isImage && (tables.includes(hdu.name) || !isLarge(hdu.data)))
        this.#parts.push({ ...part, fate: "kept" });
      else {
        this.omitted.push(hdu.name ? `${hdu.name},${hdu.version}` : `HDU ${index}`);
        if (index === 0) this.#parts.push({ ...part, fate: "emptied" });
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

  /** `known` has the arrays that the cutout's tree shares with HDUs, which are then read and stored once. */
  async cut(
    window: Window,
    region: Region,
    known: Map<unknown, NDArray>,
    signal?: AbortSignal,
  ): Promise<CutHdus> {
    const { Hdu } = this.#fits;
    const image = headerOf(this.#main) as Header;
    const all = await Promise.all(
      this.#parts.map(async ({ source, hdu, fate }, index) => {
        const shared = known.get(source);
        if (fate === "kept" && hdu.data && index > 0 && !shared) return hdu;
        const data =
          shared ?? (fate === "cut" ? await cutArray(imageOf(hdu) as NDArray, window, signal) : hdu.data);
        const copy = new Hdu({ header: headerOf(hdu) as Header, data: fate === "emptied" ? null : data });
        if (fate === "kept" && hdu.data && index > 0) return copy;
        if (fate === "cut") shiftHeader(copy.header, window);
        else if (fate === "lookup") shiftLookup(copy, image, window.origin);
        else if (index === 0 && !copy.data && describes(copy.header, image))
          shiftWcs(copy.header, window.origin);
        const footprint = copy.header.has("S_REGION") && region();
        if (footprint) copy.header.set("S_REGION", footprint);
        else copy.header.delete("S_REGION");
        return copy;
      }),
    );
    const main = all[this.#parts.findIndex(({ source }) => source === this.#main)];
    return {
      all,
      images: [main, ...all.filter((hdu, index) => hdu !== main && this.#parts[index].fate === "cut")],
    };
  }
}

export interface CutHdus {
  all: Hdu[];
  /** Those that were cut, the image's own first. */
  images: Hdu[];
}

/** Whether the WCS of an empty primary HDU is that of an image, and not of some other chip. */
function describes(primary: Header, image: Header): boolean {
  return PLACEMENT.every((keyword) => !image.has(keyword) || image.get(keyword) === primary.get(keyword));
}

/** The chips of a mosaic have one shape too, but each has a WCS or a version of its own. */
function isOnGrid(hdu: HduLike, main: HduLike): boolean {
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
  arrays: { path: readonly unknown[]; array: NDArray; unit?: string; name?: string }[],
): Hdu[] {
  const counts = new Map([
    ["ASDF", 1],
    ["PRIMARY", 1],
  ]);
  return arrays
    .filter(({ array }) => /^(u?int|float|bool)/.test(String(array.datatype)))
    .map(({ path, array, unit, name = hduName(path) }) => {
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return new Hdu({ data: array, name, version: counts.get(name), header: unit ? { BUNIT: unit } : {} });
    });
}

/** The HDU with the same values as an array of the tree that is not linked to one. */
export async function hduHolding(list: HduList, image: NDArray): Promise<HduLike | undefined> {
  const middle = (array: NDArray): NDArray =>
    array.slice(array.shape.slice(0, -1).map((length) => length >> 1));
  const alike: HduLike[] = [];
  for (const hdu of list.hdus) {
    const own = imageOf(hdu);
    if (own && String(own.shape) === String(image.shape) && (await areEqual(middle(own), middle(image))))
      alike.push(hdu);
  }
  // One row tells most images apart, at little cost.
  if (alike.length < 2) return alike[0];
  for (const hdu of alike) if (await areEqual(imageOf(hdu) as NDArray, image)) return hdu;
  return undefined;
}

async function areEqual(a: NDArray, b: NDArray): Promise<boolean> {
  if (a.datatype !== b.datatype) return false;
  const [left, right] = await Promise.all([a.bytes(), b.bytes()]);
  return left.every((byte, index) => byte === right[index]);
}
