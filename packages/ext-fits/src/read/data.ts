import type { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, Table } from "@asdf-ts/ext-table";
import { product, STEP_BYTES } from "../layout/bytes.ts";
import { uniqueNames } from "../layout/fields.ts";
import { axesOf, countOf, type HduKind, textOf } from "../layout/keywords.ts";
import { pixelTypeOf, sizeOf } from "../layout/numbers.ts";
import { imageScaling, readScaling, unscaled } from "../layout/scaling.ts";
import { numberArray } from "./arrays.ts";
import { readAsciiTable } from "./ascii-table.ts";
import { readBinaryTable } from "./binary-table.ts";
import { readCompressedImage } from "./compressed-image.ts";
import { Rows } from "./rows.ts";
import { StoredHdu } from "./stored-hdu.ts";
import { stepFor, type Units } from "./units.ts";

/** What an HDU holds. */
export type HduData = NDArray | Table | null;

const READERS: Record<HduKind, (hdu: StoredHdu, scaled: boolean) => HduData> = {
  primary: readImage,
  image: readImage,
  compressed: readCompressedImage,
  bintable: readBinaryTable,
  table: readAsciiTable,
  groups: readGroups,
  other(hdu) {
    const type = JSON.stringify(textOf(hdu.header, "XTENSION"));
    throw hdu.error(
      "fits-unsupported",
      `an extension of type ${type} cannot be decoded, though it can be copied`,
    );
  },
};

/** Joins a stored HDU to the decoders. They take a `StoredHdu`, so that class does not import them itself. */
export class DecodableHdu extends StoredHdu {
  data(scaled: boolean): HduData {
    return this.explain(() => READERS[this.kind](this, scaled));
  }
}

/** The pixels of a primary HDU or an image extension, or null if it has no axes. */
function readImage(hdu: StoredHdu, scaled: boolean): NDArray | null {
  const shape = axesOf(hdu.header).reverse();
  if (shape.length === 0) return null;
  const type = pixelTypeOf(hdu.header);
  const size = sizeOf(type);
  const pixels: Units = {
    count: product(shape),
    size,
    step: stepFor(size, 4 * STEP_BYTES),
    lanes: 2,
    async fill(start, count, into, signal) {
      await hdu.read(start * size, count * size, { into, signal });
    },
  };
  return numberArray(pixels, scaled ? imageScaling(hdu.header, type) : unscaled(type), { shape, hdu });
}

/** Random groups as a table: a row for each group, a column for each parameter, and last DATA. */
function readGroups(hdu: StoredHdu, scaled: boolean): Table {
  const { header } = hdu;
  const type = pixelTypeOf(header);
  const size = sizeOf(type);
  const shape = axesOf(header).slice(1).reverse();
  const parameters = Array.from({ length: countOf(header, "PCOUNT", 0, 999) }, (_, index) => index + 1);
  const names = uniqueNames([...parameters.map((number) => textOf(header, `PTYPE${number}`)), "DATA"]);
  const rows = new Rows(hdu, countOf(header, "GCOUNT", 1), size * (parameters.length + product(shape)));
  const column = (
    index: number,
    cell: number[],
    keywords: [string, string, string?],
    unit?: string,
  ): Column => {
    const scaling = scaled ? readScaling(header, type, keywords) : unscaled(type);
    const cells = rows.cells(index * size, product(cell) * size);
    return new Column(names[index], numberArray(cells, scaling, { shape: [rows.count, ...cell], hdu }), {
      unit,
    });
  };
  return new Table([
    ...parameters.map((number) => column(number - 1, [], [`PSCAL${number}`, `PZERO${number}`])),
    column(parameters.length, shape, ["BSCALE", "BZERO", "BLANK"], textOf(header, "BUNIT") || undefined),
  ]);
}
