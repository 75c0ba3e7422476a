import type { Extension } from "@asdf-ts/core";
import chunked from "@asdf-ts/ext-chunked";
import compress from "@asdf-ts/ext-compress";
import dkist from "@asdf-ts/ext-dkist";
import fits from "@asdf-ts/ext-fits";
import formats from "@asdf-ts/ext-formats";
import jwst from "@asdf-ts/ext-jwst";
import ndarray from "@asdf-ts/ext-ndarray";
import roman from "@asdf-ts/ext-roman";
import s3 from "@asdf-ts/ext-s3";
import table from "@asdf-ts/ext-table";
import units from "@asdf-ts/ext-units";
import wcs from "@asdf-ts/ext-wcs";

/** The plugins that are released together. The plugin `NAME` is the package `@asdf-ts/ext-NAME`. */
export const plugins: Record<string, Extension | readonly Extension[]> = {
  ndarray,
  compress,
  units,
  table,
  chunked,
  fits,
  formats,
  wcs,
  jwst,
  dkist,
  roman,
  s3,
};
