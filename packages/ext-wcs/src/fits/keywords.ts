import { FormatError, UsageError } from "@asdf-ts/core";
import { Unit } from "@asdf-ts/ext-units";
import type { HduLike, HduList, HeaderLike } from "./source.ts";

/** Spellings of units that headers use and the standard does not. */
const MISSPELT: [RegExp, string][] = [
  [/^deg(rees?)?$/i, "deg"],
  [/^(arcsec|arc-sec)(ond)?s?$/i, "arcsec"],
  [/^(arcmin|arc-min)(ute)?s?$/i, "arcmin"],
  [/^rad(ians?)?$/i, "rad"],
  [/^angstroms?$/i, "Angstrom"],
  [/^microns?$/i, "um"],
  [/^(M|met(er|re)s?|MET(ER|RE)S?)$/, "m"],
  [/^hz$/i, "Hz"],
  [/^KHZ$|^KHz$/, "kHz"],
  [/^MHZ$/, "MHz"],
  [/^GHZ$/, "GHz"],
  [/^m\/s(ec)?$/i, "m/s"],
  [/^km\/s(ec)?$/i, "km/s"],
  [/^sec(ond)?s?$/i, "s"],
  [/^\//, "1/"],
];

/** In joules. The FITS standard keeps an older value than that of the SI. */
const ELECTRON_VOLT = 1.6021765e-19;

/** The keywords of one of a header's descriptions. Axes count from 0 here, and from 1 in the keywords. */
export class Keywords {
  /** The letter of an alternate description, or nothing. */
  readonly key: string;
  /** Reports a card that programs read in different ways. */
  readonly warn: (reason: string) => void;
  readonly #header: HeaderLike;
  readonly #file: HduList | undefined;
  readonly #values = new Map<string, unknown[]>();

  constructor(header: HeaderLike, key: string, file: HduList | undefined, warn: (reason: string) => void) {
    this.#header = header;
    this.key = key;
    this.#file = file;
    this.warn = warn;
    for (const { keyword, value } of header.cards) {
      const name = keyword.toUpperCase();
      if (!this.#values.get(name)?.push(value)) this.#values.set(name, [value]);
    }
  }

  /** Of repeated cards, wcslib takes the last. astropy reads SIP and the image's lengths itself, and takes the first. */
  #get(keyword: string): unknown {
    const values = this.#values.get(keyword.toUpperCase()) ?? [];
    const isFirst = /^([AB]_|Z?NAXIS)/.test(keyword);
    const chosen = values.at(isFirst ? 0 : -1);
    if (values.some((value) => String(value) !== String(chosen))) {
      this.warn(
        `${keyword} is repeated, as ${values.join(" and ")}; the ${isFirst ? "first" : "last"} is used`,
      );
    }
    return chosen;
  }

  /** The cards whose keywords fit a pattern, with the numbers that its groups caught. */
  matching(pattern: string): { keyword: string; numbers: number[]; value: unknown }[] {
    const expression = new RegExp(`^(?:${pattern})$`);
    return this.#header.cards.flatMap(({ keyword, value }) => {
      const match = expression.exec(keyword);
      return match ? [{ keyword, numbers: match.slice(1).filter(Boolean).map(Number), value }] : [];
    });
  }

  /** A number under a keyword that is the same for all descriptions. */
  shared(keyword: string): number | undefined {
    const value = this.#get(keyword);
    if (value == null) return undefined;
    // Some writers quote their numbers.
    const number = typeof value === "boolean" || String(value).trim() === "" ? Number.NaN : Number(value);
    if (Number.isFinite(number)) return number;
    throw new FormatError("bad-wcs", `${keyword} must be a number, not ${JSON.stringify(String(value))}`);
  }

  number(stem: string): number | undefined {
    return this.shared(stem + this.key);
  }

  text(stem: string, key = this.key): string {
    return String(this.#get(stem + key) ?? "").trim();
  }

  /** The `PVi_m` of an axis, by m. */
  parameters(axis: number): (number | undefined)[] {
    return this.numbered(`PV0*${axis + 1}_0*(\\d\\d?)${this.key}`);
  }

  /** The values of the cards that fit a pattern, by the number that its group caught. */
  numbered(pattern: string): (number | undefined)[] {
    const values: (number | undefined)[] = [];
    for (const { keyword, numbers } of this.matching(pattern)) values[numbers[0]] = this.shared(keyword);
    return Array.from(values);
  }

  unit(axis: number): string {
    const text = this.text(`CUNIT${axis + 1}`);
    const [pattern, proper] = MISSPELT.find(([spelling]) => spelling.test(text)) ?? [];
    return pattern ? text.replace(pattern, proper as string) : text;
  }

  /** What an axis's values are multiplied by to be in `unit`, which is also the default. */
  factorTo(axis: number, unit: string): number {
    const own = new Unit(this.unit(axis) || unit);
    const isInVolts = own.text.endsWith("eV") && own.isConvertibleTo("eV") && unit === "J";
    if (isInVolts) return own.to("eV") * ELECTRON_VOLT;
    if (own.isConvertibleTo(unit)) return own.to(unit);
    const [cunit, ctype] = ["CUNIT", "CTYPE"].map((stem) => `${stem}${axis + 1}`);
    const reason = `${cunit}${this.key} is "${own}", which does not fit an axis of the type ${this.text(ctype)}`;
    throw new FormatError("incompatible-units", reason);
  }

  /** Another HDU that the description needs. */
  extension(name: string, version: number): HduLike {
    if (this.#file) return this.#file.hdu(name, version);
    throw new UsageError(
      "needs-file",
      `this WCS needs the HDU ${name}: give the whole file, as in Wcs.from(fits, { hdu })`,
    );
  }
}

export function unsupported(what: string): FormatError {
  return new FormatError(
    "unsupported-wcs",
    `${what} is not supported, and coordinates without it would be wrong`,
  );
}
