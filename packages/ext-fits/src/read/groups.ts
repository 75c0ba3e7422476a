import { Column, Table } from "@asdf-ts/ext-table";
import { product } from "../layout/bytes.ts";
import { uniqueNames } from "../layout/fields.ts";
import { axesOf, countOf, textOf } from "../layout/keywords.ts";
import { pixelTypeOf, sizeOf } from "../layout/numbers.ts";
import { readScaling, unscaled } from "../layout/scaling.ts";
import { numberArray } from "./arrays.ts";
import { Rows } from "./rows.ts";
import type { StoredHdu } from "./stored-hdu.ts";

/** Random groups as a table: a row for each group, a column for each parameter, and last DATA. */
export function readGroups(hdu: StoredHdu, scaled: boolean): Table {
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
