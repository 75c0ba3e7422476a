import type { Header } from "../header/header.ts";
import { integerOf, numberOf } from "./keywords.ts";
import {
  flagEqual,
  integerBytes,
  isInteger,
  type NumberType,
  partOf,
  rangeOf,
  readNumbers,
  STORED_TYPES,
  type StoredType,
  sizeOf,
  writeNumbers,
} from "./numbers.ts";

/** How stored numbers become physical ones: `stored * scale + zero`. */
export interface Scaling {
  readonly stored: StoredType;
  readonly physical: NumberType;
  /** `shift` is the convention for integers of the other signedness, and is exact. */
  readonly method: "none" | "shift" | "linear";
  readonly scale: number;
  readonly zero: number;
  /** The stored integer that means "no value". */
  readonly blank?: bigint;
  /** Whether blanks become NaN. Otherwise they are scaled like any other value, and masked. */
  readonly blanksAreNaN?: boolean;
}

export function unscaled(stored: StoredType): Scaling {
  return { stored, physical: stored, method: "none", scale: 1, zero: 0 };
}

/** An image's scaling. As in astropy, scaled or blanked pixels are float32 up to 16 bits, and float64 above. */
export function imageScaling(header: Header, stored: StoredType, blankKeyword = "BLANK"): Scaling {
  const scaling = readScaling(header, stored, ["BSCALE", "BZERO", blankKeyword]);
  if (scaling.method === "shift" || (scaling.method === "none" && scaling.blank === undefined))
    return scaling;
  const physical = stored === "float32" || sizeOf(stored) <= 2 ? "float32" : "float64";
  return { ...scaling, method: "linear", physical, blanksAreNaN: true };
}

/** The scaling that three keywords give. Scaled values are doubles. */
export function readScaling(
  header: Header,
  stored: StoredType,
  [scaleKeyword, zeroKeyword, blankKeyword]: [string, string, string?],
): Scaling {
  const [scale, zero] = [numberOf(header, scaleKeyword, 1), numberOf(header, zeroKeyword, 0)];
  const common = {
    stored,
    scale,
    zero,
    blank: blankKeyword ? blankOf(header, blankKeyword, stored) : undefined,
  };
  if (scale === 1 && zero === 0) return { ...common, method: "none", physical: stored };
  const { shifted } = STORED_TYPES[stored];
  if (shifted && scale === 1 && integerOf(header, zeroKeyword) === shifted[1]) {
    return { ...common, method: "shift", physical: shifted[0] };
  }
  return { ...common, method: "linear", physical: partOf(stored) === stored ? "float64" : "complex128" };
}

/** A keyword's value, if it is an integer that the type can hold. */
export function blankOf(header: Header, keyword: string, stored: StoredType): bigint | undefined {
  const blank = isInteger(stored) ? integerOf(header, keyword) : undefined;
  if (blank === undefined) return undefined;
  const [min, max] = rangeOf(stored);
  return blank >= min && blank <= max ? blank : undefined;
}

/** Writes the physical values of `stored` to `physical`. Where their sizes agree they may be the same bytes. */
export function applyScaling(scaling: Scaling, stored: Uint8Array, physical: Uint8Array): Uint8Array {
  if (scaling.method === "linear") {
    return writeNumbers(scaleLinearly(scaling, stored), scaling.physical as StoredType, physical);
  }
  if (physical !== stored) physical.set(stored);
  if (scaling.method === "shift") {
    const size = sizeOf(scaling.stored);
    for (let index = 0; index < physical.length; index += size) physical[index] ^= 0x80;
  }
  return physical;
}

/** The physical values, under a linear scaling. */
export function scaleLinearly(scaling: Scaling, stored: Uint8Array): Float64Array {
  const values = readNumbers(stored, scaling.stored);
  // Each step is rounded as numpy rounds it, so that the values are astropy's to the last bit.
  const round = scaling.physical === "float32" ? Math.fround : Number;
  const [scale, zero] = [round(scaling.scale), round(scaling.zero)];
  if (scale !== 1)
    for (let index = 0; index < values.length; index++) values[index] = round(values[index] * scale);
  const realStep = scaling.physical === "complex128" ? 2 : 1;
  if (zero !== 0)
    for (let index = 0; index < values.length; index += realStep) values[index] = round(values[index] + zero);
  if (scaling.blanksAreNaN && scaling.blank !== undefined) {
    const blanks = flagEqual(
      stored,
      integerBytes(scaling.blank, scaling.stored),
      new Uint8Array(values.length),
    );
    for (let index = 0; index < values.length; index++) if (blanks[index]) values[index] = Number.NaN;
  }
  return values;
}
