import {
  type Access,
  type Bytes,
  checkOptions,
  getConfig,
  isAsdfError,
  type Limits,
  loadIntoMemory,
  type OpenSource,
  openSource,
  type PluginOptions,
  type Source,
  type SourceOptions,
  type Target,
  type TaskOptions,
  type WarningHandler,
  writeToBytes,
  writeToTarget,
} from "@asdf-ts/core";
import { bunzip, bzipping, isBzipped } from "./bzip2.ts";
import { type Hdu, type HduInit, hduFromStored, requireHdu, toHdus } from "./hdu/hdu.ts";
import type { Reading } from "./read/stored-hdu.ts";
import type { HduWriteOptions } from "./write/hdus.ts";

const BRAND = Symbol.for("asdf-ts.fits-file");

/** Options of {@link openFits}. Those left out come from the configuration in force. */
export interface OpenFitsOptions extends SourceOptions, Pick<PluginOptions, "extensions" | "discover"> {
  /** Checks every CHECKSUM and DATASUM while opening. */
  validateChecksums?: boolean;
  /** False reads the whole file into memory, where it stays readable after `close`. */
  lazyLoad?: boolean;
  /** `maxTreeBytes` bounds a header, and `maxDecodedBytes` a tile or one read. */
  limits?: Partial<Limits>;
  onWarning?: WarningHandler;
}

/** Options of {@link FitsFile.writeTo}. */
export interface WriteFitsOptions
  extends HduWriteOptions,
    Pick<PluginOptions, "extensions" | "discover">,
    Pick<SourceOptions, "stores" | "fetch" | "retries"> {
  /** Whether the whole file is gzipped. By default it is if its name ends in `.gz`; one in `.bz2` gets bzip2. */
  gzip?: boolean;
  /** Whether a file is flushed to the disk before the call returns. By default true. */
  sync?: boolean;
}

const sources = new WeakMap<FitsFile, OpenSource>();
const limitsAtOpen = new WeakMap<FitsFile, Limits>();

/** Kept, because Node resolves the name anew for each `import`, which shows when many small files are written. */
let writer: typeof import("./write/hdus.ts") | undefined;

export async function loadWriter(): Promise<NonNullable<typeof writer>> {
  writer ??= await import("./write/hdus.ts");
  return writer;
}

/** Whether a name is that of a file whose images are, by convention, tile-compressed. */
export function asksForTiles(name = ""): true | undefined {
  return /\.fz(?:\.gz|\.bz2)?$/i.test(name) || undefined;
}

/**
 * A list of HDUs: an open FITS file, a new one, or the value of a fits tag in an ASDF tree.
 *
 * @example
 * ```js
 * const fits = new FitsFile([{ header: { OBJECT: "M 31" } }, { name: "SCI", data: image }]);
 * await fits.writeTo("m31.fits.fz");
 * ```
 */
export class FitsFile {
  /** In the order of the file. Edit the list to add, remove or move HDUs. */
  readonly hdus: Hdu[];

  constructor(hdus: Iterable<Hdu | HduInit> = []) {
    this.hdus = toHdus(hdus);
  }

  /** Like `instanceof FitsFile`, but also true for one from another copy of this package. */
  static is(value: unknown): value is FitsFile {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** The HDU at a position, or the first with this EXTNAME (in any case) and EXTVER. Throws if there is none. */
  hdu(key: number | string, version?: number): Hdu {
    return requireHdu(this.hdus, key, version, sources.get(this)?.name);
  }

  /** Checks every CHECKSUM and DATASUM, and throws at the first wrong one. Gives the number of HDUs checked. */
  async verifyChecksums(options?: TaskOptions): Promise<number> {
    options = checkOptions("verifyChecksums", options);
    return verifyAll(this.hdus, options);
  }

  /**
   * Writes the file. A write to a path is atomic: after a failure, the old file is unchanged. The path may be the one
   * that was opened. An empty primary HDU is put before a table that comes first.
   */
  async writeTo(target: Target, options: WriteFitsOptions = {}): Promise<void> {
    options = checkOptions("writeTo", options, ["tiles"]);
    const file = typeof target === "string" || target instanceof URL ? String(target) : undefined;
    const { signal, sync, gzip = /\.gz$/i.test(file ?? ""), tiles = asksForTiles(file) } = options;
    const { prepareHdus } = await loadWriter();
    try {
      let write = await prepareHdus(this.hdus, { ...options, tiles }, file);
      if (/\.bz2$/i.test(file ?? "")) write = await bzipping(write, options, file);
      await writeToTarget(target, write, { ...options, signal, sync, gzip });
    } catch (error) {
      throw isAsdfError(error) && error !== signal?.reason ? error.at({ file }) : error;
    }
  }

  /** The bytes that `writeTo` would write, if they fit `limits.maxDecodedBytes`. */
  async toBytes(
    options: HduWriteOptions & { gzip?: boolean; limits?: Partial<Limits> } = {},
  ): Promise<Bytes> {
    options = checkOptions("toBytes", options, ["tiles"]);
    const { prepareHdus } = await loadWriter();
    return writeToBytes(await prepareHdus(this.hdus, options), {
      gzip: options.gzip,
      signal: options.signal,
      limits: { ...getConfig().settings.limits, ...limitsAtOpen.get(this), ...options.limits },
    });
  }

  /** Releases the source. Headers, and data that has been read, stay valid. */
  async close(): Promise<void> {
    await sources.get(this)?.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [Symbol.for("asdf-ts.access")](): Access {
    // By position, `NAME` or `NAME,VERSION`.
    const find = (key: string): Hdu | undefined => {
      if (/^-?\d+$/.test(key)) return this.hdus.at(Number(key));
      const wanted = key.toUpperCase().replace(/,\s+/, ",");
      return this.hdus.find(({ name, version }) =>
        [name, `${name},${version}`].some((one) => one.toUpperCase() === wanted),
      );
    };
    return { parts: () => this.hdus, find };
  }

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string; children: Map<unknown, unknown> } {
    const summary = this.hdus.length === 1 ? "1 HDU" : `${this.hdus.length} HDUs`;
    return { type: "FitsFile", summary, children: new Map(this.hdus.entries()) };
  }
}
Object.defineProperty(FitsFile.prototype, BRAND, { value: true });

/**
 * Opens a FITS file, which may be in gzip or bzip2. It reads the headers; data is read when it is used.
 * bzip2 needs `@asdf-ts/ext-compress`. A truncated file gives the HDUs before the cut, with the warning
 * `fits-truncated`; a cut in the first HDU is an error.
 *
 * @example
 * ```js
 * const fits = await openFits("m31.fits");
 * const { data } = await fits.hdu("SCI").image.read({ slice: [[0, 10]] });
 * await fits.close();
 * ```
 */
export async function openFits(input: Source, options: OpenFitsOptions = {}): Promise<FitsFile> {
  options = checkOptions("openFits", options);
  const defaults = getConfig().settings;
  const { signal, onWarning = defaults.onWarning, lazyLoad = defaults.lazyLoad } = options;
  const limits = { ...defaults.limits, ...options.limits };
  let source = await openSource(input, { ...options, limits });
  try {
    if (await isBzipped(source, signal)) source = await bunzip(source, { ...options, limits });
    if (!lazyLoad) source = await loadIntoMemory(source, { signal, limits });
    const validateChecksums = options.validateChecksums ?? defaults.validateChecksums;
    const fits = new FitsFile(await readHdus({ source, limits, onWarning }, { signal, validateChecksums }));
    sources.set(fits, source);
    limitsAtOpen.set(fits, limits);
    return fits;
  } catch (error) {
    await source.close().catch(() => {});
    throw error;
  }
}

export async function readHdus(
  reading: Reading,
  { signal, validateChecksums }: OpenFitsOptions,
): Promise<Hdu[]> {
  // The scanner brings the decoders, so a program that opens no FITS file never compiles them.
  const { scanHdus } = await import("./read/scan.ts");
  const hdus = (await scanHdus(reading, signal)).map(hduFromStored);
  if (validateChecksums) await verifyAll(hdus, { signal });
  return hdus;
}

async function verifyAll(hdus: readonly Hdu[], options?: TaskOptions): Promise<number> {
  let checked = 0;
  for (const hdu of hdus) if (await hdu.verifyChecksums(options)) checked++;
  return checked;
}
