import type { Header } from "../header/header.ts";
import { textOf } from "./keywords.ts";

/** What an HDU holds. `table` is an ASCII table, and `other` an extension that cannot be decoded. */
export type HduKind = "primary" | "image" | "compressed" | "bintable" | "table" | "groups" | "other";

export function kindOf(header: Header): HduKind {
  if (header.has("SIMPLE") && !header.has("XTENSION")) {
    return header.get("GROUPS") === true && header.get("NAXIS1") === 0 ? "groups" : "primary";
  }
  switch (textOf(header, "XTENSION").toUpperCase()) {
    case "IMAGE":
    case "IUEIMAGE":
      return "image";
    case "BINTABLE":
    case "A3DTABLE":
      return header.get("ZIMAGE") === true ? "compressed" : "bintable";
    case "TABLE":
      return "table";
    default:
      return "other";
  }
}

/** How messages name an HDU: `HDU 1 (SCI)`. */
export function labelOf(index: number, header?: Header): string {
  const name = header && textOf(header, "EXTNAME");
  return name ? `HDU ${index} (${name})` : `HDU ${index}`;
}
