import {
  coreExtensionUri,
  type Extension,
  STANDARD_VERSIONS,
  standardSchemaUri,
  standardTag,
  VERSION,
  type VersionRequirement,
} from "@asdf-ts/core";
import ndarrayExtensions from "@asdf-ts/ext-ndarray";
import { astropyTableConverter, columnConverter, standardTableConverter } from "./converters.ts";
import { resources } from "./schemas.generated.ts";
import { astropySchema, astropyTag } from "./schemas.ts";
import { textFormats } from "./text-table.ts";

const FROM_1_6 = { gte: "1.6.0" };
/** The manifests would allow 1.6.0 too, but astropy moves such a table to a newer tag, and so do we. */
const UP_TO_1_5 = { gte: "1.1.0", lt: "1.6.0" };

const SHARED = {
  resources,
  readsAnyStandard: true,
  package: { name: "@asdf-ts/ext-table", version: VERSION },
  precedence: "builtin",
  dependencies: ndarrayExtensions,
};

function standard(
  extensionUri: string,
  asdfStandardRequirement: VersionRequirement,
  folder: string,
  version: string,
): Extension {
  const tags = [`${folder}/column`, `${folder}/table`].map((name) => ({
    tagUri: standardTag(name, version),
    schemaUris: standardSchemaUri(name, version),
  }));
  return {
    ...SHARED,
    extensionUri,
    asdfStandardRequirement,
    tags,
    converters: [columnConverter, standardTableConverter],
  };
}

function astronomy(version: string, table: string): Extension {
  return standard(
    `asdf://asdf-format.org/astronomy/extensions/astronomy-${version}`,
    FROM_1_6,
    "table",
    table,
  );
}

function astropy(version: string, table: string, asdfStandardRequirement: VersionRequirement): Extension {
  const names = [["table/table", table], ...(version === "1.0.0" ? [] : [["table/ndarraymixin", "1.0.0"]])];
  return {
    ...SHARED,
    extensionUri: `asdf://astropy.org/astropy/extensions/astropy-${version}`,
    asdfStandardRequirement,
    legacyClassNames: ["astropy.io.misc.asdf.extension.AstropyExtension"],
    tags: names.map(([name, of]) => ({ tagUri: astropyTag(name, of), schemaUris: astropySchema(name, of) })),
    converters: [astropyTableConverter],
  };
}

/** One extension for each manifest that has a table tag. Astropy's come first, so a new table gets their tag. */
export const extensions: readonly Extension[] = [
  astropy("1.6.0", "1.3.0", FROM_1_6),
  astropy("1.4.0", "1.2.0", FROM_1_6),
  // The oldest comes first here, because every release of asdf-astropy knows it.
  astropy("1.0.0", "1.0.0", UP_TO_1_5),
  astropy("1.2.0", "1.1.0", UP_TO_1_5),
  astronomy("1.2.0", "1.2.0"),
  astronomy("1.1.0", "1.1.0"),
  ...STANDARD_VERSIONS.filter((version) => version < "1.6.0").map((version) =>
    standard(coreExtensionUri(version), version, "core", "1.0.0"),
  ),
  {
    extensionUri: "asdf://asdf-ts/table/extensions/text-tables-1.0.0",
    package: SHARED.package,
    precedence: "builtin",
    contributes: { formats: textFormats },
  },
];
