import { standardSchemaUri } from "../standard/uris.ts";

const TEXT = { type: "string" };

const ref = (name: string, folder = "core"): object => ({
  $ref: standardSchemaUri(`${folder}/${name}`, "1.0.0"),
});
const text = (title: string, format?: string): object => ({ title, ...TEXT, ...(format && { format }) });
const listOf = (items: object): object => ({ type: "array", items });

function define(name: string, version: string, title: string, rules: object = {}): object {
  const $schema = "http://stsci.edu/schemas/yaml-schema/draft-01";
  return { $schema, id: standardSchemaUri(`core/${name}`, version), title, ...rules };
}

function record(required: object, optional: object = {}): object {
  return { type: "object", required: Object.keys(required), properties: { ...required, ...optional } };
}

function root(version: string, keys: object, rules: object = {}): object {
  const properties = { asdf_library: { title: "What wrote the file", ...ref("software") }, ...keys };
  return define("asdf", version, "Root of the tree", { type: "object", properties, ...rules });
}

/** Version 1.1.0 of the root looks only at the first item of each list. The others answer to their tags. */
const startingWith = (name: string): object => listOf([ref(name)]);

const MAGNITUDE = "(?:[0-9]+(?:\\.[0-9]+)?|\\.[0-9]+|inf|INF|nan|NAN)(?:[eE][+-]?[0-9]+)?";
const COMPLEX = `[+-]?${MAGNITUDE}(?:[ijIJ]|[+-]${MAGNITUDE}[ijIJ])?`;

/** The schemas of the tags that core itself serves. */
export const schemas: object[] = [
  root("1.0.0", {
    history: { title: "Past changes", ...listOf(ref("history_entry")) },
    data: ref("ndarray"),
    fits: ref("fits", "fits"),
    wcs: ref("wcs", "wcs"),
  }),
  root(
    "1.1.0",
    {
      history: {
        title: "Past changes and extensions used",
        anyOf: [startingWith("history_entry"), { $ref: "#/definitions/history-1.1.0" }],
      },
    },
    {
      propertyOrder: ["asdf_library", "history"],
      definitions: {
        "history-1.1.0": {
          type: "object",
          properties: {
            entries: startingWith("history_entry"),
            extensions: startingWith("extension_metadata"),
          },
        },
      },
    },
  ),
  define(
    "software",
    "1.0.0",
    "Program or library",
    record(
      { name: text("Name"), version: text("Version") },
      { author: text("Maker"), homepage: text("Web address", "uri") },
    ),
  ),
  define(
    "history_entry",
    "1.0.0",
    "One change to the file",
    record(
      { description: text("What was done") },
      {
        time: text("When it was done", "date-time"),
        software: { title: "What did it", anyOf: [ref("software"), listOf(ref("software"))] },
      },
    ),
  ),
  define(
    "extension_metadata",
    "1.0.0",
    "Extension that the file uses",
    record({ extension_class: text("Class that implements it") }, { package: ref("software") }),
  ),
  define("complex", "1.0.0", "Complex number", { ...TEXT, pattern: `^(?:${COMPLEX}|\\(${COMPLEX}\\))$` }),
  define("constant", "1.0.0", "Value marked as constant"),
  define("subclass_metadata", "1.0.0", "Subclass of a tagged type", record({ name: text("Class name") })),
];
