import type { AsdfFile, Container, Source, Target, TaskOptions, Tree } from "@asdf-ts/core";
import { type Bytes, checkOptions } from "@asdf-ts/core";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import type { CutImage, CutoutWriteOptions } from "./cutouts/cut-image.ts";
import type { CutterOptions, Cutting } from "./cutouts/cutting.ts";
import type { CutOptions } from "./cutouts/window.ts";
import type { FittedHeader } from "./fits/fit.ts";
import type { WcsFile } from "./formats/find.ts";
import type { WcsOptions } from "./formats/open.ts";
import { Wcs } from "./wcs.ts";

/** A part of an image, with its errors, flags, metadata and coordinates. */
export class Cutout {
  /** Where the cutout's first pixel is in the whole image, as x and y. */
  readonly origin: readonly [number, number];
  /** The width and the height. */
  readonly size: readonly [number, number];
  readonly image: NDArray;
  /** A copy of the tree with the cut arrays. From FITS, it has the HDUs under `hdus`. */
  readonly tree: Tree;
  /** The paths of the arrays, and the names of the HDUs, that were left out: large ones off the image's grid, and unchosen ones. */
  readonly omitted: readonly string[];
  readonly #cut: CutImage;

  /** @internal */
  constructor(cut: CutImage, omitted: readonly string[]) {
    const { window, image, tree } = cut.parts;
    this.origin = window.origin;
    this.size = window.size;
    this.image = image;
    this.tree = tree;
    this.omitted = omitted;
    this.#cut = cut;
  }

  get wcs(): Wcs | undefined {
    const { system } = this.#cut;
    return system && new Wcs(system);
  }

  async writeTo(target: Target, options: CutoutWriteOptions = {}): Promise<void> {
    options = checkOptions("writeTo", options, ["format", "tolerance"]);
    await (await this.#cut.file(options, target)).writeTo(target, options);
  }

  async toBytes(options: CutoutWriteOptions = {}): Promise<Bytes> {
    options = checkOptions("toBytes", options, ["format", "tolerance"]);
    return (await this.#cut.file(options)).toBytes(options);
  }
}

/** Takes many cutouts from one image, for which the file is opened and its WCS is built once. */
export class Cutter {
  readonly #cutting: Cutting;

  /** @internal */
  constructor(cutting: Cutting) {
    this.#cutting = cutting;
  }

  /** If you pass an open file, keep it open until its cutouts are written. `close` does not close it. */
  static async open(source: WcsFile | Source, options: CutterOptions = {}): Promise<Cutter> {
    options = checkOptions("Cutter.open", options, ["array", "arrays", "place", "key"]);
    const { Cutting } = await import("./cutouts/cutting.ts");
    return new Cutter(await Cutting.open(source, options));
  }

  /** The WCS of the whole image, if it has one. */
  get wcs(): Wcs | undefined {
    const { system } = this.#cutting;
    return system && new Wcs(system);
  }

  /** As in {@link Cutout.omitted}. */
  get omitted(): readonly string[] {
    return this.#cutting.omitted;
  }

  /** Makes one cutout. Several calls may run at once. */
  async cut(options: CutOptions & TaskOptions): Promise<Cutout> {
    options = checkOptions("cut", options, ["at", "frame", "pixel", "size", "pad"]);
    return new Cutout(await this.#cutting.cut(options), this.omitted);
  }

  close(): Promise<void> {
    return this.#cutting.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/**
 * Cuts out a part of an image in any file that `openAny` opens. It reads little more than that part, and what
 * `NDArray.verifyChecksums` reads to check it.
 *
 * ```js
 * const part = await cutout("https://example.org/image.asdf", { at: [332.1569, -28.4976], size: [61, 41] });
 * await part.writeTo("part.fits");
 * ```
 */
export async function cutout(source: WcsFile | Source, options: CutterOptions & CutOptions): Promise<Cutout> {
  options = checkOptions("cutout", options, [
    "array",
    "arrays",
    "place",
    "key",
    "at",
    "frame",
    "pixel",
    "size",
    "pad",
  ]);
  const cutter = await Cutter.open(source, options);
  return cutter.cut(options).finally(() => cutter.close());
}

/**
 * The FITS HDUs for a tree's image and the arrays on its grid, each with a TAN-SIP header that is within
 * `tolerance` pixels of the WCS. Write the file with this `container` to open it in FITS programs.
 */
export async function fittedContainer(
  file: AsdfFile,
  options: WcsOptions & { tolerance: number; array?: unknown },
): Promise<FittedHeader & { container: Container }> {
  options = checkOptions("fittedContainer", options, ["size", "place", "hdu", "key", "tolerance", "array"]);
  return (await import("./cutouts/cut-image.ts")).fittedContainer(file, options);
}
