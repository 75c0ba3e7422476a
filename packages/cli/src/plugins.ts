import { registerBundledPlugins } from "@asdf-ts/core";
import compress from "@asdf-ts/ext-compress";
import fits from "@asdf-ts/ext-fits";
import ndarray from "@asdf-ts/ext-ndarray";
import table from "@asdf-ts/ext-table";
import units from "@asdf-ts/ext-units";
import { VERSION } from "./version.ts";

/** Makes our plugins count as installed. Each goes under its package's name, so that discovery skips that. */
export function registerOwnPlugins(): void {
  for (const [name, plugin] of Object.entries({ ndarray, compress, units, table, fits })) {
    registerBundledPlugins({ name: `@asdf-ts/ext-${name}`, version: VERSION }, { [name]: plugin });
  }
}
