import { standardSchemaUri, standardTag } from "@asdf-ts/core";

export const FITS_VERSIONS = ["1.0.0", "1.1.0", "1.2.0"] as const;
export type FitsVersion = (typeof FITS_VERSIONS)[number];

const YAML_SCHEMA = "http://stsci.edu/schemas/yaml-schema/draft-01";

export function astropyTag(name: string, version: string): string {
  return `tag:astropy.org:astropy/${name}-${version}`;
}

export function astropySchema(name: string, version: string): string {
  return `http://astropy.org/schemas/astropy/${name}-${version}`;
}

function standard(name: string, version: string): object {
  return { $ref: standardSchemaUri(name, version) };
}

const anyArray = { tag: standardTag("core/ndarray", "1.*") };
const oldTable = standard("core/table", "1.0.0");

/** What each version lets an HDU hold. That is all that sets the versions apart. */
const DATA: Record<FitsVersion, { stsci: object[]; astropy: object[] }> = {
  "1.0.0": {
    stsci: [standard("core/ndarray", "1.0.0"), oldTable],
    astropy: [standard("core/ndarray", "1.0.0"), { $ref: astropySchema("table/table", "1.0.0") }, oldTable],
  },
  "1.1.0": {
    stsci: [standard("core/ndarray", "1.1.0"), standard("table/table", "1.1.0")],
    astropy: [
      standard("core/ndarray", "1.1.0"),
      { $ref: astropySchema("table/table", "1.2.0") },
      standard("table/table", "1.1.0"),
      oldTable,
    ],
  },
  "1.2.0": {
    stsci: [anyArray, { tag: standardTag("table/table", "1.*") }],
    astropy: [anyArray, { tag: astropyTag("table/table", "1.*") }],
  },
};

const shortText = { type: "string", maxLength: 60 };

const cards = {
  title: "Cards, each as its keyword, value and comment",
  type: "array",
  items: {
    type: "array",
    maxItems: 3,
    items: [
      { type: "string", maxLength: 8 },
      { anyOf: [shortText, { type: "number" }, { type: "boolean" }] },
      shortText,
    ],
  },
};

function hduList(id: string, choices: object[], properties: object = {}, rules: object = {}): object {
  const data = {
    title: "An image, a table or nothing",
    anyOf: [...choices, { type: "null" }],
    default: null,
  };
  const hdu = { type: "object", properties: { ...properties, data }, ...rules };
  return { $schema: YAML_SCHEMA, id, title: "The HDUs of a FITS file", type: "array", items: hdu };
}

/** The standard's tag checks the cards; astropy's takes any header, and before 1.2.0 insists on its own tag. */
export const schemas: object[] = FITS_VERSIONS.flatMap((version) => [
  hduList(
    standardSchemaUri("fits/fits", version),
    DATA[version].stsci,
    { header: cards },
    { required: ["header"], additionalProperties: false },
  ),
  {
    ...hduList(astropySchema("fits/fits", version), DATA[version].astropy),
    ...(version !== "1.2.0" && { tag: astropyTag("fits/fits", version) }),
  },
]);
