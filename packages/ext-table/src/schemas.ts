import { standardSchemaUri, standardTag } from "@asdf-ts/core";

const $schema = "http://stsci.edu/schemas/yaml-schema/draft-01";

export const astropySchema = (name: string, version: string): string =>
  `http://astropy.org/schemas/astropy/${name}-${version}`;
export const astropyTag = (name: string, version: string): string =>
  `tag:astropy.org:astropy/${name}-${version}`;

const standard = (name: string, version: string): object => ({ $ref: standardSchemaUri(name, version) });
const astropy = (name: string, version: string): object => ({ $ref: astropySchema(name, version) });
const anyStandard = (name: string): object => ({ tag: standardTag(name, "1.*") });
const anyAstropy = (name: string): object => ({ tag: astropyTag(name, "1.*") });

/** A map with these keys and no others. */
function closed(id: string, title: string, required: object, optional: object = {}): object {
  const properties = { ...required, ...optional };
  return {
    $schema,
    id,
    title,
    type: "object",
    properties,
    required: Object.keys(required),
    additionalProperties: false,
  };
}

const meta = { title: "Free-form notes", type: "object", default: {} };

function column(name: string, version: string, data: object): object {
  return closed(
    standardSchemaUri(name, version),
    "Named column",
    // A name needs a letter or an underscore somewhere.
    { name: { type: "string", pattern: "[A-Za-z_]" }, data },
    { description: { type: "string", default: "" }, unit: standard("unit/unit", "1.0.0"), meta },
  );
}

function table(name: string, version: string, items: object): object {
  return closed(
    standardSchemaUri(name, version),
    "Columns of equal length",
    { columns: { type: "array", items } },
    { meta },
  );
}

function astropyTable(version: string, kinds: object[]): object {
  return closed(
    astropySchema("table/table", version),
    "Columns of equal length, as astropy has them",
    {
      columns: { type: "array", items: { anyOf: kinds } },
      colnames: { type: "array", items: [{ type: "string" }] },
    },
    { qtable: { type: "boolean", default: false }, meta },
  );
}

const OLD_COLUMN = standard("core/column", "1.0.0");
const MIXIN = astropy("table/ndarraymixin", "1.0.0");
const SKY = astropy("coordinates/skycoord", "1.0.0");

/** What a column may be besides a column, in the versions that go with an ndarray version. */
function otherKinds(ndarray: string, measures: string): object[] {
  return [
    standard("core/ndarray", ndarray),
    standard("unit/quantity", measures),
    standard("time/time", measures),
    astropy("time/timedelta", ndarray),
    astropy("coordinates/earthlocation", ndarray),
    SKY,
  ];
}

/** The schemas of the column and table tags. */
export const schemas: object[] = [
  column("core/column", "1.0.0", standard("core/ndarray", "1.0.0")),
  column("table/column", "1.1.0", standard("core/ndarray", "1.1.0")),
  column("table/column", "1.2.0", anyStandard("core/ndarray")),
  table("core/table", "1.0.0", OLD_COLUMN),
  table("table/table", "1.1.0", standard("table/column", "1.1.0")),
  table("table/table", "1.2.0", anyStandard("table/column")),
  astropyTable("1.0.0", [OLD_COLUMN, ...otherKinds("1.0.0", "1.1.0")]),
  astropyTable("1.1.0", [OLD_COLUMN, ...otherKinds("1.0.0", "1.1.0"), MIXIN]),
  astropyTable("1.2.0", [
    standard("table/column", "1.1.0"),
    OLD_COLUMN,
    ...otherKinds("1.1.0", "1.2.0"),
    MIXIN,
  ]),
  astropyTable("1.3.0", [
    ...["table/column", "core/ndarray", "unit/quantity", "time/time"].map(anyStandard),
    ...["time/timedelta", "coordinates/earthlocation", "coordinates/skycoord", "table/ndarraymixin"].map(
      anyAstropy,
    ),
  ]),
  closed(astropySchema("table/ndarraymixin", "1.0.0"), "Array that stands as a column", {
    array: { tag: standardTag("core/ndarray", "*") },
  }),
];
