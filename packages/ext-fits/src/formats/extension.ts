import { type Extension, VERSION } from "@asdf-ts/core";
import { extensions } from "../asdf/extensions.ts";
import { fitsFormats } from "./format.ts";

/** The fits tags, and FITS as a format of its own. */
export const plugin: readonly Extension[] = [
  ...extensions,
  {
    extensionUri: "asdf://asdf-ts/fits/extensions/fits-1.0.0",
    package: { name: "@asdf-ts/ext-fits", version: VERSION },
    precedence: "builtin",
    contributes: { formats: fitsFormats },
  },
];
