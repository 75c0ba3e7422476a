// A plugin declared with Zod, in one file, as the guide teaches. Several suites install it.

export const BASE = "asdf://example.org/wells";

export const WELLS = `import { z } from "zod";
globalThis.wellsLoaded = (globalThis.wellsLoaded ?? 0) + 1;

export class Well {
  constructor(fields) { Object.assign(this, fields); }
}

export default async ({ classFor, defineExtension, defineTag }) => {
  const [NDArray, Quantity] = [await classFor("core/ndarray"), await classFor("unit/quantity")];
  const row = z.string().regex(/^[A-H]$/);
  const well = defineTag({
    name: "well",
    type: Well,
    versions: {
      "1.0.0": { schema: z.object({ row, ml: z.number() }), upgrade: ({ row, ml }) => ({ row, volume: ml * 1000 }) },
      "2.0.0": {
        schema: z.strictObject({ row, volume: z.number().gt(1e-7), kind: z.literal("y").optional(), count: z.int().nullish() }),
        optionalFields: {
          trace: NDArray.field({ datatype: "float32", ndim: 1 }),
          heat: Quantity.field({ ndim: 0 }),
        },
      },
    },
    toTree: (value) => ({ ...value }),
    fromTree: (node) => new Well(node),
  });
  return defineExtension({ base: "${BASE}", version: "1.0.0", tags: [well] });
};`;

/** The files of that plugin's package, in a folder. */
export function wellsPackage(folder, entry: unknown = "./index.js") {
  const manifest = {
    name: "asdf-wells",
    version: "1.0.0",
    type: "module",
    exports: "./index.js",
    dependencies: { zod: "^4.2.0" },
    asdf: { plugins: { wells: entry } },
  };
  return { [`${folder}/package.json`]: JSON.stringify(manifest), [`${folder}/index.js`]: WELLS };
}

/** The text of a file whose root has this YAML. */
export const fileOf = (yaml) =>
  `#ASDF 1.0.0\n#ASDF_STANDARD 1.6.0\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n%TAG !w! ${BASE}/tags/\n--- !core/asdf-1.1.0\n${yaml}\n...\n`;
