import {
  coreExtensionUri,
  type Extension,
  standardSchemaUri,
  standardTag,
  VERSION,
  type VersionRequirement,
} from "@asdf-ts/core";
import ndarrayExtensions from "@asdf-ts/ext-ndarray";
import tableExtensions from "@asdf-ts/ext-table";
import { resources } from "../schemas.generated.ts";
import { astropySchema, astropyTag, type FitsVersion } from "../schemas.ts";
import { fitsFormat } from "./container.ts";
import { hduListConverter } from "./converter.ts";

const shared = {
  converters: [hduListConverter],
  containers: [fitsFormat],
  resources,
  readsAnyStandard: true,
  dependencies: [...ndarrayExtensions, ...tableExtensions],
  package: { name: "@asdf-ts/ext-fits", version: VERSION },
  precedence: "builtin",
};

function astropy(manifest: string, version: FitsVersion, gte: string): Extension {
  return {
    ...shared,
    extensionUri: `asdf://astropy.org/astropy/extensions/astropy-${manifest}`,
    asdfStandardRequirement: { gte },
    tags: [{ tagUri: astropyTag("fits/fits", version), schemaUris: astropySchema("fits/fits", version) }],
    legacyClassNames: manifest === "1.0.0" ? ["astropy.io.misc.asdf.extension.AstropyExtension"] : [],
  };
}

function stsci(
  extensionUri: string,
  version: FitsVersion,
  asdfStandardRequirement: VersionRequirement,
): Extension {
  const tags = [
    { tagUri: standardTag("fits/fits", version), schemaUris: standardSchemaUri("fits/fits", version) },
  ];
  return { ...shared, extensionUri, asdfStandardRequirement, tags };
}

function astronomy(manifest: string, version: FitsVersion): Extension {
  return stsci(`asdf://asdf-format.org/astronomy/extensions/astronomy-${manifest}`, version, {
    gte: "1.6.0",
  });
}

/** One extension for each manifest that has a fits tag. A new FitsFile gets the first that suits the standard. */
export const extensions: readonly Extension[] = [
  astropy("1.6.0", "1.2.0", "1.6.0"),
  astropy("1.5.0", "1.2.0", "1.6.0"),
  astropy("1.4.0", "1.1.0", "1.6.0"),
  astropy("1.3.0", "1.1.0", "1.6.0"),
  // These three have the same tag, and every release of asdf-astropy knows the oldest.
  astropy("1.0.0", "1.0.0", "1.1.0"),
  astropy("1.2.0", "1.0.0", "1.1.0"),
  astropy("1.1.0", "1.0.0", "1.1.0"),
  astronomy("1.2.0", "1.2.0"),
  astronomy("1.1.0", "1.1.0"),
  astronomy("1.0.0", "1.1.0"),
  ...["1.5.0", "1.4.0", "1.3.0", "1.2.0", "1.1.0", "1.0.0"].map((standard) =>
    stsci(coreExtensionUri(standard), "1.0.0", standard),
  ),
];
