import { type Card, type CardInit, keyOf, renameCard } from "../header/card.ts";
import { Header } from "../header/header.ts";
import { isTableKeyword } from "./column-keywords.ts";
import { axesOf, isStructural, kindOf, UNNAMED_IMAGE } from "./keywords.ts";
import { isInteger, pixelTypeOf } from "./numbers.ts";

const OF_IMAGE_TILES =
  /^Z(?:IMAGE|CMPTYPE|BITPIX|NAXIS\d*|TILE\d+|NAME\d+|VAL\d+|MASKCMP|SIMPLE|TENSION|EXTEND|BLOCKED|[PG]COUNT|HECKSUM|DATASUM|QUANTIZ|DITHER0|SCALE|ZERO|BLANK)$/;
const OF_TABLE_TILES = /^Z(?:TABLE|TILELEN|NAXIS[12]|PCOUNT|THEAP|FORM\d+|CTYP\d+|HECKSUM|DATASUM)$/;

export function isChecksumKeyword(keyword: string): boolean {
  return keyword === "CHECKSUM" || keyword === "DATASUM";
}

export function isCompressedTable(header: Header): boolean {
  return header.get("ZTABLE") === true && kindOf(header) === "bintable";
}

/** Whether a keyword of this header says how its data was compressed. */
export function isCompressionKeyword(header: Header, keyword: string): boolean {
  if (kindOf(header) === "compressed") return OF_IMAGE_TILES.test(keyword);
  return isCompressedTable(header) && OF_TABLE_TILES.test(keyword);
}

/** Whether an image's keyword would be taken for one of the table that holds its tiles. */
export function isOfTileTable(keyword: string): boolean {
  return (
    isStructural(keyword) ||
    isTableKeyword(keyword) ||
    OF_IMAGE_TILES.test(keyword) ||
    isChecksumKeyword(keyword)
  );
}

/** The header that a compressed image would have as an ordinary extension, or as the primary HDU. */
export function decompressedImageHeader(header: Header, isPrimary = false): Header {
  const restored = (keyword: string): Card[] => {
    const card = header.card(`Z${keyword}`);
    return card ? [renameCard(card, keyword)] : [];
  };
  const axes = axesOf(header, "ZNAXIS").map((_, axis) => `NAXIS${axis + 1}`);
  const array = ["BITPIX", "NAXIS", ...axes].flatMap(restored);
  const structure: CardInit[] = isPrimary
    ? [["SIMPLE", true], ...array, ...restored("EXTEND")]
    : [["XTENSION", "IMAGE"], ...array, ["PCOUNT", 0], ["GCOUNT", 1]];
  const needsBlank = !header.has("BLANK") && isInteger(pixelTypeOf(header, "ZBITPIX"));
  const isOwn = ({ keyword, value }: Card): boolean =>
    !isOfTileTable(keyword) && !(keyword === "EXTNAME" && value === UNNAMED_IMAGE);
  return new Header([...structure, ...(needsBlank ? restored("BLANK") : []), ...header.cards.filter(isOwn)]);
}

/** The header that a tile-compressed table had before it was compressed. */
export function decompressedTableHeader(header: Header): Header {
  const restore = (card: Card): Card[] => {
    const key = keyOf(card.keyword);
    if (OF_TABLE_TILES.test(key) || isChecksumKeyword(key) || key === "THEAP") return [];
    if (!/^(?:NAXIS[12]|PCOUNT|TFORM\d+)$/.test(key)) return [card];
    const original = header.card(`Z${key.replace(/^T/, "")}`);
    return original ? [renameCard(original, key)] : [];
  };
  return new Header(header.cards.flatMap(restore));
}
