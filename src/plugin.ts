import type { Plugin } from "@asdf-ts/core";
import chunked from "@asdf-ts/ext-chunked";
import compress from "@asdf-ts/ext-compress";
import dkist from "@asdf-ts/ext-dkist";
import fits from "@asdf-ts/ext-fits";
import jwst from "@asdf-ts/ext-jwst";
import ndarray from "@asdf-ts/ext-ndarray";
import table from "@asdf-ts/ext-table";
import units from "@asdf-ts/ext-units";
import wcs from "@asdf-ts/ext-wcs";

export const plugins: Record<string, Plugin> = {
  ndarray,
  compress,
  units,
  table,
  chunked,
  fits,
  wcs,
  jwst,
  dkist,
};

/** What this package's manifest offers to a separately installed core. */
export default Object.values(plugins);
