import {
  AsdfFile,
  type CommonOptions,
  type Container,
  formatOfName,
  type Target,
  type Tree,
  UsageError,
  type WriteOptions,
  walkAndModify,
} from "@asdf-ts/core";
import type { FitsContainer, FitsFile } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import type { FittedHeader } from "../fits/fit.ts";
import { isFitsSource } from "../fits/source.ts";
import { locate } from "../formats/find.ts";
import type { WcsOptions } from "../formats/open.ts";
import { warn } from "../nodes/options.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { describeImages, isUnfittable } from "./fitted.ts";
import { type CutHdus, fitsPackage, imageHdus } from "./hdus.ts";
import { type FitsChange, type GridArray, gridArrays } from "./tree.ts";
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
  /** The coordinate system of the whole image. */
  system: CoordinateSystem | undefined;
  /** Whether the WCS is a node, and not the header of one of the `hdus`. */
  needsFit: boolean;
  tree: Tree;
  /** The HDUs, if they are what was cut and the tree only holds them. */
  list: FitsFile | undefined;
  arrays: GridArray[];
  hdus: CutHdus | undefined;
  changes: FitsChange[];
  format: "asdf" | "fits";
  settings: CommonOptions & { version?: string };
}

/** One cutout, in memory. */
export class CutImage {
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
    const { list, settings, window } = this.parts;
    const { format = (await formatOfTarget(target)) ?? this.parts.format } = options;
    if (format !== "asdf" && format !== "fits")
      throw new UsageError("bad-option", `a cutout is "asdf" or "fits", not ${format}`);
    if (format === "fits" && list) return list;
    const tree = walkAndModify(this.parts.tree, (value) => value) as Tree;
    const container = format === "fits" ? await this.#container(tree, options) : undefined;
    const file = new AsdfFile(tree, { ...settings, container });
    file.addHistoryEntry(
      `Cut out: ${window.size.join(" by ")} pixels, from pixel ${window.origin.join(", ")}`,
    );
    return file;
  }

  /** The HDUs around a tree: those that it came in, or else one for each array. */
  async #container(tree: Tree, { tolerance, onWarning }: CutoutWriteOptions): Promise<FitsContainer> {
    const fits = await fitsPackage();
    const { hdus, arrays, settings, needsFit, changes } = this.parts;
    // Writing may change headers, and a cutout may be written again.
    const copies = new Map(
      [...(hdus?.images ?? []), ...(hdus?.all.slice(0, 1) ?? [])].map((hdu) => [
        hdu,
        new fits.Hdu({ header: hdu.header, data: hdu.data }),
      ]),
    );
    const images = hdus?.images.map((hdu) => copies.get(hdu) ?? hdu) ?? imageHdus(fits, arrays);
    const options = { tolerance, onWarning: onWarning ?? settings.onWarning };
    const system = needsFit ? this.system : undefined;
    try {
      if (system) describeImages(images, system, options);
    } catch (error) {
      if (!system || !isUnfittable(error, system, tolerance)) throw error;
      warn(options, "wcs-not-fitted", `the WCS is only in the ASDF extension: ${error.reason}`);
    }
    const container = new fits.FitsContainer(
      hdus?.all.map((hdu) => copies.get(hdu) ?? hdu) ?? [{}, ...images],
    );
    const paths = images.map((hdu) => ({ hdu, path: arrays.find(({ array }) => array === hdu.data)?.path }));
    for (const change of changes) await change({ tree, container, images: paths });
    return container;
  }
}

async function formatOfTarget(target: Target | undefined): Promise<"asdf" | "fits" | undefined> {
  if (typeof target !== "string" && !(target instanceof URL)) return undefined;
  if (formatOfName(target) === "asdf") return "asdf";
  const fits = await fitsPackage().catch(() => undefined);
  // Without the FITS plugin, a name in .fits still asks for it.
  return (fits?.isFitsName(target) ?? formatOfName(target) === "fits") ? "fits" : undefined;
}

/** HDUs for the whole images of a tree, with a fitted header. The arrays are read when they are written. */
export async function fittedContainer(
  file: AsdfFile,
  options: WcsOptions & { tolerance: number; array?: unknown },
): Promise<FittedHeader & { container: Container }> {
  const { data, places, open } = await locate(file, options.array, options);
  if (data?.wcs === undefined || isFitsSource(data.wcs) || !NDArray.is(data.array)) {
    throw new UsageError("no-wcs", "there is no image with a WCS in the tree", { file: file.uri });
  }
  const fits = await fitsPackage();
  const images = imageHdus(fits, gridArrays(places, data));
  const fitted = describeImages(images, await open(), {
    ...file.options,
    ...options,
    tolerance: options.tolerance ?? Number.NaN,
  });
  return { ...fitted, container: new fits.FitsContainer([{}, ...images]) };
}
