import {
  AsdfFile,
  type CommonOptions,
  type FoundData,
  isAsdfError,
  type OpenOptions,
  open,
  openAny,
  type Place,
  partsOf,
  type Source,
  type TaskOptions,
  type Tree,
  type TreePath,
  UsageError,
} from "@asdf-ts/core";
import type { Header } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import {
  type HduLike,
  type HduList,
  headerOf,
  imageOf,
  isFitsSource,
  isHdu,
  isHduList,
  isLookup,
} from "../fits/source.ts";
import { type Located, locate, type WcsFile } from "../formats/find.ts";
import { arrayIn } from "../formats/near.ts";
import type { WcsOptions } from "../formats/open.ts";
import { commonOptions, warn } from "../nodes/options.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { Choice } from "./choice.ts";
import { CutImage } from "./cut-image.ts";
import { fitsPackage, HduPlan, hduHolding } from "./hdus.ts";
import { hasFixedDistortion, regionOf } from "./headers.ts";
import { TreePlan } from "./tree.ts";
import { type CutOptions, cutArray, needsSky, windowFor } from "./window.ts";

/** How to open a file for cutting. */
export interface CutterOptions extends OpenOptions, Pick<WcsOptions, "key" | "place"> {
  /** The image: an array, an HDU or another value of an open file. By default the first of `arrays`, or the main data. */
  array?: unknown;
  /**
   * The arrays to cut, by their paths ("roman.dq" or `["roman", "dq"]`), the ends of those ("dq"), or the names of their
   * HDUs. The others on the image's grid are not read, and are listed in `omitted`. By default all are cut.
   */
  arrays?: readonly (string | TreePath)[];
}

/** An image with all that goes with it, ready to be cut any number of times. */
export class Cutting {
  readonly #file: Tree;
  readonly #isOwned: boolean;
  readonly #common: CommonOptions;
  readonly #place: Place;
  #data!: FoundData;
  #system: CoordinateSystem | undefined;
  /** Why the image's WCS could not be built. A cutout by pixels does without it. */
  #failure: unknown;
  #tree: TreePlan | undefined;
  #hdus: HduPlan | undefined;
  /** The list of HDUs, if the image is in one that stands in the tree. */
  #listInTree: HduList | undefined;
  /** For ASDF in FITS: the path in the tree of each HDU's image. */
  readonly #links = new Map<HduLike, TreePath>();

  constructor(file: WcsFile, options: CutterOptions, isOwned: boolean) {
    this.#file = file;
    this.#isOwned = isOwned;
    this.#common = commonOptions(options, file);
    this.#place = options.place ?? { file: Object(file).uri };
  }

  static async open(source: WcsFile | Source, options: CutterOptions): Promise<Cutting> {
    const isOpen = isHduList(source) || "tree" in Object(source);
    const cutting = new Cutting(
      isOpen ? (source as WcsFile) : await openFile(source as Source, options),
      options,
      !isOpen,
    );
    await cutting.#plan(options).catch(async (error) => {
      await cutting.close();
      throw isAsdfError(error) ? error.at(cutting.#place) : error;
    });
    return cutting;
  }

  get system(): CoordinateSystem | undefined {
    return this.#system;
  }

  get omitted(): string[] {
    return [...(this.#tree?.omitted ?? []), ...(this.#hdus?.omitted ?? [])];
  }

  /** Closes the file, if it was opened here. */
  async close(): Promise<void> {
    if (this.#isOwned) await this.#file.close();
  }

  async cut(options: CutOptions & TaskOptions): Promise<CutImage> {
    if (this.#failure && needsSky(options)) throw this.#failure;
    const [file, system, { signal }] = [this.#file, this.#system, options];
    const settings = { ...this.#common, version: file.version };
    const window = windowFor(options, this.#data.array.shape.slice(-2).reverse(), system);
    const region = (): string | undefined => regionOf(system, window);
    const cutHdus = (known = new Map<unknown, NDArray>()) => this.#hdus?.cut(window, region, known, signal);

    const isHduImage = !this.#tree || this.#listInTree !== undefined;
    let hdus = isHduImage ? await cutHdus() : undefined;
    const list = hdus && new (await fitsPackage()).FitsFile(hdus.all);
    let arrays = await Promise.all(
      (this.#tree?.arrays ?? []).map(async (one) => ({
        ...one,
        array: await cutArray(one.array, window, signal),
      })),
    );
    const more: [unknown, unknown][] = this.#listInTree ? [[this.#listInTree, list]] : [];
    const rebuilt = await this.#tree?.rebuild({ file, window, region, arrays }, more);
    let tree = rebuilt?.tree ?? { hdus: list };
    if (rebuilt && this.#isOwned) tree = await inMemory(tree, settings);
    const arrayAt = (path: TreePath): NDArray | undefined =>
      arrayIn(path.reduce((node, key) => partsOf(node)?.get(key), tree as unknown));
    arrays = arrays.map((one) => ({ ...one, array: arrayAt(one.path) ?? one.array }));
    hdus ??= await cutHdus(
      new Map(
        [...this.#links].flatMap(([hdu, path]) => (arrayAt(path) ? [[hdu, arrayAt(path) as NDArray]] : [])),
      ),
    );
    return new CutImage({
      ...{ window, system, tree, list, arrays, hdus, settings },
      image: isHduImage ? (hdus?.images[0].data as NDArray) : arrays[0].array,
      needsFit: !isFitsSource(this.#data.wcs) || !hdus,
      changes: rebuilt?.changes ?? [],
      format: rebuilt && !file.container ? "asdf" : "fits",
    });
  }

  async #plan(options: CutterOptions): Promise<void> {
    const file = this.#file as WcsFile;
    const wcsOptions = { ...this.#common, key: options.key, place: this.#place };
    const choice = await Choice.of(file, options.arrays, this.#common);
    const located = await this.#locate(options.array ?? choice.first, wcsOptions);
    const { data, fits, places } = located as Located & { data: FoundData };
    this.#data = data;
    if (data.wcs !== undefined) await this.#build(located);

    const container: HduList | undefined = isHduList(this.#file.container) ? this.#file.container : undefined;
    const isInHdu = fits && imageOf(fits.hdu) === data.array;
    // A FITS file that `openAny` has opened has a tree, with nothing in it but its HDUs.
    const isBare = isInHdu && (fits.list === file || fits.list === container || this.#file.format === "FITS");
    if (!isBare) {
      this.#listInTree = isInHdu ? fits.list : undefined;
      this.#tree = new TreePlan(located, this.#listInTree, (path) => choice.hasPath(path), this.#common);
      await this.#tree.prepare(this.#system, wcsOptions);
    }
    for (const { value, path } of container && !isInHdu ? places : []) {
      const hdu = container?.hduOf?.(arrayIn(value));
      if (
        hdu &&
        imageOf(hdu)?.datatype === arrayIn(value)?.datatype &&
        String(imageOf(hdu)?.shape) === String(arrayIn(value)?.shape)
      )
        this.#links.set(hdu, path);
    }
    const main = fits?.hdu ?? (container && (await hduHolding(container, data.array)));
    if (!main) return;
    this.#hdus = new HduPlan(await fitsPackage(), fits?.list ?? (container as HduList), main, (hdu) =>
      choice.hasHdu(hdu),
    );
    if (this.#isOwned) await this.#hdus.detach();
  }

  /** For ASDF in FITS, an HDU stands for its array in the tree, so that the cutout keeps the tree. */
  async #locate(target: unknown, options: WcsOptions): Promise<Located> {
    const { container } = this.#file;
    const located = await locate(this.#file as WcsFile, target, options);
    const { data, fits, places } = located;
    const image = data?.array;
    const isTable = target === undefined && fits && isLookup(fits.hdu);
    if (!NDArray.is(image) || image.ndim < 2 || image.size === 0 || isTable) {
      const reason =
        target === undefined ? "the file has no image to cut" : "what was named is not an image of this file";
      throw new UsageError("no-image", reason);
    }
    const isInHdu = fits && fits.list === container && imageOf(fits.hdu) === image;
    const twin = isInHdu && places.find(({ value }) => container.hduOf?.(arrayIn(value)) === fits.hdu);
    return twin && twin.value !== image ? locate(this.#file as WcsFile, twin.value, options) : located;
  }

  async #build({ wcs, open }: Located): Promise<void> {
    try {
      this.#system = await open();
    } catch (error) {
      if (!isAsdfError(error) || error.name === "IoError") throw error;
      this.#failure = error;
      if (!isHdu(wcs)) return;
      const fate = hasFixedDistortion(headerOf(wcs) as Header)
        ? "leave the WCS out"
        : "move the cards of the WCS unchecked";
      warn(this.#common, "wcs-left-out", `cutouts ${fate}: ${error.reason}`, this.#place);
    }
  }
}

/** A plain FITS file opens whether or not the FITS plugin is among the extensions. */
async function openFile(
  source: Source,
  { array, arrays, key, place, ...options }: CutterOptions,
): Promise<WcsFile> {
  const { at, frame, pixel, size, pad, ...rest } = options as Partial<CutOptions>;
  const fits = await fitsPackage().catch(() => undefined);
  const extensions =
    options.discover === false && fits ? [options.extensions ?? [], fits.default] : options.extensions;
  return openAny(source, { ...rest, extensions });
}

/** A copy of a tree that outlives its file, with the blocks that its unknown tags point to. */
async function inMemory(tree: Tree, settings: CommonOptions & { version?: string }): Promise<Tree> {
  const { version, ...common } = settings;
  const quiet = { ...common, validate: false, onWarning(): void {} };
  return (await open(await new AsdfFile(tree, { ...quiet, version }).toBytes({ checksums: false }), quiet))
    .tree;
}
