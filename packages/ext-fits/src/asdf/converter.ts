import {
  ConversionError,
  type Converter,
  checkLimit,
  float,
  isAsdfError,
  isFloat,
  isPlainMap,
  type SerializationContext,
} from "@asdf-ts/core";
import { FitsFile } from "../fits-file.ts";
import { Hdu, type HduInit, headerOfData } from "../hdu/hdu.ts";
import { type Card, type CardInput, makeCard, tolerate } from "../header/card.ts";
import { labelOf } from "../layout/keywords.ts";

/** The zero point of uint64, which is one too large for an ASDF integer and so travels as a float. */
const UINT64_ZERO = 2 ** 63;

/** Keys of an HDU's node that are neither its header nor its data. */
const extras = new WeakMap<Hdu, Record<string, unknown>>();

/** What aliases have added to the headers of each read, whose contexts share one settings object. */
const tallies = new WeakMap<object, { headers: Set<unknown>; copies: number }>();
const NODES_IN_CARD = 4;

/** Reads and writes a FitsFile as a list of `{header, data}`, under any fits tag. */
export const hduListConverter: Converter<FitsFile | unknown[], unknown[]> = {
  tags: ["tag:*/fits/fits-*"],
  types: [FitsFile],
  canConvert: FitsFile.is,
  toTree: (fits) => (fits as FitsFile).hdus.map(hduToNode),
  fromTree(node, _tag, ctx) {
    try {
      if (!Array.isArray(node)) throw new ConversionError("fits-bad-data", "it is not a list");
      chargeRepeats(node, ctx);
      return new FitsFile(node.map(hduFromNode));
    } catch (error) {
      if (!isAsdfError(error) || error.name === "LimitError") throw error;
      ctx.warn("unconverted-node", `the list of HDUs is left as it is in the file: ${error.reason}`);
      return node;
    }
  },
};

function hduToNode(hdu: Hdu, index: number): object {
  if (hdu.kind === "groups") {
    const reason = `${labelOf(index, hdu.header)} has random groups, which ASDF's fits tag cannot hold`;
    throw new ConversionError("fits-cannot-convert", reason);
  }
  const header = headerOfData(hdu).cards.map(cardToNode);
  return { ...extras.get(hdu), header, ...(hdu.data !== null && { data: hdu.data }) };
}

function cardToNode({ keyword, value, comment, type }: Card): unknown[] {
  const isReal = type === "float" || (isZeroPoint(keyword) && value === BigInt(UINT64_ZERO));
  const node = [keyword, isReal ? float(Number(value)) : value];
  if (comment) return [...node, comment];
  if (value !== null && (type !== "commentary" || value !== "")) return node;
  return keyword ? [keyword] : [];
}

/** Each HDU gets cards of its own, so a header that aliases repeat counts as copied out. */
function chargeRepeats(nodes: unknown[], { settings }: SerializationContext): void {
  const tally = tallies.get(settings) ?? { headers: new Set(), copies: 0 };
  tallies.set(settings, tally);
  for (const { header } of nodes.filter(isPlainMap)) {
    if (!Array.isArray(header)) continue;
    if (tally.headers.has(header)) tally.copies += NODES_IN_CARD * header.length;
    tally.headers.add(header);
  }
  checkLimit(settings.limits, "maxAliasExpansion", tally.copies, "what aliases add to FITS headers");
}

function hduFromNode(node: unknown): Hdu {
  const { header = [], data = null, ...rest } = isPlainMap(node) ? node : { header: undefined, data: node };
  if (!Array.isArray(header)) throw notCards();
  const hdu = new Hdu({ header: header.map(cardFromNode), data: data as HduInit["data"] });
  extras.set(hdu, rest);
  return hdu;
}

function cardFromNode(node: unknown): Card {
  if (!Array.isArray(node) || node.length > 3) throw notCards();
  const [keyword, value, comment] = node;
  let typed: CardInput = value;
  if (value === UINT64_ZERO && isZeroPoint(keyword)) typed = BigInt(value);
  else if (typeof value === "number" && isFloat(node, 1)) typed = float(value);
  const card = makeCard([keyword, typed, comment ?? undefined]);
  // These cannot have values, so they are stray records that a file had, which are commentary.
  const isStray = card.keyword === "CONTINUE" || card.keyword === "HIERARCH";
  return tolerate(
    isStray ? Object.freeze({ ...card, value: String(card.value ?? ""), type: "commentary" }) : card,
  );
}

function isZeroPoint(keyword: string): boolean {
  return /^(?:BZERO|TZERO\d+)$/.test(keyword);
}

function notCards(): ConversionError {
  return new ConversionError("fits-bad-card", "a header is not a list of [keyword, value, comment]");
}
