import {
  type AsdfWarning,
  type Block,
  type ByteSink,
  type CommonOptions,
  type Container,
  type ContainerFormat,
  type ContainerWriteOptions,
  createWarning,
  FormatError,
  getConfig,
  listContributions,
  readTaggedTree,
  sliceSource,
  type Tree,
  UsageError,
  type WarningHandler,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, Table } from "@asdf-ts/ext-table";
import { asksForTiles, FitsFile, loadWriter, readHdus } from "../fits-file.ts";
import { findHdu, Hdu, type HduInit, holds, requireHdu, storedOf, toHdus, withPrimary } from "../hdu/hdu.ts";
import { startsLikeFits } from "../layout/bytes.ts";
import type { HduData } from "../read/data.ts";
import type { StoredHdu } from "../read/stored-hdu.ts";
import type { HduWriteOptions } from "../write/hdus.ts";
import { checkHash, renewHash } from "./fits-hash.ts";
import { type ArrayNode, LinkedBlock } from "./linked-block.ts";
import { FITS_SAVES, type FitsSave, type StoredState } from "./saving.ts";

const BRAND = Symbol.for("asdf-ts.fits-container");
const PREFIX = "fits:";
const EXTENSION_NAME = "ASDF";

/** How to read what each opened container held. */
const storedStates = new WeakMap<object, () => Promise<StoredState>>();

/**
 * The FITS file around an ASDF tree: `file.container` of one that was opened, or the `container` option
 * of a new AsdfFile. An array that is both in the tree and the data of an HDU is stored once, in the HDU.
 *
 * Saving keeps the links, the order of the HDUs and the layout of the ASDF extension. A Table in the tree is not
 * linked to a table HDU; an array of records is, and has the HDU's physical types whatever the tree names. If an HDU
 * was changed without the tree and no longer fits the tree's shape or datatype, reading that array is an error, and
 * `hdu(name).data` still gives the HDU's own data.
 *
 * @example
 * ```js
 * const container = new FitsContainer([{}, { name: "SCI", data }]);
 * await new AsdfFile({ data }, { container }).writeTo("x_cal.fits");
 * ```
 */
export class FitsContainer implements Container {
  readonly optionNames: readonly string[] = ["tiles"];
  /** In the order of the file. The one named ASDF is made anew, or added last, on each write. */
  readonly hdus: Hdu[];
  /** The HDU behind each Block that the tree was given, and the data that it then had. */
  readonly #links = new Map<Block, { hdu: Hdu; stored: StoredHdu | undefined }>();
  /** The HDUs that the tree being written points to. */
  readonly #linked = new Set<Hdu>();
  /** Those that it would point to, if their names told them apart. */
  readonly #ambiguous = new Set<Hdu>();
  #list: FitsFile | undefined;
  /** Whether a plugin has found that the tree being written agrees with the headers. */
  #agrees = false;

  constructor(hdus: Iterable<Hdu | HduInit> = []) {
    this.hdus = toHdus(hdus);
  }

  /** Like `instanceof FitsContainer`, but also true for one from another copy of this package. */
  static is(value: unknown): value is FitsContainer {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** The HDUs as a tree, as a plain FITS file has them. */
  get tree(): { hdus: FitsFile } {
    const isCurrent =
      this.#list?.hdus.length === this.hdus.length &&
      this.hdus.every((hdu, at) => hdu === this.#list?.hdus[at]);
    if (!isCurrent) this.#list = new FitsFile(this.hdus);
    return { hdus: this.#list as FitsFile };
  }

  /** The HDU at a position, or the first with this EXTNAME (in any case) and EXTVER. Throws if there is none. */
  hdu(key: number | string, version?: number): Hdu {
    return requireHdu(this.hdus, key, version);
  }

  /** The HDU that holds an array of the tree, if the two are linked. It reads no data. */
  hduOf(array: unknown): Hdu | undefined {
    if (!NDArray.is(array)) return undefined;
    const hdu = array.block && this.#links.get(array.block)?.hdu;
    return hdu && this.hdus.includes(hdu) ? hdu : this.hdus.find((one) => holds(one, array));
  }

  getBlock(source: string, node: unknown): Block | undefined {
    if (!source.startsWith(PREFIX)) return undefined;
    const [, name, number] = /^(?:(.+),)?(\d+)$/.exec(source.slice(PREFIX.length)) ?? [];
    const hdu = name === undefined ? this.hdus[Number(number)] : findHdu(this.hdus, name, Number(number));
    const stored = hdu && storedOf(hdu);
    const block = new LinkedBlock(
      source,
      (node ?? {}) as ArrayNode,
      (): HduData => {
        if (!hdu) throw new FormatError("fits-no-such-hdu", `the source ${source} names no HDU of this file`);
        return stored ? stored.data(true) : hdu.data;
      },
      stored,
    );
    if (hdu) this.#links.set(block, { hdu, stored });
    return block;
  }

  link(value: object, block?: Block): string | undefined {
    const hdus = withPrimary(this.hdus);
    const link = block && this.#links.get(block);
    const isIntact = link?.stored && storedOf(link.hdu) === link.stored && hdus.includes(link.hdu);
    const hdu = isIntact ? link.hdu : hdus.find((one) => holds(one, value) && readsBackEqual(one));
    if (!hdu || hdu.name.toUpperCase() === EXTENSION_NAME) return undefined;
    this.#linked.add(hdu);
    const name = hdu.name || (hdu === hdus[0] ? "PRIMARY" : "");
    if (name === "") return PREFIX + hdus.indexOf(hdu);
    const { version } = hdu;
    const namesakes = hdus.filter(
      (one) => one === hdu || (one.version === version && one.name.toUpperCase() === name.toUpperCase()),
    );
    if (namesakes.length > 1 || version < 0) this.#ambiguous.add(hdu);
    // Readers find the first HDU of a name, and stdatamodels finds none by its place if it has a name.
    return namesakes[0] === hdu && version >= 0 ? `${PREFIX}${name},${version}` : undefined;
  }

  /** Lets the plugins of the point `fitsSaves` bring the tree and the cards in step. */
  async prepare(tree: unknown, settings: ContainerWriteOptions & CommonOptions): Promise<void> {
    const { extensions, resources, schemas, discover, project, limits, onWarning, name } = settings;
    const options = { extensions, resources, schemas, discover, project, limits, onWarning };
    const place = { file: name };
    const save: FitsSave = {
      ...{ tree: tree as Tree, hdus: this.hdus, options, place },
      stored: () => this.readStored(),
      warn: (code, reason) => onWarning(createWarning(code, reason, place)),
    };
    const answers: unknown[] = [];
    for (const { load } of await listContributions(FITS_SAVES, options))
      answers.push(await (await load())(save));
    this.#agrees = answers.includes(true) && !answers.includes(false);
  }

  /** The tree and the headers as they were when the file was opened. A new container has none. */
  async readStored(): Promise<StoredState | undefined> {
    return storedStates.get(this)?.();
  }

  async write(sink: ByteSink, asdf: Uint8Array, options: HduWriteOptions & { name?: string }): Promise<void> {
    const {
      signal,
      onProgress,
      name,
      checksums,
      tiles = asksForTiles(name),
      onWarning = getConfig().settings.onWarning,
    } = options;
    if (/\.bz2$/i.test(name ?? "")) {
      throw new UsageError(
        "fits-cannot-write",
        "ASDF in FITS cannot be written in bzip2; a name that ends in .gz gzips it",
      );
    }
    const { compression } = options as { compression?: unknown };
    if (compression && compression !== "input" && !tiles && this.#linked.size > 0) {
      const reason =
        "compression is for ASDF's blocks, and not for the arrays that are in HDUs; those take tiles";
      onWarning(createWarning("fits-option-unused", reason, { file: name }));
    }
    this.#warnOfLostLinks(onWarning);
    this.#warnOfNamesakes(onWarning);
    const old = findHdu(this.hdus, EXTENSION_NAME);
    const hdus = withPrimary(this.hdus);
    const around = (fresh: Hdu): Hdu[] =>
      old ? hdus.map((hdu) => (hdu === old ? fresh : hdu)) : [...hdus, fresh];
    const { prepareHdus } = await loadWriter();
    if (this.#agrees) {
      // The hash is of the headers as they will be written, and any checksum of the ASDF extension is of the hash.
      let headers: Uint8Array[] = [];
      await prepareHdus(
        around(embed(asdf, old)),
        { signal, onWarning(): void {}, tiles, checksums },
        name,
        (all) => {
          headers = all.toSpliced(old ? hdus.indexOf(old) : -1, 1);
        },
      );
      await renewHash(asdf, headers);
    }
    const write = await prepareHdus(
      around(embed(asdf, old)),
      { signal, onProgress, onWarning, tiles, checksums },
      name,
    );
    await write(sink);
  }

  #warnOfNamesakes(onWarning: WarningHandler): void {
    for (const label of new Set(Array.from(this.#ambiguous, ({ name, version }) => `${name},${version}`))) {
      const reason =
        `${label} does not name one HDU, so the tree is linked to the first at most and holds its own copy of the others; ` +
        "give each a version (EXTVER) of its own";
      onWarning(createWarning("fits-ambiguous-link", reason));
    }
    this.#ambiguous.clear();
  }

  /** FITS readers look at the HDU and ASDF readers at the tree, so the two must not part unnoticed. */
  #warnOfLostLinks(onWarning: WarningHandler): void {
    const lost = new Set(
      Array.from(this.#links.values(), ({ hdu }) => hdu).filter((hdu) => !this.#linked.has(hdu)),
    );
    this.#linked.clear();
    for (const { name, version } of this.hdus.filter((hdu) => lost.has(hdu))) {
      const reason =
        `the tree no longer uses the data of HDU ${name},${version}, which is written all the same; ` +
        "to replace an array, put the new one both in the tree and in file.container.hdu(name).data";
      onWarning(createWarning("fits-unlinked-hdu", reason));
    }
  }
}
Object.defineProperty(FitsContainer.prototype, BRAND, { value: true });

/** Storing a mask changes the values under it, and a blank turns integers into floats. */
function readsBackEqual(hdu: Hdu): boolean {
  const { data, header } = hdu;
  if (!NDArray.is(data)) return false;
  return (
    storedOf(hdu) !== undefined ||
    (!data.hasMask && !(header.has("BLANK") && String(data.datatype).includes("int")))
  );
}

/** The HDU for an ASDF file, in the layout that the old one had: a row of bytes, or a table of one cell. */
function embed(asdf: Uint8Array, old: Hdu | undefined): Hdu {
  const cell = new Column("ASDF_METADATA", NDArray.from(asdf, [1, asdf.length]));
  return new Hdu({
    data: old?.kind === "image" ? asdf : new Table([cell]),
    header: old?.header,
    name: EXTENSION_NAME,
  });
}

/** Lets `open` read the ASDF file inside a FITS file. */
export const fitsFormat: ContainerFormat = {
  name: "FITS",
  recognizes: startsLikeFits,
  async open(source, options) {
    const warnings: AsdfWarning[] = [];
    const onWarning = (warning: AsdfWarning): void => {
      warnings.push(warning);
      options.onWarning(warning);
    };
    const hdus = await readHdus({ source, limits: options.limits, onWarning }, options);
    const hdu = findHdu(hdus, EXTENSION_NAME);
    const stored = hdu && storedOf(hdu);
    if (!stored) {
      const place = { file: source.name };
      if (warnings.some(({ code }) => code === "fits-truncated")) {
        const reason =
          "the file is truncated before the end of any ASDF extension; openFits() reads the HDUs that are whole";
        throw new FormatError("fits-truncated", reason, place);
      }
      const reason = "this is a FITS file with no ASDF extension; read it with openFits()";
      throw new FormatError("fits-without-asdf", reason, place);
    }
    const isHashCurrent = await checkHash(
      stored,
      hdus.flatMap((one) => (one !== hdu && storedOf(one)) || []),
      options.signal,
    );
    const container = new FitsContainer(hdus);
    const headers = new Map(hdus.map((one) => [one, (storedOf(one) as StoredHdu).header]));
    let state: Promise<StoredState> | undefined;
    const readState = async (): Promise<StoredState> => {
      const tree = await readTaggedTree(await stored.read(0, stored.dataSize, {}), {
        limits: options.limits,
        onWarning(): void {},
      });
      return { tree: tree as Tree, headers, isHashCurrent };
    };
    storedStates.set(container, () => {
      state ??= readState();
      return state;
    });
    return { container, embedded: sliceSource(source, stored.dataOffset, stored.dataSize) };
  },
};
