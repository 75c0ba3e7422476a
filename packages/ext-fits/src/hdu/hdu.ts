import {
  type Access,
  checkOptions,
  createWarning,
  getConfig,
  isPlainMap,
  type TaskOptions,
  UsageError,
} from "@asdf-ts/core";
import { NDArray, type TypedArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { DerivedHeader, Header, type HeaderInit, headerFromTexts } from "../header/header.ts";
import {
  decompressedImageHeader,
  decompressedTableHeader,
  isCompressedTable,
} from "../layout/compressed-header.ts";
import { declared, type HduKind, kindOf, nameOf, UNNAMED_IMAGE } from "../layout/keywords.ts";
import type { HduData } from "../read/data.ts";
import type { StoredHdu } from "../read/stored-hdu.ts";
import { verifyStored } from "../read/verify.ts";
import { columnsOf, currentHeader, isTabular, type Origin } from "./current-header.ts";

const BRAND = Symbol.for("asdf-ts.fits-hdu");
const DEFAULT_NAMES: Partial<Record<HduKind, string>> = {
  primary: "PRIMARY",
  groups: "PRIMARY",
  compressed: UNNAMED_IMAGE,
};

/** The parts of a new HDU. */
export interface HduInit {
  /** An array of records is written as a binary table. */
  data?: HduData | TypedArray;
  /** It is copied. The keywords that describe the data are filled in when the HDU is written. */
  header?: HeaderInit;
  /** EXTNAME. */
  name?: string;
  /** EXTVER. */
  version?: number;
}

/** Makes the HDU that users see of one in a file. */
export let hduFromStored: (stored: StoredHdu) => Hdu;

/** Where an HDU's data is stored, unless it is new or has been changed. */
export let storedOf: (hdu: Hdu) => StoredHdu | undefined;

/** Whether `value` is an HDU's data, or the typed array that was given for it. It decodes nothing. */
export let holds: (hdu: Hdu, value: object) => boolean;

/** For the header of each HDU. A copy of the header, in a new HDU, has the same origin. */
const origins = new WeakMap<object, Origin>();

/** Copies of a stored header share its cards, so one card that each has tells where they are from. */
function rememberOrigin(header: Header, origin: Origin): void {
  origins.set(header, origin);
  const card = header.card("BITPIX");
  if (card) origins.set(card, origin);
}

/**
 * A header and its data.
 *
 * @example
 * ```js
 * const hdu = new Hdu({ name: "SCI", data: NDArray.from(new Float32Array(6), [2, 3]), header: { BUNIT: "Jy" } });
 * fits.hdus.push(hdu);
 * ```
 */
export class Hdu {
  #header: Header;
  #stored: StoredHdu | undefined;
  /** Undefined until that of a stored HDU is asked for. */
  #data: HduData | undefined;
  #given: unknown;
  /** The parts of a stored table that can be changed in place, as they were read. */
  #labels = "";
  /** Decodes the stored data, once. */
  #read: (() => HduData) | undefined;

  static {
    hduFromStored = (stored) => {
      const hdu = new Hdu();
      hdu.#header = headerFromTexts(stored.cards);
      hdu.#stored = stored;
      hdu.#data = undefined;
      const read = once(() => stored.data(true));
      hdu.#read = read;
      rememberOrigin(hdu.#header, {
        header: stored.header,
        data: () => declared(read) ?? null,
        isStored: true,
      });
      return hdu;
    };
    storedOf = (hdu) => (#stored in hdu && labelsOf(hdu.#data) === hdu.#labels ? hdu.#stored : undefined);
    holds = (hdu, value) => #data in hdu && (value === hdu.#data || value === hdu.#given);
  }

  constructor({ data = null, header, name, version, ...others }: HduInit = {}) {
    for (const key of Object.keys(others)) {
      const reason = `an HDU has no part "${key}", which is ignored; it takes data, header, name and version`;
      getConfig().settings.onWarning(createWarning("unknown-option", reason));
    }
    this.#header = new Header(header);
    this.data = data;
    if (name !== undefined) this.#header.set("EXTNAME", name);
    if (version !== undefined) this.#header.set("EXTVER", version);
    const first = this.data;
    const known = header && (origins.get(header) ?? origins.get(this.#header.card("BITPIX") ?? header));
    origins.set(this.#header, known ?? { header: new Header(this.#header), data: () => first });
  }

  /** Like `instanceof Hdu`, but also true for one from another copy of this package. */
  static is(value: unknown): value is Hdu {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** The cards as they are stored: for a compressed image, those of its table. They can be edited. */
  get header(): Header {
    return this.#header;
  }

  /** For a compressed image, a read-only view of the header that the image itself has. Otherwise `header`. */
  get imageHeader(): Header {
    const header = this.#header;
    if (kindOf(header) !== "compressed") return header;
    const derived = new DerivedHeader(decompressedImageHeader(header, header.get("ZSIMPLE") === true));
    const origin = origins.get(header);
    if (origin) rememberOrigin(derived, origin);
    return derived;
  }

  /** EXTNAME. Without one it is "PRIMARY", "COMPRESSED_IMAGE" or empty, as in astropy. */
  get name(): string {
    return nameOf(this.#header) || (DEFAULT_NAMES[this.kind] ?? "");
  }

  /** EXTVER, by default 1. */
  get version(): number {
    const value = this.#header.get("EXTVER");
    return typeof value === "bigint" || Number.isInteger(value) ? Number(value) : 1;
  }

  get kind(): HduKind {
    if (this.#stored) return this.#stored.kind;
    const stated = kindOf(this.#header);
    if (isTabular(this.data)) return stated === "table" ? "table" : "bintable";
    return stated === "primary" ? "primary" : "image";
  }

  /**
   * The physical values, which are read when they are used. Throws if the header makes no sense of them.
   *
   * In a table, logicals and bits are bool8, the bits on an axis of their own, and strings lose their trailing
   * spaces. TDIM gives a cell more axes, in C order. If a field is longer than its TDIM says, the rest is skipped
   * with a warning, except that text with the TDIM `(1)` is read whole. A column with no TTYPE is named like `col3`,
   * and a second `flux` is `_flux`. In an ASCII table a blank number is NaN or a masked integer, and the value under
   * a mask is 0.
   *
   * On writing, a column's name, unit and description go to TTYPE, TUNIT and TCOMM. A column's `meta`, and a unit
   * scaled by other than a power of ten, have no place in FITS and give a warning.
   */
  get data(): HduData {
    if (this.#data === undefined && this.#read) {
      this.#data = this.#read();
      this.#labels = labelsOf(this.#data);
    }
    return this.#data ?? null;
  }

  set data(data: HduData | TypedArray) {
    if (data === this.#data) return;
    if (data !== null && !ArrayBuffer.isView(data) && !NDArray.is(data) && !Table.is(data)) {
      throw new UsageError(
        "fits-bad-data",
        "the data of an HDU must be an NDArray, a typed array, a Table or null",
      );
    }
    this.#data = ArrayBuffer.isView(data) ? NDArray.from(data) : data;
    this.#given = data;
    this.#stored = undefined;
  }

  /**
   * `data`, typed as an array. Throws if the HDU has a Table or no data.
   *
   * @example
   * const { data } = await fits.hdu("SCI").image.read();
   */
  get image(): NDArray {
    const { data } = this;
    if (NDArray.is(data)) return data;
    throw this.#notHeld("an image");
  }

  /** `data`, typed as a Table, which an array of records is made into. Throws if the HDU has an image or no data. */
  get table(): Table {
    const { data } = this;
    if (Table.is(data)) return data;
    if (data && isTabular(data)) return Table.fromRecords(data);
    throw this.#notHeld("a table");
  }

  #notHeld(wanted: string): UsageError {
    const held = this.data === null ? "no data" : Table.is(this.data) ? "a table" : "an image";
    const label = this.#stored?.label ?? `the HDU ${this.name}`.trim();
    return new UsageError("fits-wrong-kind", `${label} holds ${held}, not ${wanted}`, this.#stored?.place);
  }

  /**
   * The values as they are stored, before BSCALE, BZERO and BLANK (or TSCAL, TZERO and TNULL) are applied. For data
   * that was not read from a file, it is the same as `data`.
   */
  get storedData(): HduData {
    return this.#stored ? this.#stored.data(false) : this.data;
  }

  /** Where its data starts in its file. Undefined if the data is new or has been replaced. */
  get dataOffset(): number | undefined {
    return this.#stored?.dataOffset;
  }

  /** Checks CHECKSUM and DATASUM against the file, and throws if one is wrong. Gives false if there is neither. */
  async verifyChecksums(options?: TaskOptions): Promise<boolean> {
    options = checkOptions("verifyChecksums", options);
    return this.#stored !== undefined && verifyStored(this.#stored, options);
  }

  [Symbol.for("asdf-ts.access")](): Access {
    const [header, read] = [this.#header, (): HduData => this.data];
    return {
      get data(): HduData {
        return read();
      },
      unit: header.has("BUNIT") ? String(header.get("BUNIT")) : undefined,
      parts: () => new Map<string, unknown>(Object.entries({ header, data: read() })),
      find: (name) => (name === "header" ? header : undefined),
    };
  }

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string; children: Map<unknown, unknown> } {
    const summary = `${this.name ? `${this.name},${this.version} ` : ""}${this.kind}`;
    return { type: "HDU", summary, children: new Map(Object.entries(this.#overview())) };
  }

  [Symbol.for("nodejs.util.inspect.custom")](): object {
    return { name: this.name, kind: this.kind, ...this.#overview() };
  }

  #overview(): { header: object; data: unknown } {
    const header = this.#header.toObject();
    try {
      return { header, data: this.data };
    } catch (error) {
      return { header, data: String(error) };
    }
  }
}
Object.defineProperty(Hdu.prototype, BRAND, { value: true });

function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => {
    made ??= [make()];
    return made[0];
  };
}

function labelsOf(data: HduData | undefined): string {
  if (!Table.is(data)) return "";
  const labels = data.columns.map(({ description, meta }) => [description, Object.keys(meta).length]);
  return [Object.keys(data.meta).length, ...labels].join("\n");
}

/** A header that describes `hdu.data` as it is now, not compressed. */
export function headerOfData({ header, data }: Hdu): Header {
  let plain = header;
  // A tree may hold the table of tiles itself.
  const holdsTiles = (): boolean => columnsOf(data).some(({ name }) => name === "COMPRESSED_DATA");
  if (kindOf(header) === "compressed" && !holdsTiles()) plain = decompressedImageHeader(header);
  else if (isCompressedTable(header)) plain = decompressedTableHeader(header);
  // The HDU is found by this name, even if it is only the default one.
  if (header.has("EXTNAME") && !plain.has("EXTNAME")) plain.set("EXTNAME", nameOf(header));
  return currentHeader(plain, origins.get(header) ?? { header, data: () => data }, data);
}

/** The data that an HDU's header first described. */
export function originalData({ header }: Hdu): HduData {
  return origins.get(header)?.data() ?? null;
}

/** The HDU at a position, or the first with a name (in any case) and, if one is given, a version. */
export function findHdu(hdus: readonly Hdu[], key: number | string, version?: number): Hdu | undefined {
  if (typeof key === "number") return Number.isInteger(key) ? hdus.at(key) : undefined;
  const name = key.trim().toUpperCase();
  const matches = (hdu: Hdu): boolean =>
    (version === undefined || version === hdu.version) && hdu.name.toUpperCase() === name;
  return hdus.find(matches) ?? (name === "PRIMARY" && (version ?? 1) === 1 ? hdus[0] : undefined);
}

/** Like {@link findHdu}, but throws an error that lists the HDUs. */
export function requireHdu(hdus: readonly Hdu[], key: number | string, version?: number, file?: string): Hdu {
  const hdu = findHdu(hdus, key, version);
  if (hdu) return hdu;
  const names = hdus.slice(0, 20).map(({ name, version }, index) => (name ? `${name},${version}` : index));
  const wanted = version === undefined ? key : `${key},${version}`;
  const reason = `there is no HDU ${wanted}; the file has ${names.join(" ") || "none"}${hdus.length > 20 ? " …" : ""}`;
  throw new UsageError("fits-no-such-hdu", reason, { file });
}

/** Takes HDUs, or the parts of new ones. */
export function toHdus(items: Iterable<Hdu | HduInit>): Hdu[] {
  return Array.from(items, (item) => {
    if (Hdu.is(item)) return item;
    if (isPlainMap(item)) return new Hdu(item);
    throw new UsageError(
      "fits-bad-data",
      "an HDU must be an Hdu or an object such as { data, header, name }",
    );
  });
}

/** The HDUs, after an empty primary one if the first cannot be primary. */
export function withPrimary(hdus: readonly Hdu[]): readonly Hdu[] {
  return ["primary", "image", "groups"].includes(hdus[0]?.kind) ? hdus : [new Hdu(), ...hdus];
}
