// Which card repeats which value of the tree, as stdatamodels' schemas say.

import {
  type CommonOptions,
  getResourceManager,
  isPlainMap,
  loadSchema,
  type Tree,
  type TreePath,
} from "@asdf-ts/core";

const BASE = "http://stsci.edu/schemas/jwst_datamodel/";

/** The models whose schema is not named after them. */
const SCHEMA_NAMES = new Map(
  Object.entries({
    JwstDataModel: "core",
    SegmentationMapModel: "segmap",
    PersistenceSatModel: "persat",
    MirMrsPtCorrModel: "miri_mrsptcorr",
    MirMrsXArtCorrModel: "miri_mrsxartcorr",
    NirspecSlitAreaModel: "nirspec_area_slit",
    NirspecMosAreaModel: "nirspec_area_mos",
    NirspecIfuAreaModel: "nirspec_area_ifu",
    NIRCAMGrismModel: "specwcs_nircam_grism",
    NIRISSGrismModel: "specwcs_niriss_grism",
    MiriWFSSSpecwcsModel: "specwcs_miri_wfss",
    MiriLRSSpecwcsModel: "specwcs_miri_lrs",
  }),
);

/** A place in the tree, and the card that repeats it. */
export interface Twin {
  path: TreePath;
  hdu: string;
  version: number;
  keyword: string;
  title: string | undefined;
}

/** The schema of a type of model, if it is among those at hand. */
export async function schemaOf(type: unknown, options: CommonOptions): Promise<Tree | undefined> {
  const resources = await getResourceManager(options);
  if (!(await resources.has(`${BASE}core.schema`))) return undefined;
  const plain = (name: string): string => name.toLowerCase().replace(/_|model$/g, "");
  const name = plain(SCHEMA_NAMES.get(String(type)) ?? String(type));
  const uri = (await resources.keys()).find(
    (key) => key.startsWith(BASE) && plain(key.slice(BASE.length).replace(/\.schema$/, "")) === name,
  );
  return uri ? loadSchema(uri, { ...options, resolveReferences: true, onMissing(): void {} }) : undefined;
}

/** Every twin that a schema names. Item `i` of a list goes with the HDUs of version `i + 1`. */
export function* twinsOf(schema: unknown, node: unknown, path: TreePath = [], version = 1): Generator<Twin> {
  if (!isPlainMap(schema) || path.length > 16) return;
  const { fits_keyword: keyword, fits_hdu: hdu = "PRIMARY", title, properties, items } = schema as Tree;
  if (typeof keyword === "string" && keyword !== "HISTORY" && keyword !== "COMMENT")
    yield { path, hdu, version: hdu === "PRIMARY" ? 1 : version, keyword, title };
  for (const part of [schema.allOf, schema.anyOf, schema.oneOf].flat())
    yield* twinsOf(part, node, path, version);
  for (const [key, part] of Object.entries(properties ?? {}))
    yield* twinsOf(part, isPlainMap(node) ? node[key] : undefined, [...path, key], version);
  for (const [index, item] of Array.isArray(node) ? node.entries() : [])
    yield* Array.isArray(items)
      ? twinsOf(items[index], item, [...path, index], version)
      : twinsOf(items, item, [...path, index], index + 1);
}
