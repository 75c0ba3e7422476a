import type { ArrayData, Datatype, NDArray, TypedArray } from "@asdf-ts/ext-ndarray";
import { swapBytes } from "#platform";
import type { Header } from "../header/header.ts";
import {
  findStoredType,
  flagEqual,
  integerBytes,
  isInteger,
  rangeOf,
  STORED_TYPES,
  sizeOf,
  writeNumbers,
} from "../layout/numbers.ts";
import { applyScaling, blankOf, type Scaling, scaleLinearly, unscaled } from "../layout/scaling.ts";
import { cannotWrite } from "./encoded.ts";

/** How many values at the end of an integer type's range are tried as the blank: all, up to 16 bits. */
const BLANK_CANDIDATES = 2 ** 16;
const NEAREST: Partial<Record<string, string>> = { float16: "float32", bool8: "uint8" };

/** How numbers of this datatype are stored when nothing else is asked for. */
export function naturalScaling(datatype: Datatype): Scaling | undefined {
  const physical = NEAREST[String(datatype)] ?? datatype;
  const plain = findStoredType((_, type) => type === physical);
  if (plain) return unscaled(plain);
  const stored = findStoredType(({ shifted }) => shifted?.[0] === physical);
  const shifted = stored && STORED_TYPES[stored].shifted;
  return (
    stored && shifted && { stored, physical: shifted[0], method: "shift", scale: 1, zero: Number(shifted[1]) }
  );
}

/** `natural`, with the header's blank if that was meant for values stored in this way. */
export function withBlank(
  natural: Scaling,
  header: Header,
  keyword: string,
  declared: Scaling | undefined,
): Scaling {
  const agrees =
    !declared ||
    (declared.stored === natural.stored && declared.scale === 1 && [0, natural.zero].includes(declared.zero));
  return agrees ? { ...natural, blank: blankOf(header, keyword, natural.stored) } : natural;
}

/** The scaling that the header declares if it holds every value exactly, and otherwise the natural one. */
export async function chooseScaling(
  array: NDArray,
  natural: Scaling,
  declared: Scaling | undefined,
  signal: AbortSignal | undefined,
): Promise<Scaling> {
  const isCandidate =
    declared?.method === "linear" &&
    declared.physical === array.datatype &&
    declared.physical !== "complex128";
  if (isCandidate && (await holdsExactly(array, declared, signal))) return declared;
  return array.hasMask && isInteger(natural.stored)
    ? { ...natural, blank: await chooseBlank(array.pieces({ signal }), natural) }
    : natural;
}

async function holdsExactly(
  array: NDArray,
  scaling: Scaling,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  for await (const piece of array.pieces({ signal })) if (!quantize(piece, scaling)) return false;
  return true;
}

/** A stored value that no unmasked element has, if one is needed. */
export async function chooseBlank(
  pieces: AsyncIterable<ArrayData>,
  scaling: Scaling,
): Promise<bigint | undefined> {
  const zero = BigInt(scaling.zero);
  const [min, max] = rangeOf(scaling.physical);
  const asElement = (value: bigint): number | bigint =>
    sizeOf(scaling.stored) === 8 ? value : Number(value);
  const end = asElement(min < 0 ? min : max);
  const wanted = scaling.blank === undefined ? undefined : asElement(scaling.blank + zero);
  /** By distance from the end of the range. */
  const taken = new Uint8Array(Math.min(Number(max - min) + 1, BLANK_CANDIDATES));
  let [isNeeded, isWantedFree] = [false, wanted !== undefined];
  for await (const { data, mask } of pieces) {
    for (let index = 0; index < data.length; index++) {
      if (mask?.[index]) {
        isNeeded = true;
        continue;
      }
      if (data[index] === wanted) isWantedFree = false;
      // Both are numbers, or both are bigints.
      const distance = Math.abs(Number((data[index] as number) - (end as number)));
      if (distance < taken.length) taken[distance] = 1;
    }
  }
  if (isWantedFree) return scaling.blank;
  if (!isNeeded) return undefined;
  const step = BigInt(taken.indexOf(0));
  if (step < 0)
    throw cannotWrite(`no ${scaling.physical} value is free to mark masked elements; use a wider type`);
  return (min < 0 ? min + step : max - step) - zero;
}

/** The stored bytes of some values. It may change `piece.data`. */
export function encodeNumbers(piece: ArrayData, scaling: Scaling): Uint8Array {
  if (scaling.method === "linear") {
    const bytes = quantize(piece, scaling);
    if (!bytes) throw cannotWrite("the data changed while it was being written");
    return bytes;
  }
  const [data, { mask }] = [piece.data as TypedArray, piece];
  if (mask && !isInteger(scaling.stored)) {
    const parts = data.length / mask.length;
    for (let index = 0; index < data.length; index++)
      if (mask[Math.floor(index / parts)]) data[index] = Number.NaN;
  }
  const bytes = toBigEndian(data);
  applyScaling(scaling, bytes, bytes);
  if (mask?.includes(1) && isInteger(scaling.stored) && !writeBlanks(bytes, mask, scaling)) {
    throw cannotWrite("the data changed while it was being written");
  }
  return bytes;
}

function writeBlanks(bytes: Uint8Array, mask: Uint8Array, { blank, stored }: Scaling): boolean {
  if (blank === undefined) return !mask.includes(1);
  const item = integerBytes(blank, stored);
  for (let index = 0; index < mask.length; index++) if (mask[index]) bytes.set(item, index * item.length);
  return true;
}

/** Undoes a linear scaling. Gives undefined unless reading the result gives back every value. */
function quantize({ data, mask }: ArrayData, scaling: Scaling): Uint8Array | undefined {
  const { stored, scale, zero, blank, blanksAreNaN } = scaling;
  const values = data as Float32Array | Float64Array;
  const isWhole = isInteger(stored);
  const missing = new Uint8Array(values.length);
  const numbers = new Float64Array(values.length);
  for (let index = 0; index < values.length; index++) {
    const number = (values[index] - zero) / scale;
    missing[index] = mask?.[index] || (blanksAreNaN && Number.isNaN(values[index])) ? 1 : 0;
    if (!isWhole) numbers[index] = missing[index] ? Number.NaN : number;
    else if (Number.isFinite(number)) numbers[index] = Math.round(number);
  }
  const bytes = writeNumbers(numbers, stored, new Uint8Array(values.length * sizeOf(stored)));
  if (isWhole && !writeBlanks(bytes, missing, scaling)) return undefined;
  const restored = scaleLinearly(scaling, bytes);
  const blanks =
    mask && blank !== undefined ? flagEqual(bytes, integerBytes(blank, stored), mask.slice()) : undefined;
  const isKept = (value: number, index: number): boolean =>
    missing[index] === 1 ||
    (!blanks?.[index] && (value === values[index] || Object.is(value, values[index])));
  return restored.every(isKept) ? bytes : undefined;
}

/** Swaps a typed array's bytes in place, where the host needs that. */
function toBigEndian(data: TypedArray): Uint8Array {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  if (isLittleEndian) swapBytes(bytes, data.BYTES_PER_ELEMENT);
  return bytes;
}
