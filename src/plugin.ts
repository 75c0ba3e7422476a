import type { Plugin } from "@asdf-ts/core";
import compress from "@asdf-ts/ext-compress";
import fits from "@asdf-ts/ext-fits";
import ndarray from "@asdf-ts/ext-ndarray";
import table from "@asdf-ts/ext-table";
import units from "@asdf-ts/ext-units";

export const plugins: Record<string, Plugin> = { ndarray, compress, units, table, fits };

/** What this package's manifest offers to a separately installed core. */
export default Object.values(plugins);
