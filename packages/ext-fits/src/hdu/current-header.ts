import { NDArray } from "@asdf-ts/ext-ndarray";
import { type AnyColumn, Table } from "@asdf-ts/ext-table";
import { type Card, renameCard } from "../header/card.ts";
import { Header } from "../header/header.ts";
import { isTableKeyword, parseColumnKeyword } from "../layout/column-keywords.ts";
import { columnNames } from "../layout/fields.ts";
import { declared } from "../layout/keywords.ts";
import type { HduData } from "../read/data.ts";

/** A header as it was first given, and the data that it then described. */
export interface Origin {
  header: Header;
  /** Null if it cannot be decoded. */
  data(): HduData;
  /** Whether the data was decoded from the header's own HDU. */
  isStored?: boolean;
}

/** Keywords that the writer checks against the data, and so keeps only where they suit it. */
const CHECKED = /^T(?:TYPE|FORM|BCOL|DIM|SCAL|ZERO)\d+$/;

/** The unit and the axes of an image. */
const OF_IMAGES =
  /^(?:BUNIT|(?:WCSAXES|C(?:TYPE|UNIT|RPIX|RVAL|DELT|ROTA)\d+|(?:PC|CD|PV|PS)\d+_\d+)[A-Z]?)$/;

/** Whether data is a Table or an array of records. */
export function isTabular(data: HduData): boolean {
  if (data === null) return false;
  return Table.is(data) || (typeof data.datatype !== "string" && typeof data.datatype[0] !== "string");
}

/** The columns of a Table, or the fields of a row of records. */
export function columnsOf(data: HduData): readonly AnyColumn[] {
  if (Table.is(data)) return data.columns;
  return data?.ndim === 1 && isTabular(data) ? Table.fromRecords(data).columns : [];
}

/**
 * A copy of `header` for `data`, which may have taken the place of the origin's. Each column's keywords follow
 * it, by name, and what was true only of the old data is left out. A card that the user has set stays.
 */
export function currentHeader(header: Header, origin: Origin, data: HduData): Header {
  const old = origin.data();
  const isInherited = ({ keyword, value }: Card): boolean =>
    origin.header.get(keyword) === value || (keyword === "BLANK" && origin.header.get("ZBLANK") === value);
  if (!isTabular(data)) {
    const isReplaced = old !== null && old !== data;
    const isStale = (card: Card): boolean =>
      isStaleInImage(card, data) || (isTabular(old) && parseColumnKeyword(card.keyword) !== undefined);
    return new Header(header.cards.filter((card) => !(isReplaced && isInherited(card) && isStale(card))));
  }
  const [before, after] = [columnsOf(old), columnsOf(data)];
  const names = after.map(({ name }) => name);
  const oldNames =
    declared(() => columnNames(header)) ?? (before.length > 0 ? before.map(({ name }) => name) : names);
  const move = (card: Card): Card[] => {
    const keyword = parseColumnKeyword(card.keyword);
    const isChance =
      keyword?.columns.some((number) => number > oldNames.length) && !isTableKeyword(card.keyword);
    if (old !== null && old !== data && isInherited(card) && isStaleInTable(card, old)) return [];
    if (!keyword || isChance) return [card];
    const places = keyword.columns.map((number) => placeOf(number));
    if (places.includes(0)) return [];
    const [was, is] = [before[keyword.columns[0] - 1], after[places[0] - 1]];
    if (was && old !== data && isInherited(card) && isStaleInColumn(card, was, is)) return [];
    // A stored column has its TCOMM as its description, unless that was taken away in place.
    const isTakenAway = origin.isStored && was === is && card.keyword.startsWith("TCOMM") && !is.description;
    if (isTakenAway && card.value && isInherited(card)) return [];
    return [renameCard(card, keyword.spell(places))];
  };
  // A column that was renamed in the header alone still has its old name in the data.
  const placeOf = (number: number): number =>
    names.indexOf(oldNames[number - 1]) + 1 || names.indexOf(before[number - 1]?.name) + 1;
  return new Header(header.cards.flatMap(move));
}

function isStaleInImage({ keyword }: Card, data: HduData): boolean {
  // Blanks in floats are NaN, so only unmasked integers can be mistaken for them.
  if (keyword === "BLANK") return NDArray.is(data) && !data.hasMask && String(data.datatype).includes("int");
  return ["DATAMIN", "DATAMAX", "TSORTKEY"].includes(keyword);
}

function isStaleInTable({ keyword }: Card, old: HduData): boolean {
  // Other rows may be in another order.
  if (["TSORTKEY", "DATAMIN", "DATAMAX"].includes(keyword)) return true;
  return !isTabular(old) && OF_IMAGES.test(keyword);
}

function isStaleInColumn({ keyword }: Card, was: AnyColumn, is: AnyColumn): boolean {
  if (was.content === is.content && was.unit === is.unit && was.description === is.description) return false;
  if (CHECKED.test(keyword)) return false;
  if (keyword.startsWith("TNULL")) return NDArray.is(is.data) && !is.data.hasMask;
  if (keyword.startsWith("TCOMM")) return was.description !== is.description;
  if (/^TDM(?:IN|AX)/.test(keyword)) return was.content !== is.content;
  const hasNewUnit = String(was.unit ?? "") !== String(is.unit ?? "");
  return hasNewUnit || (!keyword.startsWith("TUNIT") && formOf(was) !== formOf(is));
}

/** Columns that differ in this hold different things, where one of the same form may be some rows of the other. */
function formOf({ data: { datatype, shape } }: AnyColumn): string {
  const kind = typeof datatype === "string" ? datatype.replace(/^u|\d+$/g, "") : "text";
  return `${kind} ${shape.slice(1)}`;
}
