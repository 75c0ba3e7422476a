// What a project's plugins import from us. It is a chunk of its own, which a page without any never loads.

import * as core from "@asdf-ts/core";
import * as chunked from "@asdf-ts/ext-chunked";
import * as compress from "@asdf-ts/ext-compress";
import * as fits from "@asdf-ts/ext-fits";
import * as ndarray from "@asdf-ts/ext-ndarray";
import * as table from "@asdf-ts/ext-table";
import * as units from "@asdf-ts/ext-units";
import * as wcs from "@asdf-ts/ext-wcs";

export const library: object = {
  core,
  "ext-chunked": chunked,
  "ext-compress": compress,
  "ext-fits": fits,
  "ext-ndarray": ndarray,
  "ext-table": table,
  "ext-units": units,
  "ext-wcs": wcs,
};
