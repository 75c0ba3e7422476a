import {
  type AsdfFile,
  type CommonOptions,
  getConfig,
  isAsdfError,
  type OpenOptions,
  open,
  openSource,
  type Place,
  type Source,
  type TaskOptions,
  UsageError,
} from "@asdf-ts/core";
import type { FitsFile, Hdu } from "@asdf-ts/ext-fits";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { type HduLike, type HduList, imageOf, isHduList } from "../fits/source.ts";
import { arrayIn, type Found, find, spotsIn, type WcsFile } from "../formats/find.ts";
import type { WcsOptions } from "../formats/open.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { fitsPackage, HduPlan, hduName, isLookup } from "./hdus.ts";
import { regionOf } from "./headers.ts";
import { Piece } from "./piece.ts";
import { type GridArray, TreePlan } from "./tree.ts";
import { type CutOptions, windowFor } from "./window.ts";

/** How to open a file for cutting. */
export interface CutterOptions extends OpenOptions, Pick<WcsOptions, "key" | "place"> {
  /** The image: an array or an HDU of an open file. By default, the first that has a WCS. */
  array?: unknown;
}

/** An image with all that goes with it, ready to be cut any number of times. */
export class Cutting {
  system: CoordinateSystem | undefined;
  readonly #file: WcsFile;
  readonly #options: CutterOptions;
  #image!: NDArray;
  #tree: TreePlan | undefined;
  #hdus: HduPlan | undefined;
  /** The list of HDUs, if the image is in one that stands in the tree. */
  #listInTree: HduList | undefined;
  readonly #isOwned: boolean;
  readonly #place: Place;

  constructor(file: WcsFile, options: CutterOptions, isOwned: boolean) {
    this.#file = file;
    this.#options = options;
    this.#isOwned = isOwned;
    this.#place = options.place ?? { file: Object(file).uri };
  }

  static async open(source: WcsFile | Source, options: CutterOptions): Promise<Cutting> {
    const isOpen = isHduList(source) || "tree" in Object(source);
    const cutting = new Cutting(
      isOpen ? (source as WcsFile) : await openEither(source as Source, options),
      options,
      !isOpen,
    );
    await cutting.#plan().catch(async (error) => {
      await cutting.close();
      throw isAsdfError(error) ? error.at(cutting.#place) : error;
    });
    return cutting;
  }

  get omitted(): string[] {
    const hdus = this.#hdus?.omitted ?? [];
    return this.#tree ? [...this.#tree.omitted, ...hdus] : hdus;
  }

  /** Closes the file, if it was opened here. */
  async close(): Promise<void> {
    if (this.#isOwned) await (this.#file as AsdfFile).close();
  }

  async cut(options: CutOptions & TaskOptions): Promise<Piece> {
    const window = windowFor(options, this.#image.shape.slice(-2).reverse(), this.system);
    const region = (): string | undefined => regionOf(this.system, window);
    const [hdus, cut = []] = await Promise.all([
      this.#hdus?.cut(window, region, options.signal),
      this.#tree?.cutArrays(window, options.signal),
    ]);
    const arrays = hdus ? await Promise.all(cut.map((one) => linked(one, hdus.images))) : cut;
    const list = hdus && new (await fitsPackage()).FitsFile(hdus.all);
    const tree = await this.#tree?.rebuild(
      window,
      region,
      arrays,
      this.#listInTree ? [[this.#listInTree, list]] : [],
    );
    const file = this.#file as Partial<AsdfFile>;
    const isHduImage = !tree || this.#listInTree !== undefined;
    return new Piece({
      window,
      image: isHduImage ? (hdus?.main.data as NDArray) : arrays[0].array,
      system: this.system,
      tree: tree ?? { hdus: list },
      list: isHduImage ? list : undefined,
      arrays,
      hdus,
      format: tree && !file.container ? "asdf" : "fits",
      settings: { ...pluginOptions(this.#options), version: file.version },
    });
  }

  async #plan(): Promise<void> {
    const [file, options] = [this.#file, this.#options];
    const wcsOptions = { ...pluginOptions(options), key: options.key, place: this.#place };
    const found = await find(file, options.array, wcsOptions);
    const { image, list, hdu } = locateImage(file, options.array, found);
    this.#image = image;
    this.system = found?.image === image ? found.system : undefined;
    if (!isHduList(file) && !(list && list === file.container)) {
      this.#listInTree = list;
      this.#tree = new TreePlan(file.tree, image, found?.wcs, list);
      if (found?.wcs && this.system) await this.#tree.addSystems(found.wcs, this.system, wcsOptions);
    }
    const around = list ?? Object(file).container;
    const main = hdu ?? (isHduList(around) ? await hduHolding(around, image) : undefined);
    if (main) this.#hdus = new HduPlan(await fitsPackage(), around, main);
    if (!this.#isOwned) return;
    await Promise.all([this.#tree?.detach(list, pluginOptions(options)), this.#hdus?.detach()]);
  }
}

function pluginOptions({ extensions, discover, project, limits, onWarning }: CommonOptions): CommonOptions {
  return { extensions, discover, project, limits, onWarning };
}

async function openEither(source: Source, options: OpenOptions): Promise<WcsFile> {
  const bytes = await openSource(source, {
    ...options,
    limits: { ...getConfig().settings.limits, ...options.limits },
  });
  let file: AsdfFile | FitsFile;
  try {
    const start = String.fromCharCode(...(await bytes.read(0, Math.min(6, bytes.size))));
    const fits = /^(SIMPLE|BZh)/.test(start)
      ? await (await fitsPackage()).openFits(bytes, options)
      : undefined;
    const hasTree = start === "SIMPLE" && fits?.hdus.some(({ name }) => name === "ASDF");
    file = fits && !hasTree ? fits : await open(bytes, options);
  } catch (error) {
    await bytes.close();
    throw error;
  }
  const closeFile = file.close.bind(file);
  return Object.assign(file, { close: () => closeFile().finally(() => bytes.close()) });
}

/** The image that was asked for, or else the one with the WCS, or else the largest; and its HDU if it has one. */
function locateImage(
  file: WcsFile,
  target: unknown,
  found: Found | undefined,
): { image: NDArray; list?: HduList; hdu?: HduLike } {
  const values = isHduList(file) ? [file] : [...spotsIn(file.tree).map(({ value }) => value), file.container];
  const all = values.flatMap((value): { image: NDArray | undefined; list?: HduList; hdu?: HduLike }[] =>
    isHduList(value)
      ? value.hdus.map((hdu) => ({ image: imageOf(hdu), list: value, hdu }))
      : [{ image: arrayIn(value) }],
  );
  const images = all.flatMap(({ image, ...rest }) =>
    image && image.ndim >= 2 && image.size > 0 && !isLookup(rest.hdu) ? [{ image, ...rest }] : [],
  );
  const wanted = found?.image ?? arrayIn(target) ?? arrayIn(Object(target).data) ?? target;
  const area = ({ image }: { image: NDArray }): number => image.shape.slice(-2).reduce((a, b) => a * b);
  const chosen =
    wanted === undefined
      ? images.sort((a, b) => area(b) - area(a))[0]
      : images.find(({ image }) => image === wanted);
  if (chosen) return chosen;
  const reason =
    target === undefined ? "the file has no image to cut" : "what was named is not an image of this file";
  throw new UsageError("no-image", reason);
}

/** For ASDF in FITS: the HDU that holds an array of the tree, going by its middle row. */
async function hduHolding(list: HduList, image: NDArray): Promise<HduLike | undefined> {
  const middle = (array: NDArray): NDArray =>
    array.slice(array.shape.slice(0, -1).map((length) => length >> 1));
  for (const hdu of list.hdus) {
    const own = imageOf(hdu);
    if (own && String(own.shape) === String(image.shape) && (await areEqual(middle(own), middle(image))))
      return hdu;
  }
  return undefined;
}

/** Uses the HDU's array where it is the same as the tree's, so that it is stored once. */
async function linked(one: GridArray, hdus: Hdu[]): Promise<GridArray> {
  const data = hdus.find(({ name }) => name === hduName(one.path))?.data as NDArray | undefined;
  return data && (await areEqual(data, one.array)) ? { ...one, array: data } : one;
}

async function areEqual(a: NDArray, b: NDArray): Promise<boolean> {
  if (a.datatype !== b.datatype || String(a.shape) !== String(b.shape)) return false;
  const [left, right] = await Promise.all([a.bytes(), b.bytes()]);
  return left.every((byte, index) => byte === right[index]);
}
