import { type Format, formatOfName } from "@asdf-ts/core";
import { startsLikeFits } from "../layout/bytes.ts";

const ENDINGS = ["fits", "fit", "fts", "fz"];

/** Whether a name or URL ends as those of FITS files do, before any `.gz` or `.bz2`. */
export function isFitsName(name: string | URL): boolean {
  return ENDINGS.includes(formatOfName(name));
}

const fits: Format = {
  name: "FITS",
  isBinary: true,
  optionNames: ["tiles"],
  // Only FITS is read from bzip2, so that is what such a file is taken for, unless its name says ASDF.
  recognizes: (head, name) =>
    startsLikeFits(head) ||
    (String.fromCharCode(...head.subarray(0, 3)) === "BZh" && formatOfName(name) !== "asdf"),
  read: async (source, ctx) => (await import("./read-write.ts")).readFits(source, ctx),
  writeTo: async (value, target, ctx) => (await import("./read-write.ts")).writeFits(value, target, ctx),
};

/** What `openAny` and `exportTo` use for each of the endings. */
export const fitsFormats: Record<string, Format> = Object.fromEntries(
  ENDINGS.map((ending) => [ending, fits]),
);
