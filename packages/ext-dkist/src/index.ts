import { type Extension, VERSION } from "@asdf-ts/core";
import type { TransformFactory } from "@asdf-ts/ext-wcs";

const TAGS = "asdf://dkist.nso.edu/tags";

const varying: TransformFactory = async (node, ctx) =>
  (await import("./pointing.ts")).varyingCelestial(node, ctx);

const wiring =
  (name: "asymmetricMapping" | "coupled" | "ravel"): TransformFactory =>
  async (node, ctx) =>
    (await import("./wiring.ts"))[name](node, ctx);

/** The transforms of the Daniel K. Inouye Solar Telescope's datasets, for `Wcs` and `Transform`. */
const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/dkist/extensions/dkist-1.0.0",
    package: { name: "@asdf-ts/ext-dkist", version: VERSION },
    precedence: "builtin",
    contributes: {
      transforms: {
        [`${TAGS}/varying_celestial_transform*`]: varying,
        [`${TAGS}/inverse_varying_celestial_transform*`]: varying,
        [`${TAGS}/asymmetric_mapping_model-*`]: wiring("asymmetricMapping"),
        [`${TAGS}/coupled_compound_model-*`]: wiring("coupled"),
        [`${TAGS}/ravel_model-*`]: wiring("ravel"),
      },
    },
  },
];

export default extensions;
