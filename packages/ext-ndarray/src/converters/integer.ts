import { ConversionError, type Converter, standardTag } from "@asdf-ts/core";
import { listsAtHand } from "../array/describe.ts";
import { NDArray } from "../array/ndarray.ts";
import { readLists } from "../array/read.ts";
import { formatValue } from "../bytes/buffers.ts";
import { blameNode, keysOf, since } from "./nodes.ts";
import { readChild } from "./read-node.ts";
import { fitsLiteral } from "./write-inline.ts";

/** Ten million digits. Engines refuse a bigint not far beyond. */
const MAX_WORDS = 2 ** 20;

function badInteger(reason: string): ConversionError {
  return new ConversionError("bad-integer", reason);
}

/** Reads `core/integer` as a bigint, and writes the bigints that are too large for a literal as that. */
export const integerConverter: Converter<bigint, unknown> = {
  tags: [standardTag("core/integer", "*")],
  canConvert: (value) => typeof value === "bigint" && !fitsLiteral(value),
  selectTag: since("1.3.0", "an integer beyond 64 bits"),
  isAsync: () => true,

  toTree(value) {
    const words = NDArray.from(toWords(value < 0n ? -value : value), undefined, { storage: "inline" });
    return { sign: value < 0n ? "-" : "+", string: String(value), words };
  },

  fromTree(node, _tag, ctx) {
    try {
      const { sign, words } = keysOf(node, "an integer");
      if (sign !== "+" && sign !== "-")
        throw badInteger(`an integer's sign is + or -, not ${formatValue(sign)}`);
      const state = readChild(words, ctx);
      if (state?.layout.shape.length !== 1 || state.layout.shape[0] > MAX_WORDS) {
        throw badInteger(`an integer's words must be an array with one axis, and at most ${MAX_WORDS} items`);
      }
      const finish = (list: unknown): bigint => (sign === "-" ? -1n : 1n) * fromWords(list as unknown[]);
      const list = listsAtHand(state);
      return list === undefined ? readLists(state, {}).then(finish) : finish(list);
    } catch (error) {
      throw blameNode(error);
    }
  },
};

/** The least significant word comes first. Going through hexadecimal takes linear time, as shifts do not. */
function toWords(magnitude: bigint): Uint32Array {
  const digits = magnitude.toString(16);
  if (digits.length > 8 * MAX_WORDS) throw badInteger(`an integer may have at most ${32 * MAX_WORDS} bits`);
  return Uint32Array.from({ length: Math.ceil(digits.length / 8) }, (_, index) => {
    const end = digits.length - 8 * index;
    return Number.parseInt(digits.substring(end - 8, end), 16);
  });
}

function fromWords(words: unknown[]): bigint {
  const digits = words.map((word) => {
    const isWhole = typeof word === "bigint" || Number.isInteger(word);
    if (isWhole && Number(word) >= 0 && Number(word) < 2 ** 32)
      return Number(word).toString(16).padStart(8, "0");
    throw badInteger(`an integer's words must be uint32, but one is ${formatValue(word)}`);
  });
  return BigInt(`0x0${digits.reverse().join("")}`);
}
