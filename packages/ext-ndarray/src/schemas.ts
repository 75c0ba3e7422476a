import { standardSchemaUri } from "@asdf-ts/core";

const TEXT = { type: "string" };
const LENGTH = { type: "integer", minimum: 0 };
const BYTE_ORDER = { title: "Byte order", ...TEXT, enum: ["big", "little"] };

const local = (name: string): object => ({ $ref: `#/definitions/${name}` });
const core = (name: string, version: string): object => ({
  $ref: standardSchemaUri(`core/${name}`, version),
});
const either = (...anyOf: object[]): object => ({ anyOf });
const listOf = (items: object): object => ({ type: "array", items });

function define(name: string, version: string, title: string, rules: object): object {
  const $schema = "http://stsci.edu/schemas/yaml-schema/draft-01";
  return { $schema, id: standardSchemaUri(`core/${name}`, version), title, ...rules };
}

/** A number's name, or an encoding and a width. */
function scalarDatatype(hasFloat16: boolean): object {
  const integers = [8, 16, 32, 64].flatMap((bits) => [`int${bits}`, `uint${bits}`]);
  const floats = (hasFloat16 ? [16, 32, 64] : [32, 64]).map((bits) => `float${bits}`);
  return either(
    { ...TEXT, enum: [...integers, ...floats, "complex64", "complex128", "bool8"] },
    listOf([{ ...TEXT, enum: ["ascii", "ucs4"] }, LENGTH]),
  );
}

/** A scalar datatype, or a list of fields. `self` refers to this same rule. */
function anyDatatype(self: object): object {
  const field = {
    type: "object",
    required: ["datatype"],
    // A name needs one letter or underscore, anywhere in it.
    properties: {
      name: { ...TEXT, pattern: "[A-Za-z_]" },
      datatype: self,
      byteorder: BYTE_ORDER,
      shape: listOf(LENGTH),
    },
  };
  return either(local("scalar-datatype"), listOf(either(local("scalar-datatype"), field)));
}

/** Version 1.1.0 adds float16, and insists on exactly one of `source` and `data`. */
function ndarray(version: "1.0.0" | "1.1.0"): object {
  const isNewer = version === "1.1.0";
  const [complex, lists] = [core("complex", "1.0.0"), local("inline-data")];
  const flags = { allOf: [core("ndarray", version), { datatype: "bool8" }] };
  const properties = {
    source: { title: "Block number, or file", type: ["integer", "string"] },
    data: lists,
    mask: { title: "Missing elements", ...either({ type: "number" }, complex, flags) },
    datatype: local("datatype"),
    byteorder: BYTE_ORDER,
    shape: { title: "Length of each axis", ...listOf(either(LENGTH, { enum: ["*"] })) },
    offset: { title: "Bytes before the first element", ...LENGTH, default: 0 },
    strides: {
      title: "Bytes between elements, on each axis",
      ...listOf(either({ type: "integer", minimum: 1 }, { type: "integer", maximum: -1 })),
    },
  };
  const map = {
    type: "object",
    properties,
    propertyOrder: Object.keys(properties),
    dependencies: { source: ["shape", "datatype", "byteorder"] },
    ...(isNewer && { oneOf: ["source", "data"].map((key) => ({ required: [key] })) }),
  };
  return define("ndarray", version, "N-dimensional array", {
    // The time schemas refer to the map by its position, as #/anyOf/1.
    anyOf: [lists, map],
    definitions: {
      "scalar-datatype": scalarDatatype(isNewer),
      datatype: anyDatatype(local("datatype")),
      // Complex numbers are strings to a schema, and their own tag checks them.
      "inline-data": listOf(either({ type: ["number", "string", "boolean", "null"] }, lists)),
    },
  });
}

function integer(version: string): object {
  return define("integer", version, "Integer of any size", {
    type: "object",
    required: ["sign", "words"],
    properties: {
      sign: { ...TEXT, pattern: "^[-+]$" },
      words: core("ndarray", version),
      string: { title: "The value, for people", ...TEXT },
    },
  });
}

/** The schemas of the tags that this package serves. */
export const schemas: object[] = [
  ndarray("1.0.0"),
  ndarray("1.1.0"),
  define("datatype", "1.0.0", "Type of an array's elements", {
    ...anyDatatype({ $ref: "#" }),
    definitions: { "scalar-datatype": scalarDatatype(true) },
  }),
  integer("1.0.0"),
  integer("1.1.0"),
  define("externalarray", "1.0.0", "Array in a file of another format", {
    type: "object",
    required: ["fileuri", "target", "datatype", "shape"],
    properties: {
      fileuri: TEXT,
      target: { type: ["integer", "string"] },
      datatype: TEXT,
      shape: listOf(LENGTH),
    },
  }),
];
