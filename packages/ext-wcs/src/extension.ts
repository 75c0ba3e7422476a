import { type Extension, VERSION } from "@asdf-ts/core";
import type { TransformFactory } from "./nodes/context.ts";

const standard: TransformFactory = async (node, ctx) =>
  (await import("./transforms/families.ts")).buildStandard(node, ctx);

/** It has no converters: WCS nodes stay plain tagged objects, from which transforms are built on request. */
export const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/wcs/extensions/wcs-1.0.0",
    package: { name: "@asdf-ts/ext-wcs", version: VERSION },
    precedence: "builtin",
    contributes: {
      transforms: {
        "tag:stsci.edu:asdf/transform/*": standard,
        "tag:stsci.edu:gwcs/*": standard,
        "tag:astropy.org:astropy/transform/*": standard,
      },
    },
  },
];
