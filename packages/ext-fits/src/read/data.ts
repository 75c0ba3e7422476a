import type { NDArray } from "@asdf-ts/ext-ndarray";
import type { Table } from "@asdf-ts/ext-table";
import { textOf } from "../layout/keywords.ts";
import type { HduKind } from "../layout/kind.ts";
import { readCompressedImage } from "../tiles/compressed-image.ts";
import { readAsciiTable } from "./ascii-table.ts";
import { readBinaryTable } from "./binary-table.ts";
import { readGroups } from "./groups.ts";
import { readImage } from "./image.ts";
import type { StoredHdu } from "./stored-hdu.ts";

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

/** An HDU's physical or stored values, as lazy arrays. It reads nothing. */
export function readData(hdu: StoredHdu, scaled: boolean): HduData {
  return hdu.explain(() => READERS[hdu.kind](hdu, scaled));
}
