// Chooses how each HDU is stored: copied, encoded anew, compressed or decompressed.

import { NDArray } from "@asdf-ts/ext-ndarray";
import type { Table } from "@asdf-ts/ext-table";
import { columnsOf, isTabular } from "../hdu/current-header.ts";
import { findHdu, Hdu, headerOfData, originalData, storedOf } from "../hdu/hdu.ts";
import type { Card } from "../header/card.ts";
import { formatHeader, Header } from "../header/header.ts";
import {
  decompressedImageHeader,
  isChecksumKeyword,
  isCompressedTable,
  isCompressionKeyword,
} from "../layout/compressed-header.ts";
import { axesOf, isStructural, kindOf } from "../layout/keywords.ts";
import { pixelTypeOf, STORED_TYPES } from "../layout/numbers.ts";
import type { StoredHdu } from "../read/stored-hdu.ts";
import { storedChunks } from "../read/verify.ts";
import { encodeAsciiTable } from "./ascii-table.ts";
import { encodeBinaryTable } from "./binary-table.ts";
import { asTable } from "./columns.ts";
import { compressImage, type TileOptions } from "./compressed-image.ts";
import { cannotWrite, type Encoded, restructure, structureIn, structureOf, type Writing } from "./encoded.ts";
import { encodeImage } from "./image.ts";
import { addMeta } from "./labels.ts";

/** CFITSIO's limit. */
const MAX_TILED_AXES = 6;

/** An HDU's place in the file being written. */
export interface Placement {
  hdu: Hdu;
  index: number;
  /** Set if its stored data can be copied. */
  stored?: StoredHdu;
  /** Set if it is an image to be compressed. */
  tiles?: TileOptions;
  /** Whether its image is, or will be once it is decompressed, the primary HDU. */
  isPrimary: boolean;
}

/** Tiles need an extension, so a primary image moves behind an empty HDU to be compressed, and back again. */
export function arrange(given: readonly Hdu[], tiles: boolean | TileOptions | undefined): Placement[] {
  // A tree points to HDUs by their places, so those around one stay where they are.
  const tree = findHdu(given, "ASDF");
  const isChosen = (hdu: Hdu): boolean =>
    Boolean(tiles) &&
    hdu !== tree &&
    !(tree && hdu === given[0]) &&
    (hdu.kind === "compressed" ? tiles !== true : hasPixels(hdu));
  let hdus = given;
  if (isChosen(given[0])) hdus = [new Hdu(), ...given];
  else if (tiles === false && !tree && given[1]?.header.get("ZSIMPLE") === true && isBare(given[0]))
    hdus = given.slice(1);
  return hdus.map((hdu, index) => {
    if (isChosen(hdu)) {
      const isPrimary =
        hdu === given[0] || (index === 1 && hdu.header.get("ZSIMPLE") === true && isBare(hdus[0]));
      return { hdu, index, isPrimary, tiles: typeof tiles === "object" ? tiles : {} };
    }
    const stored = storedOf(hdu);
    const isPacked = stored && (stored.kind === "compressed" || isCompressedTable(stored.header));
    const canBeCopied = stored && (stored.index === 0) === (index === 0) && !(isPacked && tiles === false);
    return { hdu, index, isPrimary: index === 0, stored: canBeCopied ? stored : undefined };
  });
}

function hasPixels(hdu: Hdu): boolean {
  return (hdu.kind === "primary" || hdu.kind === "image") && NDArray.is(hdu.data) && hdu.data.size > 0;
}

/** Whether an HDU holds no more than fpack puts before a compressed primary image. */
function isBare(hdu: Hdu): boolean {
  const isFormality = ({ keyword, value }: Card): boolean =>
    isStructural(keyword) ||
    isChecksumKeyword(keyword) ||
    keyword === "EXTEND" ||
    /FITS \(Flexible|and Astrophysics', volume/.test(String(value));
  return hdu.kind !== "groups" && hdu.data === null && hdu.header.cards.every(isFormality);
}

/** The stored bytes, under an edited header in which the keywords that say where they lie are as they were. */
export function keepData(edited: Header, stored: StoredHdu, signal: AbortSignal | undefined): Encoded {
  const { header: original, dataOffset, dataSize } = stored;
  const placesData = (keyword: string): boolean =>
    /^(?:TFORM\d+|TBCOL\d+|THEAP)$/.test(keyword) || isCompressionKeyword(original, keyword);
  const header = restructure(
    edited,
    structureIn(original),
    (keyword) => placesData(keyword) && !original.has(keyword),
  );
  for (const keyword of Object.keys(original.toObject()).filter(placesData))
    header.set(keyword, original.get(keyword) ?? null);
  // It is the sum of the header before it was compressed, and so before it was edited.
  if (placesData("ZHECKSUM") && formatHeader(edited) !== stored.cards.join("")) header.delete("ZHECKSUM");
  return {
    header,
    size: dataSize,
    chunks: () => storedChunks(stored, dataOffset, dataOffset + dataSize, signal),
  };
}

/** An HDU whose stored data, if it has any, cannot just be copied. */
export async function encodeData({ hdu, tiles, isPrimary }: Placement, writing: Writing): Promise<Encoded> {
  if (hdu.kind === "groups") {
    throw cannotWrite(
      storedOf(hdu)
        ? "random groups can only be the first HDU"
        : "random groups can be copied, but not changed",
    );
  }
  if (isTabular(hdu.data)) return withSumsOf(hdu, await encodeTable(hdu, writing));
  const { signal, warn } = writing;
  const stored = storedOf(hdu);
  const image = stored
    ? storedPixels(hdu.header, stored, isPrimary, signal)
    : await encodeImage(hdu.data as NDArray | null, headerOfData(hdu), isPrimary, signal);
  if (!tiles || image.size === 0) return withSumsOf(hdu, image);
  const obstacle =
    (pixelTypeOf(image.header) === "int64" && "64-bit integers") ||
    (axesOf(image.header).length > MAX_TILED_AXES && `more than ${MAX_TILED_AXES} axes`);
  if (!obstacle) return withSumsOf(hdu, await compressImage(image, tiles, writing));
  warn(
    "fits-not-compressed",
    `it is left uncompressed, since other programs cannot read tiles of ${obstacle}`,
  );
  return encodeData({ hdu, index: 1, isPrimary: false }, writing);
}

/** An HDU that had checksums in one form gets them in the other. */
function withSumsOf({ header }: Hdu, encoded: Encoded): Encoded {
  for (const card of header.cards)
    if (isChecksumKeyword(card.keyword) && !encoded.header.has(card.keyword)) encoded.header.append(card);
  return encoded;
}

/** An image from a file as a plain one. Its stored numbers are not scaled and unscaled, so every bit stays. */
function storedPixels(
  edited: Header,
  stored: StoredHdu,
  isPrimary: boolean,
  signal: AbortSignal | undefined,
): Encoded {
  const kept = keepData(edited, stored, signal).header;
  const plain = stored.kind === "compressed" ? decompressedImageHeader(kept, isPrimary) : kept;
  const { bitpix = 8, size } = STORED_TYPES[pixelTypeOf(plain)];
  const structure = structureOf(isPrimary ? undefined : "IMAGE", bitpix, axesOf(plain));
  const pixels = stored.data(false) as NDArray | null;
  return {
    header: restructure(plain, structure, (keyword) => keyword === "EXTEND" && !isPrimary),
    size: (pixels?.size ?? 0) * size,
    async *chunks() {
      if (pixels?.size) yield* pixels.byteChunks({ byteorder: "big", signal });
    },
  };
}

async function encodeTable(hdu: Hdu, { signal, warn }: Writing): Promise<Encoded> {
  const table = asTable(hdu.data as Table | NDArray).expand();
  if (table.columns.length > 999)
    throw cannotWrite(`a table can have 999 columns, not ${table.columns.length}`);
  const writing = { signal, warn, before: columnsOf(originalData(hdu)) };
  const header = headerOfData(hdu);
  const isOfText = (keyword: string): boolean => /^T(?:FORM|BCOL|NULL|SCAL|ZERO)\d+$/.test(keyword);
  const isText = kindOf(header) === "table";
  const encoded =
    (isText && (await encodeAsciiTable(table, header, writing))) ||
    (await encodeBinaryTable(
      table,
      new Header(header.cards.filter(({ keyword }) => !(isText && isOfText(keyword)))),
      writing,
    ));
  addMeta(encoded.header, table, writing);
  return encoded;
}
