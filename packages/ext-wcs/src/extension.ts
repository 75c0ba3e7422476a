import { type Convention, type Extension, type ModelFactory, VERSION } from "@asdf-ts/core";
import type { TransformFactory } from "./nodes/context.ts";
import { PART_TAGS, TRANSFORM_TAGS, WCS_TAGS } from "./nodes/tags.ts";

const standard: TransformFactory = async (node, ctx) =>
  (await import("./transforms/families.ts")).buildStandard(node, ctx);

const wholeWcs: ModelFactory = (node, { options, place }) => ({
  wcs: node,
  check: async () => (await import("./formats/open.ts")).checkWcs(node, { ...options, place }),
});

const wcsOfArray: Convention = async (place, ctx) =>
  (await import("./formats/near.ts")).wcsOfArray(place, ctx);

const under = <T>(tags: string[], value: T): Record<string, T> =>
  Object.fromEntries(tags.map((tag) => [tag, value]));

/** It has no converters: WCS nodes stay plain tagged objects, from which transforms are built on request. */
export const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/wcs/extensions/wcs-1.0.0",
    package: { name: "@asdf-ts/ext-wcs", version: VERSION },
    precedence: "builtin",
    contributes: {
      transforms: under(TRANSFORM_TAGS, standard),
      // A part means nothing alone. Its entry makes its tag a known one.
      models: { ...under(WCS_TAGS, wholeWcs), ...under(PART_TAGS, () => undefined) },
      conventions: { wcs: wcsOfArray },
    },
  },
];
