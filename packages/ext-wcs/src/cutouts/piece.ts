import {
  AsdfFile,
  type CommonOptions,
  type Container,
  createWarning,
  getConfig,
  isAsdfError,
  type Target,
  type Tree,
  UsageError,
  type WriteOptions,
  walkAndModify,
} from "@asdf-ts/core";
import type { FitsContainer, FitsFile } from "@asdf-ts/ext-fits";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { type FittedHeader, fitHeader } from "../fits/fit.ts";
import { find, spotsIn } from "../formats/find.ts";
import type { WcsOptions } from "../formats/open.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { type CutHdus, fitsPackage, imageHdus } from "./hdus.ts";
import { replaceCelestial } from "./headers.ts";
import { type GridArray, gridArrays } from "./tree.ts";
import type { Window } from "./window.ts";

export interface CutoutWriteOptions extends WriteOptions {
  /** By default, as the target's name ends, or else the format that was cut. */
  format?: "asdf" | "fits";
  /** How many pixels a FITS header that is fitted to a GWCS may be off. By default 1e-9 degree, or failing that 0.001 pixel. */
  tolerance?: number;
}

interface Parts {
  window: Window;
  image: NDArray;
  /** That of the whole image. */
  system: CoordinateSystem | undefined;
  tree: Tree;
  /** The HDUs, if they are what was cut and the tree only holds them. */
  list: FitsFile | undefined;
  arrays: GridArray[];
  hdus: CutHdus | undefined;
  format: "asdf" | "fits";
  settings: CommonOptions & { version?: string };
}

/** One cutout, in memory. */
export class Piece {
  readonly parts: Parts;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  get system(): CoordinateSystem | undefined {
    const { system, window } = this.parts;
    return system?.shifted(window.origin, window.size);
  }

  /** The file to write, in the format that the options or the target's name ask for. */
  async file(options: CutoutWriteOptions, target?: Target): Promise<AsdfFile | FitsFile> {
    const { tree, list, settings, window } = this.parts;
    const name = typeof target === "string" || target instanceof URL ? String(target) : "";
    const ending = /\.(?:(asdf)|fits?|fts|fz)(?:\.gz)?$/i.exec(name);
    const { format = ending ? (ending[1] ? "asdf" : "fits") : this.parts.format } = options;
    if (format !== "asdf" && format !== "fits")
      throw new UsageError("bad-option", `a cutout is "asdf" or "fits", not ${format}`);
    if (format === "fits" && list) return list;
    const container = format === "fits" ? await this.#container(options) : undefined;
    const file = new AsdfFile(walkAndModify(tree, (value) => value) as Tree, { ...settings, container });
    file.addHistoryEntry(
      `Cut out: ${window.size.join(" by ")} pixels, from pixel ${window.origin.join(", ")}`,
    );
    return file;
  }

  /** The HDUs around a tree: those that it came in, or else one for each array. */
  async #container({ tolerance, onWarning }: CutoutWriteOptions): Promise<FitsContainer> {
    const fits = await fitsPackage();
    const { hdus, arrays, settings } = this.parts;
    const copies = new Map(
      hdus?.images.map((hdu) => [hdu, new fits.Hdu({ header: hdu.header, data: hdu.data })]),
    );
    const images = hdus ? [...copies.values()] : imageHdus(fits, arrays);
    const { system } = this;
    try {
      const { cards } = system ? fitClosely(system, tolerance) : { cards: [] };
      for (const { header } of system ? images : []) replaceCelestial(header, cards);
    } catch (error) {
      // A spectrum has no such header, and its tree still has the WCS. A loose fit, though, is the caller's to allow.
      if (!isAsdfError(error) || !["no-sky", "cannot-fit", "singular-matrix"].includes(error.code))
        throw error;
      const warn = onWarning ?? settings.onWarning ?? getConfig().settings.onWarning;
      warn(createWarning("wcs-not-fitted", `the WCS is only in the ASDF extension: ${error.reason}`));
    }
    return new fits.FitsContainer(hdus ? hdus.all.map((hdu) => copies.get(hdu) ?? hdu) : [{}, ...images]);
  }
}

function fitClosely(system: CoordinateSystem, tolerance: number | undefined): FittedHeader {
  if (tolerance !== undefined) return fitHeader(system, tolerance);
  const degreesPerPixel = Math.max(...system.sky.slopes().map((slope) => Math.hypot(...slope)));
  return fitHeader(system, 0.001, { goal: 0.9e-9 / degreesPerPixel });
}

/** HDUs for the whole images of a tree, with a fitted header. The arrays are read when they are written. */
export async function fittedContainer(
  file: AsdfFile,
  options: WcsOptions & { tolerance: number; array?: unknown },
): Promise<FittedHeader & { container: Container }> {
  const found = await find(file, options.array, options);
  if (!found?.wcs || !found.image) {
    throw new UsageError("no-wcs", "there is no image with a WCS in the tree", { file: file.uri });
  }
  const fitted = fitHeader(found.system, options.tolerance);
  const fits = await fitsPackage();
  const images = imageHdus(fits, gridArrays(spotsIn(file.tree), found.image));
  for (const { header } of images) replaceCelestial(header, fitted.cards);
  return { ...fitted, container: new fits.FitsContainer([{}, ...images]) };
}
