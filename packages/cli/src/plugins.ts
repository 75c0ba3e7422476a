import { listPlugins, registerBundledPlugins } from "@asdf-ts/core";
import compress from "@asdf-ts/ext-compress";
import fits from "@asdf-ts/ext-fits";
import ndarray from "@asdf-ts/ext-ndarray";
import table from "@asdf-ts/ext-table";
import units from "@asdf-ts/ext-units";
import { VERSION } from "./version.ts";

/**
 * Makes our plugins count as installed, unless a bundle around us has done so. Each goes under its own
 * package's name, so that discovery does not find it a second time.
 */
export async function registerOwnPlugins(): Promise<void> {
  const bundled = new Set((await listPlugins({ discover: false })).map(({ name }) => name));
  for (const [name, plugin] of Object.entries({ ndarray, compress, units, table, fits })) {
    if (bundled.has(name)) continue;
    registerBundledPlugins({ name: `@asdf-ts/ext-${name}`, version: VERSION }, { [name]: plugin });
  }
}
