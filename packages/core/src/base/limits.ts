import { LimitError, type Place } from "./errors.ts";

/** Limits on the memory and the work that a file may demand. `Infinity` turns a limit off. */
export interface Limits {
  /** Bytes of YAML in one tree. */
  maxTreeBytes: number;
  /** Levels of nested maps and lists. */
  maxDepth: number;
  /**
   * Nodes that aliases may add when they are copied out: by merge keys, in inline arrays, lists of times and FITS
   * headers, as JSON. Each kind is counted for the whole file. A card counts as 4, a merged entry as 5, a time as 10.
   */
  maxAliasExpansion: number;
  /** References followed in a row to reach one value. */
  maxReferenceChain: number;
  /**
   * Bytes decoded into memory at once: a block, an array, a gzipped file or an unseekable stream. An array whose
   * elements are empty, or repeated by its strides, counts whole even when it is read in pieces.
   */
  maxDecodedBytes: number;
}

/** The limits that apply unless a call or the configuration changes them. */
export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  maxTreeBytes: 256 * 2 ** 20,
  maxDepth: 500,
  maxAliasExpansion: 10_000_000,
  maxReferenceChain: 100,
  maxDecodedBytes: 4 * 2 ** 30,
});

/** Throws a LimitError, which names `what` and the option to raise, if `amount` is past that limit. */
export function checkLimit(
  limits: Limits,
  name: keyof Limits,
  amount: number,
  what: string,
  place?: Place,
): void {
  if (amount <= limits[name]) return;
  const reason = `${what} is past the limit (${amount} > ${limits[name]}); raise limits.${name} to allow it`;
  throw new LimitError("limit-exceeded", reason, place);
}
