// The `.zarray` document of Zarr version 2.
import { Complex, FormatError, float, isPlainMap } from "@asdf-ts/core";
import { type ByteOrder, type Datatype, type Field, NDArray } from "@asdf-ts/ext-ndarray";

/** A filter or a compressor: its `id`, and its settings. */
export type CodecConfig = { readonly id: string } & Readonly<Record<string, unknown>>;

/** What a NumPy type string, or a list of fields, says. */
export interface ElementType {
  readonly datatype: Datatype;
  readonly byteorder: ByteOrder;
}

/** A checked `.zarray`. */
export interface Metadata extends ElementType {
  readonly shape: readonly number[];
  readonly chunks: readonly number[];
  readonly order: "C" | "F";
  /** What a missing chunk holds, as an array with no axes. */
  readonly fill: NDArray;
  /** The filters and then the compressor, in the order of encoding. */
  readonly codecs: readonly CodecConfig[];
  readonly separator: string;
}

const NUMBERS: Readonly<Record<string, Datatype>> = {
  b1: "bool8",
  i1: "int8",
  i2: "int16",
  i4: "int32",
  i8: "int64",
  u1: "uint8",
  u2: "uint16",
  u4: "uint32",
  u8: "uint64",
  f2: "float16",
  f4: "float32",
  f8: "float64",
  c8: "complex64",
  c16: "complex128",
};

const MAX_NESTING = 8;

export function badMetadata(reason: string): FormatError {
  return new FormatError("bad-zarr-metadata", `the Zarr metadata is not usable: ${reason}`);
}

export function product(lengths: readonly number[]): number {
  return lengths.reduce((count, length) => count * length, 1);
}

/** How many chunks there are along each axis. */
export function gridOf({ shape, chunks }: Pick<Metadata, "shape" | "chunks">): number[] {
  return shape.map((length, axis) => Math.ceil(length / chunks[axis]));
}

/** The position in the grid of the chunk with this number in C order. */
export function positionOf(number: number, grid: readonly number[]): number[] {
  return grid.map((length, axis) => Math.floor(number / product(grid.slice(axis + 1))) % length);
}

export function parseMetadata(zarray: unknown): Metadata {
  if (!isPlainMap(zarray)) throw badMetadata("it is not a map");
  const {
    zarr_format: format,
    shape,
    chunks,
    order,
    filters,
    compressor,
    dimension_separator: separator,
  } = zarray;
  if (format !== 2) throw badMetadata("its zarr_format is not 2");
  if (!areLengths(shape, 0)) throw badMetadata("its shape is not a list of lengths");
  if (!areLengths(chunks, 1) || chunks.length !== shape.length) {
    throw badMetadata("its chunks are not one length above 0 for each axis");
  }
  if (order !== "C" && order !== "F") throw badMetadata("its order is not C or F");
  if (separator != null && separator !== "." && separator !== "/") {
    throw badMetadata("its dimension_separator is not . or /");
  }
  const codecs = [filters ?? [], compressor ?? []].flat();
  if (!codecs.every((codec) => isPlainMap(codec) && typeof codec.id === "string")) {
    throw badMetadata("a filter or the compressor has no id");
  }
  const type = parseDtype(zarray.dtype);
  const fill = parseFill(zarray.fill_value, type);
  return {
    ...type,
    shape,
    chunks,
    order,
    fill,
    codecs: codecs as CodecConfig[],
    separator: separator ?? ".",
  };
}

function areLengths(list: unknown, least: number): list is number[] {
  return Array.isArray(list) && list.every((length) => Number.isSafeInteger(length) && length >= least);
}

export function parseDtype(dtype: unknown): ElementType {
  let fields = 0;
  const parse = (part: unknown, depth: number): ElementType => {
    if (!Array.isArray(part)) return parseTypeString(part);
    // Aliases let a few lines declare endlessly many fields.
    fields += part.length;
    if (depth > MAX_NESTING || fields > 100_000 || !part.every(Array.isArray)) {
      throw badMetadata("its dtype is not a list of fields, of a sensible size");
    }
    const datatype = part.map(([name, type, shape]) => ({ name, ...parse(type, depth + 1), shape }));
    return { datatype, byteorder: "little" };
  };
  return parse(dtype, 0);
}

function parseTypeString(dtype: unknown): ElementType {
  const [, order, kind, size] = (typeof dtype === "string" && /^([<>|])([a-zA-Z])(\d+)$/.exec(dtype)) || [];
  const byteorder = order === ">" ? "big" : "little";
  if (kind === "S" || kind === "U")
    return { datatype: [kind === "S" ? "ascii" : "ucs4", Number(size)], byteorder };
  if (order && Object.hasOwn(NUMBERS, kind + size)) return { datatype: NUMBERS[kind + size], byteorder };
  throw badMetadata(
    `ASDF has no datatype for its dtype ${typeof dtype === "string" ? dtype.slice(0, 40) : ""}`,
  );
}

/** A datatype in NumPy's spelling. With `isUniform`, fields take this byte order whatever their own. */
export function formatDtype({ datatype, byteorder }: ElementType, isUniform = false): unknown {
  const order = byteorder === "big" ? ">" : "<";
  if (typeof datatype === "string") {
    const code = Object.keys(NUMBERS).find((key) => NUMBERS[key] === datatype) as string;
    return (code.slice(1) === "1" ? "|" : order) + code;
  }
  if (datatype[0] === "ascii") return `|S${datatype[1]}`;
  if (datatype[0] === "ucs4") return `${order}U${datatype[1]}`;
  return (datatype as Field[]).map((field) => {
    const own = isUniform ? byteorder : (field.byteorder ?? byteorder);
    const dtype = formatDtype({ datatype: field.datatype, byteorder: own }, isUniform);
    return field.shape?.length ? [field.name, dtype, [...field.shape]] : [field.name, dtype];
  });
}

/** The bytes in one element. */
export function itemSizeOf(type: ElementType): number {
  return NDArray.fromBlock(new Uint8Array(0), { ...type, shape: [0] }).itemSize;
}

/** Zarr spells the fill value of bytes and records in base 64. With none, we take zeros. */
function parseFill(value: unknown, type: ElementType): NDArray {
  const { datatype, byteorder } = type;
  const isSpelledAsBytes = typeof datatype !== "string" && datatype[0] !== "ucs4";
  if (value != null && !isSpelledAsBytes) {
    const complex = Array.isArray(value) && new Complex(Number(spelled(value[0])), Number(spelled(value[1])));
    return NDArray.from([complex || (typeof datatype === "string" ? spelled(value) : value || "")], [], {
      datatype,
    });
  }
  const size = itemSizeOf(type);
  if (size > 2 ** 24) throw badMetadata("its elements are over 16 MiB each");
  const text = typeof value === "string" && /^[\w+/]*={0,2}$/.test(value) ? decodeBase64(value) : undefined;
  if (value && !(text && text.length <= size))
    throw badMetadata("its fill_value is not one element in base 64");
  const bytes = new Uint8Array(size);
  bytes.set(text ?? []);
  return NDArray.fromBlock(bytes, { shape: [], datatype, byteorder });
}

function spelled(value: unknown): unknown {
  return value === "NaN" || value === "Infinity" || value === "-Infinity" ? Number(value) : value;
}

function decodeBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

export function encodeBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 2 ** 13)
    text += String.fromCharCode(...bytes.subarray(at, at + 2 ** 13));
  return btoa(text);
}

/** The `fill_value` of a little-endian array. */
export async function formatFill(fill: NDArray): Promise<unknown> {
  const { datatype } = fill;
  if (typeof datatype !== "string" && datatype[0] !== "ucs4") return encodeBase64(await fill.bytes());
  const spell = (number: number): unknown => (Number.isFinite(number) ? float(number) : String(number));
  const value = await fill.get();
  if (Complex.is(value)) return [spell(value.real), spell(value.imag)];
  return String(datatype).startsWith("float") ? spell(value as number) : value;
}
