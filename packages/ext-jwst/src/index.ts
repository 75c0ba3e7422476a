import { type Extension, VERSION } from "@asdf-ts/core";
import type { TransformFactory } from "@asdf-ts/ext-wcs";

type Family = Record<string, TransformFactory>;

/** Contributes some of a module's factories under every version of their tags. It is imported on first use. */
function contributed(load: () => Promise<{ family: Family }>, kinds: string[]): Family {
  const factory =
    (kind: string): TransformFactory =>
    async (node, ctx) =>
      (await load()).family[kind](node, ctx);
  return Object.fromEntries(kinds.map((kind) => [`tag:stsci.edu:jwst_pipeline/${kind}-*`, factory(kind)]));
}

/** The transforms of JWST's pipeline, for `Wcs` and `Transform`. */
const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/jwst/extensions/jwst-1.0.0",
    package: { name: "@asdf-ts/ext-jwst", version: VERSION },
    precedence: "builtin",
    contributes: {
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
