import {
  AsdfFile,
  checkOptions,
  createWarning,
  getConfig,
  type OpenOptions,
  open,
  type Source,
  type SourceOptions,
  type Target,
  type WriteOptions,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import {
  asksForTiles,
  FitsFile,
  type OpenFitsOptions,
  openFits,
  type WriteFitsOptions,
} from "../fits-file.ts";
import { Hdu } from "../hdu/hdu.ts";
import { FitsContainer } from "./container.ts";
import { extensions } from "./extensions.ts";

const IMAGE_TYPES = /^(?:u?int\d+|float32|float64)$/;

/** Options of {@link fitsToAsdf} and {@link asdfToFits}: those for opening the source and for writing the target. */
export type ConvertOptions = SourceOptions &
  Pick<OpenFitsOptions, "validateChecksums"> &
  Pick<WriteFitsOptions, "tiles"> &
  Omit<WriteOptions, "container">;

function withOurExtensions(options: ConvertOptions): ConvertOptions {
  return { ...options, extensions: [options.extensions ?? [], extensions] };
}

/** Writes a FITS file's HDUs as an ASDF file, under the key `hdus`. Compressed images are decompressed. */
export async function fitsToAsdf(
  source: Source,
  target: Target,
  options: ConvertOptions = {},
): Promise<void> {
  options = checkOptions("fitsToAsdf", options, ["tiles"]);
  const { tiles, onWarning = getConfig().settings.onWarning } = options;
  if (tiles)
    onWarning(createWarning("fits-option-unused", "tiles is for FITS output; ASDF takes compression"));
  const fits = await openFits(source, options);
  try {
    const settings = withOurExtensions(options);
    await new AsdfFile({ hdus: fits }, settings).writeTo(target, settings);
  } finally {
    await fits.close();
  }
}

/**
 * Writes an ASDF file as FITS. A tree with one list of HDUs at its top gives those HDUs. Any other tree
 * goes whole into an ASDF extension, with its top-level images as HDUs named for their keys.
 */
export async function asdfToFits(
  source: Source,
  target: Target,
  options: ConvertOptions = {},
): Promise<void> {
  options = checkOptions("asdfToFits", options, ["tiles"]);
  const settings = withOurExtensions(options);
  const file = await open(source, settings as OpenOptions);
  try {
    await writeTreeAsFits(file, target, settings);
  } finally {
    await file.close();
  }
}

/** {@link asdfToFits} for an open file. One that lies in a container of another format leaves that behind. */
export async function writeTreeAsFits(
  file: AsdfFile,
  target: Target,
  options: ConvertOptions,
): Promise<void> {
  const entries: [unknown, unknown][] = file.tree instanceof Map ? [...file.tree] : Object.entries(file.tree);
  const lists = entries.map(([, value]) => value).filter(FitsFile.is);
  const own = FitsContainer.is(file.container) ? file.container : undefined;
  if (lists.length === 1 && !own) {
    warnOfOtherKeys(entries, options);
    return lists[0].writeTo(target, options);
  }
  const container = own ?? new FitsContainer([new Hdu(), ...entries.flatMap(imageHdu)]);
  const name = typeof target === "string" || target instanceof URL ? String(target) : undefined;
  const all: ConvertOptions = { ...options, tiles: options.tiles ?? asksForTiles(name) };
  await file.writeTo(target, { ...all, container });
}

function warnOfOtherKeys(
  entries: [unknown, unknown][],
  { onWarning = getConfig().settings.onWarning }: ConvertOptions,
): void {
  const others = entries.filter(
    ([key, value]) => key !== "asdf_library" && key !== "history" && !FitsFile.is(value),
  );
  if (others.length === 0) return;
  const reason = `only the list of HDUs is written to FITS, and not ${others.map(([key]) => key).join(", ")}`;
  onWarning(createWarning("fits-keys-left-out", reason));
}

function imageHdu([key, data]: [unknown, unknown]): Hdu[] {
  const name = String(key).toUpperCase();
  const isImage =
    NDArray.is(data) && IMAGE_TYPES.test(String(data.datatype)) && data.ndim > 0 && !data.hasMask;
  return isImage && /^[\w.-]{1,68}$/.test(name) && name !== "ASDF" && name !== "PRIMARY"
    ? [new Hdu({ data, name })]
    : [];
}
