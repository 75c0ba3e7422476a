import { type Convention, type Extension, type ModelFactory, type Tree, VERSION } from "@asdf-ts/core";
import type { FitsSaveHook } from "@asdf-ts/ext-fits";
import type { CutoutRule, TransformFactory } from "@asdf-ts/ext-wcs";

type Family = Record<string, TransformFactory>;

/** Contributes some of a module's factories under every version of their tags. It is imported on first use. */
function contributed(load: () => Promise<{ family: Family }>, kinds: string[]): Family {
  const factory =
    (kind: string): TransformFactory =>
    async (node, ctx) =>
      (await load()).family[kind](node, ctx);
  return Object.fromEntries(kinds.map((kind) => [`tag:stsci.edu:jwst_pipeline/${kind}-*`, factory(kind)]));
}

/** A product's root has no tag of its own. */
const ROOT = "tag:stsci.edu:asdf/core/asdf-*";

const isProduct = (tree: Tree | undefined): boolean => tree?.meta?.telescope === "JWST";

const model: ModelFactory = async (node, ctx) =>
  ctx.place.path.length === 0 && isProduct(node)
    ? (await import("./model.ts")).productModel(node, ctx)
    : undefined;

const convention: Convention = async (place, ctx) => {
  const tree = ctx.file.tree ?? ctx.file;
  const list = ctx.file.container ?? place.parent?.parent?.value;
  const isOurs = isProduct(tree) || list?.hdus?.[0]?.header?.get("TELESCOP") === "JWST";
  return isOurs ? (await import("./model.ts")).unitAndFlags(place, ctx) : undefined;
};

const beforeSave: FitsSaveHook = async (save) =>
  isProduct(save.tree) ? (await import("./saving.ts")).bringInStep(save) : undefined;

const cutout: CutoutRule = async (node, ctx) => {
  if (isProduct(node) && isProduct(ctx.file.tree)) await (await import("./cutout.ts")).renewProduct(ctx);
};

/** JWST's data models, for `findData`, saves and cutouts, and its pipeline's transforms, for `Wcs`. */
const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/jwst/extensions/jwst-1.0.0",
    package: { name: "@asdf-ts/ext-jwst", version: VERSION },
    precedence: "builtin",
    contributes: {
      models: { [ROOT]: model },
      conventions: { jwst: convention },
      fitsSaves: { jwst: beforeSave },
      cutouts: { [ROOT]: cutout },
      transforms: {
        ...contributed(
          () => import("./optics.ts"),
          [
            "coords",
            "grating_equation",
            "refraction_index_from_prism",
            "rotation_sequence",
            "snell",
            "v23tosky",
          ],
        ),
        ...contributed(
          () => import("./slits.ts"),
          [
            "gwa_to_slit",
            "slit_to_gwa",
            "slit_to_msa",
            "msa_to_slit",
            "niriss_soss",
            "niriss-soss",
            "miri_ab2slice",
            "logical",
          ],
        ),
        ...contributed(
          () => import("./grisms.ts"),
          ["nircam_grism_dispersion", "niriss_grism_dispersion", "miri_wfss_dispersion"],
        ),
      },
    },
  },
];

export default extensions;
