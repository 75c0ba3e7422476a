import { standardSchemaUri, standardTag } from "@asdf-ts/core";
import { BASE_FORMATS, FIRST_FORMATS, storedFormats } from "./time/formats.ts";
import { TIME_SCALES } from "./time/scales.ts";

type Schema = Record<string, unknown>;

const $schema = "http://stsci.edu/schemas/yaml-schema/draft-01";
const NUMBER = { type: "number" };

const refer = (name: string, version: string, fragment = ""): Schema => ({
  $ref: standardSchemaUri(name, version) + fragment,
});
const local = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const anyVersionOf = (name: string): Schema => ({ tag: standardTag(name, "1.*") });
const record = (properties: Record<string, Schema>, required?: string[]): Schema => ({
  type: "object",
  properties,
  ...(required && { required }),
});

function standard(name: string, version: string, title: string, body: Schema): Schema {
  return { $schema, id: standardSchemaUri(name, version), title, ...body };
}

function astropy(name: string, version: string, title: string, body: Schema): Schema {
  return { $schema, id: `http://astropy.org/schemas/astropy/${name}-${version}`, title, ...body };
}

const UNIT = refer("unit/unit", "1.0.0");

/** The three generations of the schemas ask for an array in three ways. */
const OLD_ARRAY = refer("core/ndarray", "1.0.0");
const NEWER_ARRAY = refer("core/ndarray", "1.1.0");
const TAGGED_ARRAY = anyVersionOf("core/ndarray");

function quantity(version: string, array: Schema, datatype?: Schema): Schema {
  const properties = { value: { anyOf: [NUMBER, array] }, unit: UNIT, ...(datatype && { datatype }) };
  return standard("unit/quantity", version, "Numbers with a unit", record(properties, ["value", "unit"]));
}

function timeDelta(version: string, array: Schema): Schema {
  const days = { anyOf: [NUMBER, array] };
  const scale = { enum: TIME_SCALES.filter((name) => name !== "utc") };
  const parts = record({ jd1: days, jd2: days, format: { type: "string" }, scale }, ["jd1", "jd2", "format"]);
  const body = { ...parts, additionalProperties: false };
  return astropy("time/timedelta", version, "An interval, as two numbers of days", body);
}

/**
 * The official patterns are unanchored and their alternatives are not grouped, so any text that holds one
 * of these scraps passes for a time. Files rely on that, for numbers in quotes among other things.
 */
const TIME_TEXT = {
  iso_time: { type: "string", pattern: "[12][0-9]|[0-9]{4}-0[1-9]|3[01][T ][01][0-9]" },
  yday: { type: "string", pattern: "[01][0-9]|2[0-9]{2}|3[0-5][0-9]|2[0-4]:[0-5][0-9]:[0-5][0-9]" },
  byear: { type: "string", pattern: "B[0-9]" },
  jyear: { type: "string", pattern: "J[0-9]" },
  string_formats: { anyOf: ["iso_time", "byear", "jyear", "yday"].map(local) },
  array_of_strings: { type: "array", items: { anyOf: ["array_of_strings", "string_formats"].map(local) } },
};

const geocentric = (length: Schema, more = {}): Schema =>
  record({ x: length, y: length, z: length, ...more }, ["x", "y", "z"]);
const degrees = (limit: number): Schema => ({ ...NUMBER, minimum: -limit, maximum: limit });

const FIRST_LOCATION = {
  anyOf: [
    geocentric(NUMBER, { unit: UNIT }),
    record({ long: degrees(180), lat: degrees(90), h: NUMBER, unit: UNIT }, ["long", "lat"]),
  ],
};

function time(version: string, array: Schema, location: Schema): Schema {
  const isEarly = version < "1.2.0";
  const text = [local("string_formats"), local("array_of_strings")];
  const formats = isEarly ? FIRST_FORMATS : storedFormats(version);
  const properties = {
    value: { anyOf: [...text, array, NUMBER] },
    // Officially a base format cannot be the `format`. libasdf's files have that, so the converter only warns.
    format: { enum: [...formats, ...BASE_FORMATS] },
    ...(!isEarly && { base_format: { enum: [...formats, ...BASE_FORMATS] } }),
    // Officially there is no `local`. Astropy writes it under the early versions, so the converter only warns.
    scale: { enum: [...TIME_SCALES] },
    location,
  };
  // An array's map requires no key, so the early versions accept nearly any map.
  const bareArray = isEarly ? [refer("core/ndarray", "1.0.0", "#/anyOf/1")] : [];
  const anyOf = [...text, ...bareArray, record(properties, ["value"])];
  return standard("time/time", version, "One moment or an array of them", { definitions: TIME_TEXT, anyOf });
}

const DEFINITION = record(
  {
    name: { type: "string", pattern: "[A-Za-z_][A-Za-z0-9_]" },
    unit: { anyOf: [UNIT, { type: "null" }] },
  },
  ["name"],
);
const TAGGED_UNIT = {
  anyOf: [{ tag: standardTag("unit/unit", "1.0.0") }, { tag: "tag:astropy.org:astropy/units/unit-1.0.0" }],
};
const SCALAR_DATATYPE = "#/definitions/scalar-datatype";

/** The schemas of all the tags that this package serves. */
export const schemas: object[] = [
  standard("unit/unit", "1.0.0", "A unit, as text", { type: "string" }),
  standard("unit/defunit", "1.0.0", "A new name for a unit", DEFINITION),
  astropy("units/magunit", "1.0.0", "Magnitudes of a unit", record({ unit: TAGGED_UNIT })),
  astropy("units/magunit", "1.1.0", "Magnitudes of a unit", { type: "string" }),

  quantity("1.1.0", OLD_ARRAY),
  quantity("1.2.0", NEWER_ARRAY, refer("core/ndarray", "1.1.0", SCALAR_DATATYPE)),
  quantity("1.3.0", TAGGED_ARRAY, refer("core/datatype", "1.0.0", SCALAR_DATATYPE)),

  time("1.0.0", OLD_ARRAY, FIRST_LOCATION),
  time("1.1.0", OLD_ARRAY, geocentric(refer("unit/quantity", "1.1.0"))),
  time("1.2.0", NEWER_ARRAY, geocentric(refer("unit/quantity", "1.2.0"))),
  time("1.3.0", NEWER_ARRAY, geocentric(refer("unit/quantity", "1.2.0"))),
  time("1.4.0", TAGGED_ARRAY, geocentric(anyVersionOf("unit/quantity"))),

  timeDelta("1.0.0", OLD_ARRAY),
  timeDelta("1.1.0", NEWER_ARRAY),
  timeDelta("1.2.0", TAGGED_ARRAY),
];
