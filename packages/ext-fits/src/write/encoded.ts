import { UsageError } from "@asdf-ts/core";
import { type Card, type CardInit, type CardInput, keyOf } from "../header/card.ts";
import { Header } from "../header/header.ts";
import { isStructural, kindOf } from "../layout/keywords.ts";
import { STORED_TYPES } from "../layout/numbers.ts";
import type { Scaling } from "../layout/scaling.ts";

/** An HDU's data as it will be stored, and the header that describes it. */
export interface Encoded {
  header: Header;
  /** The bytes of data, without padding. */
  size: number;
  /** Can be called more than once. A chunk may be reused after the next is asked for. */
  chunks(): AsyncIterable<Uint8Array>;
}

/** What the writing of one HDU goes by. */
export interface Writing {
  signal: AbortSignal | undefined;
  /** Gives a warning that names the HDU, once. */
  warn(code: string, reason: string): void;
}

export type Structure = (readonly [keyword: string, value: CardInput])[];

export function cannotWrite(reason: string): UsageError {
  return new UsageError("fits-cannot-write", reason);
}

/** The keywords that an extension, or with no `type` a primary HDU, starts with. */
export function structureOf(
  type: string | undefined,
  bitpix: number,
  axes: readonly number[],
  heapSize = 0,
): Structure {
  const array: Structure = [
    ["BITPIX", bitpix],
    ["NAXIS", axes.length],
  ];
  for (const [axis, length] of axes.entries()) array.push([`NAXIS${axis + 1}`, length]);
  if (type === undefined) return [["SIMPLE", true], ...array];
  return [["XTENSION", type], ...array, ["PCOUNT", heapSize], ["GCOUNT", 1]];
}

/** A copy of `header` that starts with `structure`, and lacks the keywords that `isOutOfPlace`. */
export function restructure(
  header: Header,
  structure: Structure,
  isOutOfPlace: (keyword: string) => boolean,
): Header {
  const first = structure.map(([keyword, value]): CardInit => {
    const card = header.card(keyword);
    return card?.value === value && card.type !== "float" ? card : [keyword, value, card?.comment];
  });
  const given = new Set(structure.map(([keyword]) => keyword));
  const staysPrimary = given.has("SIMPLE") && header.has("SIMPLE");
  const rest = header.cards.filter((card) => {
    const key = keyOf(card.keyword);
    return (
      !given.has(key) && !isOutOfPlace(key) && (!isStructural(key) || (staysPrimary && deniesGroups(card)))
    );
  });
  return new Header([...first, ...rest]);
}

/** Older primary headers say, in one or more of these ways, that they have no random groups. */
function deniesGroups({ keyword, value }: Card): boolean {
  return ["GROUPS=false", "PCOUNT=0", "GCOUNT=1"].includes(`${keyword}=${value}`);
}

/** The structure that a header has. */
export function structureIn(header: Header): Structure {
  const isPrimary = kindOf(header) === "primary";
  const cards = header.cards.filter(
    (card) => isStructural(card.keyword) && !(isPrimary && deniesGroups(card)),
  );
  return cards.map(({ keyword, value }) => [keyword, value]);
}

/** Sets a keyword, or removes it. One that holds the default is neither added nor removed. */
export function assign(header: Header, keyword: string, value: CardInput | undefined, usual?: number): void {
  if (value !== undefined && value !== usual) header.set(keyword, value);
  else if (header.get(keyword) !== usual) header.delete(keyword);
}

/** Makes three keywords say what `scaling` does. Without one, they say that there is none. */
export function assignScaling(
  header: Header,
  [scale, zero, blank]: readonly string[],
  scaling?: Scaling,
): void {
  assign(header, scale, scaling?.scale, 1);
  assign(
    header,
    zero,
    scaling?.method === "shift" ? STORED_TYPES[scaling.stored].shifted?.[1] : scaling?.zero,
    0,
  );
  assign(header, blank, scaling?.blank);
}
