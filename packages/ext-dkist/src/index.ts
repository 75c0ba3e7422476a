import { type Extension, type ModelFactory, VERSION } from "@asdf-ts/core";
import type { TransformFactory } from "@asdf-ts/ext-wcs";

const TAGS = "asdf://dkist.nso.edu/tags";

const OLD_TAGS = "tag:dkist.nso.edu:dkist";

const varying: TransformFactory = async (node, ctx) =>
  (await import("./pointing.ts")).varyingCelestial(node, ctx);

const wiring =
  (name: "asymmetricMapping" | "coupled" | "ravel"): TransformFactory =>
  async (node, ctx) =>
    (await import("./wiring.ts"))[name](node, ctx);

const model =
  (name: "datasetModel" | "tiledModel" | "framesModel"): ModelFactory =>
  async (node, ctx) =>
    (await import("./dataset.ts"))[name](node, ctx);

/** The entry of a node that means nothing alone, which makes its tag a known one. */
const part: ModelFactory = () => undefined;

/** The datasets of the Daniel K. Inouye Solar Telescope, for `findData`, and their transforms, for `Wcs`. */
const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/dkist/extensions/dkist-1.0.0",
    package: { name: "@asdf-ts/ext-dkist", version: VERSION },
    precedence: "builtin",
    contributes: {
      models: {
        [`${TAGS}/dataset-*`]: model("datasetModel"),
        [`${OLD_TAGS}/dataset-*`]: model("datasetModel"),
        [`${TAGS}/tiled_dataset-*`]: model("tiledModel"),
        [`${OLD_TAGS}/tiled_dataset-*`]: model("tiledModel"),
        [`${TAGS}/file_manager-*`]: model("framesModel"),
        [`${OLD_TAGS}/array_container-*`]: model("framesModel"),
        [`${TAGS}/inversion-*`]: part,
        [`${TAGS}/profiles-*`]: part,
        "tag:sunpy.org:ndcube/ndcollection-*": part,
        "tag:sunpy.org:sunpy/coordinates/frames/*": part,
      },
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
