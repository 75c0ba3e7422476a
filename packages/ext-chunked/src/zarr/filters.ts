// The filters of numcodecs that rearrange or rescale numbers. Only decoding is needed.
import { NDArray, type TypedArray } from "@asdf-ts/ext-ndarray";
import { unshuffleBytes } from "@asdf-ts/kernels";
import { badMetadata, type CodecConfig, type ElementType, itemSizeOf, parseDtype } from "./metadata.ts";

/** One step of a chunk's decoding. */
export interface Stage {
  /** How many bytes this many become when they are encoded, unless that depends on them. */
  encodedSize?(size: number): number;
  /** `size` is how many bytes should come out, and `room` gives that many to fill. */
  decode(bytes: Uint8Array, size: number, room: () => Uint8Array): Uint8Array | Promise<Uint8Array>;
}

type Numbers = { [index: number]: number | bigint; length: number };

const sameSize = (size: number): number => size;

export const FILTERS: Readonly<Record<string, (config: CodecConfig) => Stage>> = {
  shuffle({ elementsize = 4 }) {
    if (!Number.isSafeInteger(elementsize))
      throw badMetadata("a shuffle's elementsize is not a whole number");
    return {
      encodedSize: sameSize,
      decode: (bytes, _, room) => unshuffle(bytes, elementsize as number, room()),
    };
  },

  delta: ({ dtype, astype }) =>
    numeric(astype ?? dtype, dtype, (stored, decoded, cast) => {
      // Each sum is stored before the next is made, which wraps or rounds it as the datatype does.
      for (let i = 0; i < stored.length; i++) {
        decoded[i] = i === 0 ? cast(stored[0]) : (decoded[i - 1] as number) + (cast(stored[i]) as number);
      }
    }),

  fixedscaleoffset({ dtype, astype, scale, offset }) {
    if (typeof scale !== "number" || typeof offset !== "number") {
      throw badMetadata("a fixedscaleoffset needs a scale and an offset");
    }
    return numeric(astype ?? dtype, dtype, (stored, decoded, cast) => {
      const round = stored instanceof Float32Array ? Math.fround : Number;
      for (let i = 0; i < stored.length; i++) {
        decoded[i] = cast(round(round(Number(stored[i]) / round(scale)) + round(offset)));
      }
    });
  },

  astype: (config) => numeric(config.encode_dtype, config.decode_dtype, copy),
  quantize: ({ dtype, astype }) => (astype && astype !== dtype ? numeric(astype, dtype, copy) : unchanged()),
  bitround: unchanged,

  // The first byte counts the bits of padding at the end.
  packbits: () => ({
    encodedSize: (size) => 1 + Math.ceil(size / 8),
    decode: (bytes, size) => new Uint8Array(size).map((_, i) => (bytes[1 + (i >>> 3)] >> (7 - (i & 7))) & 1),
  }),
};

function unchanged(): Stage {
  return { encodedSize: sameSize, decode: (bytes) => bytes };
}

function unshuffle(bytes: Uint8Array, width: number, result: Uint8Array): Uint8Array {
  if (width <= 1) return bytes;
  if (bytes.length % width !== 0) throw badMetadata("a shuffle's elementsize does not divide its chunks");
  unshuffleBytes(bytes, result, width);
  return result;
}

type Compute = (stored: Numbers, decoded: Numbers, cast: (value: number | bigint) => number | bigint) => void;

function copy(...[stored, decoded, cast]: Parameters<Compute>): void {
  for (let i = 0; i < stored.length; i++) decoded[i] = cast(stored[i]);
}

/** A filter that computes each number of one type from those of another. */
function numeric(storedDtype: unknown, decodedDtype: unknown, compute: Compute): Stage {
  const [from, to] = [parseDtype(storedDtype), parseDtype(decodedDtype)];
  if (
    !/^(u?int|float)\d+$/.test(String(from.datatype)) ||
    !/^(u?int\d+|float(32|64))$/.test(String(to.datatype))
  ) {
    throw badMetadata("a filter is for a type other than integers, float32 and float64");
  }
  const [fromSize, toSize] = [itemSizeOf(from), itemSizeOf(to)];
  const cast = String(to.datatype).endsWith("int64") ? toBigInt : Number;
  return {
    encodedSize: (size) => (size / toSize) * fromSize,
    async decode(bytes, size) {
      const stored = await numbersIn(bytes, from, fromSize);
      const decoded = await numbersIn(new Uint8Array(size), to, toSize);
      compute(stored, decoded, cast);
      const little = await NDArray.from(decoded).bytes();
      // Reading little-endian bytes as big-endian ones swaps them.
      return NDArray.fromBlock(little, { ...to, shape: [decoded.length] }).bytes();
    },
  };
}

async function numbersIn(bytes: Uint8Array, type: ElementType, size: number): Promise<TypedArray> {
  return (await NDArray.fromBlock(bytes, { ...type, shape: [bytes.length / size] }).read())
    .data as TypedArray;
}

function toBigInt(value: number | bigint): bigint {
  if (typeof value === "bigint") return value;
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
}
