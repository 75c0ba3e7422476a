import { registerBundledPlugins } from "@asdf-ts/core";
import chunked from "@asdf-ts/ext-chunked";
import compress from "@asdf-ts/ext-compress";
import dkist from "@asdf-ts/ext-dkist";
import fits from "@asdf-ts/ext-fits";
import jwst from "@asdf-ts/ext-jwst";
import ndarray from "@asdf-ts/ext-ndarray";
import table from "@asdf-ts/ext-table";
import units from "@asdf-ts/ext-units";
import wcs from "@asdf-ts/ext-wcs";
import { VERSION } from "./version.ts";

/** Makes our plugins count as installed. Each goes under its package's name, so that discovery skips that. */
export function registerOwnPlugins(): void {
  for (const [name, plugin] of Object.entries({
    ndarray,
    compress,
    units,
    table,
    chunked,
    fits,
    wcs,
    jwst,
    dkist,
  })) {
    registerBundledPlugins({ name: `@asdf-ts/ext-${name}`, version: VERSION }, { [name]: plugin });
  }
}
