import {
  type ByteReadOptions,
  checkLimit,
  createWarning,
  FormatError,
  isAsdfError,
  type Limits,
  type OpenSource,
  type Place,
  type WarningHandler,
} from "@asdf-ts/core";
import { type Header, headerFromTexts } from "../header/header.ts";
import { padded, product } from "../layout/bytes.ts";
import { axesOf, countOf, type HduKind, kindOf, labelOf } from "../layout/keywords.ts";
import { pixelTypeOf, STORED_TYPES } from "../layout/numbers.ts";
import type { HduData } from "./data.ts";

/** An open FITS file, and the settings that it was opened with. */
export interface Reading {
  readonly source: OpenSource;
  readonly limits: Limits;
  readonly onWarning: WarningHandler;
}

/** An HDU as its file holds it. Errors and warnings made here name the file and the HDU. */
export abstract class StoredHdu {
  readonly reading: Reading;
  readonly index: number;
  /** The text of each card. */
  readonly cards: readonly string[];
  /** The header as it was read, which no user can reach. */
  readonly header: Header;
  readonly kind: HduKind;
  readonly offset: number;
  readonly dataOffset: number;
  /** Without padding. */
  readonly dataSize: number;
  readonly #warned = new Set<string>();

  constructor(reading: Reading, index: number, cards: readonly string[], offset: number, dataOffset: number) {
    this.reading = reading;
    this.index = index;
    this.cards = cards;
    this.header = headerFromTexts(cards);
    this.kind = kindOf(this.header);
    this.offset = offset;
    this.dataOffset = dataOffset;
    this.dataSize = this.explain(() => this.#measureData());
  }

  /** Where the next HDU would start. */
  get end(): number {
    return this.dataOffset + padded(this.dataSize);
  }

  get label(): string {
    return labelOf(this.index, this.header);
  }

  get place(): Place {
    return { file: this.reading.source.name };
  }

  /** The physical values, or with `scaled` false the stored ones, as lazy arrays. It reads nothing. */
  abstract data(scaled: boolean): HduData;

  /** Reads from the data. Offsets count from its start. */
  read(offset: number, length: number, options?: ByteReadOptions): Promise<Uint8Array> {
    return this.reading.source.read(this.dataOffset + offset, length, options);
  }

  error(code: string, reason: string): FormatError {
    return new FormatError(code, `${this.label}: ${reason}`, this.place);
  }

  /** Gives each warning once, however often the data is looked at. */
  warn(code: string, reason: string): void {
    if (this.#warned.has(reason)) return;
    this.#warned.add(reason);
    this.reading.onWarning(createWarning(code, `${this.label}: ${reason}`, this.place));
  }

  /** Throws if `what` is too large to hold in memory. */
  checkSize(bytes: number, what: string): void {
    checkLimit(this.reading.limits, "maxDecodedBytes", bytes, `${what} of ${this.label}`, this.place);
  }

  /** Runs something that reads the header, and says in its errors whose header that is. */
  explain<T>(task: () => T): T {
    try {
      return task();
    } catch (error) {
      throw isAsdfError(error) && error.file === undefined ? this.error(error.code, error.reason) : error;
    }
  }

  #measureData(): number {
    const { header, kind } = this;
    const itemSize = STORED_TYPES[pixelTypeOf(header)].size;
    const axes = axesOf(header);
    if (axes.length === 0) return 0;
    if (kind === "primary") return itemSize * product(axes);
    const items = product(kind === "groups" ? axes.slice(1) : axes);
    const groups = countOf(header, "GCOUNT", 1);
    // Some writers say GCOUNT = 0 for an ordinary image or table.
    const copies = kind === "groups" || kind === "other" ? groups : Math.max(groups, 1);
    return product([itemSize, copies, countOf(header, "PCOUNT", 0) + items]);
  }
}
