import {
  type Convention,
  type Extension,
  getTag,
  type ModelFactory,
  type Tree,
  uriMatch,
  VERSION,
} from "@asdf-ts/core";
import type { CutoutRule } from "@asdf-ts/ext-wcs";

const TAGS = "asdf://stsci.edu/datamodels/roman/tags/**";

// Older files also tag each group of their metadata. Only a product has a `meta` of its own.
const model: ModelFactory = async (node) =>
  node.meta ? (await import("./model.ts")).productModel(node) : undefined;

const unit: Convention = async ({ parent, path }) => {
  const isInProduct = uriMatch(TAGS, getTag(parent?.value) ?? "");
  return isInProduct
    ? { unit: (await import("./model.ts")).unitOf(parent?.value as Tree, String(path.at(-1))) }
    : undefined;
};

const cutout: CutoutRule = async (node, ctx) => {
  if (node.meta) await (await import("./cutout.ts")).renewProduct(node, ctx);
};

/** The data models of the Nancy Grace Roman Space Telescope, for `findData` and cutouts. */
const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/roman/extensions/roman-1.0.0",
    package: { name: "@asdf-ts/ext-roman", version: VERSION },
    contributes: { models: { [TAGS]: model }, conventions: { roman: unit }, cutouts: { [TAGS]: cutout } },
    precedence: "builtin",
  },
];

export default extensions;
