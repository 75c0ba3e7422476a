import { CORE_PACKAGE } from "../base/packages.ts";
import type { Converter } from "../extension/converter.ts";
import type { Extension, ResourceMapping, Resources } from "../extension/extension.ts";
import { coreExtensionUri, standardSchemaUri, standardTag } from "../standard/uris.ts";
import {
  compareVersions,
  meetsRequirement,
  STANDARD_VERSIONS,
  type VersionRequirement,
} from "../standard/versions.ts";
import { Complex } from "../tree/complex.ts";
import { resources } from "./tag-schemas.generated.ts";

/** Each tag that core defines, its version, and the standards that have it. */
const TAGS: [name: string, version: string, standards?: VersionRequirement][] = [
  ["core/asdf", "1.0.0", { lt: "1.2.0" }],
  ["core/asdf", "1.1.0", { gte: "1.2.0" }],
  ["core/complex", "1.0.0"],
  ["core/constant", "1.0.0"],
  ["core/extension_metadata", "1.0.0", { gte: "1.2.0" }],
  ["core/history_entry", "1.0.0"],
  ["core/software", "1.0.0"],
  ["core/subclass_metadata", "1.0.0", { gte: "1.4.0", lte: "1.5.0" }],
];

const complexConverter: Converter<Complex, string> = {
  tags: [standardTag("core/complex", "*")],
  types: [Complex],
  canConvert: Complex.is,
  toTree: (value) => value.toString(),
  fromTree: (node) => Complex.parse(node),
};

/** The tag of a file's root under a version of the standard. */
export function rootTag(standard: string): string {
  return standardTag("core/asdf", compareVersions(standard, "1.2.0") < 0 ? "1.0.0" : "1.1.0");
}

/** One extension for each version of the standard, newest first. */
export function coreExtensions(): Extension[] {
  return STANDARD_VERSIONS.toReversed().map((standard) => ({
    extensionUri: coreExtensionUri(standard),
    package: CORE_PACKAGE,
    precedence: "builtin",
    asdfStandardRequirement: standard,
    readsAnyStandard: true,
    legacyClassNames: ["asdf.extension.BuiltinExtension"],
    resources: coreSchemas,
    converters: [complexConverter],
    tags: TAGS.filter(([, , standards]) => meetsRequirement(standard, standards)).map(([name, version]) => ({
      tagUri: standardTag(name, version),
      schemaUris: [standardSchemaUri(name, version)],
    })),
  }));
}

/** Only schema authors need the metaschemas, so they are loaded for these URIs alone. */
const METASCHEMA_URI = /json-schema\.org|yaml-schema|asdf-schema|extension_manifest/;

async function loadMetaschemas(): Promise<Map<string, object>> {
  const { metaschemas } = await import("./metaschemas.ts");
  return new Map(metaschemas().map((schema) => [(schema as { id: string }).id, schema]));
}

const metaschemas: ResourceMapping = {
  keys: async () => (await loadMetaschemas()).keys(),
  get: async (uri) => (METASCHEMA_URI.test(uri) ? (await loadMetaschemas()).get(uri) : undefined),
};

/** The schemas of core's own tags, and the metaschemas. */
export const coreSchemas: Resources = [resources, metaschemas];
