import {
  type Convention,
  type Converter,
  compareVersions,
  coreExtensionUri,
  type Extension,
  STANDARD_VERSIONS,
  standardSchemaUri,
  standardTag,
  VERSION,
} from "@asdf-ts/core";
import { externalArrayConverter } from "./converters/external-array.ts";
import { integerConverter } from "./converters/integer.ts";
import { ndarrayConverter } from "./converters/ndarray.ts";
import { resources } from "./schemas.generated.ts";
import { validators } from "./validators.ts";

const PACKAGE = { name: "@asdf-ts/ext-ndarray", version: VERSION };

function tagsOf(standard: string): [name: string, version: string][] {
  const version = compareVersions(standard, "1.6.0") >= 0 ? "1.1.0" : "1.0.0";
  if (compareVersions(standard, "1.3.0") < 0) return [["core/ndarray", version]];
  return [
    ["core/ndarray", version],
    ["core/integer", version],
    ["core/externalarray", "1.0.0"],
  ];
}

/** The extensions with this converter of arrays. `asdf-ts/lite` gives one that only reads. */
export const extensionsWith = (arrays: Converter, contributes?: Extension["contributes"]): Extension[] =>
  STANDARD_VERSIONS.toReversed().map((standard) => ({
    extensionUri: coreExtensionUri(standard),
    package: PACKAGE,
    precedence: "builtin",
    asdfStandardRequirement: standard,
    readsAnyStandard: true,
    legacyClassNames: ["asdf.extension.BuiltinExtension"],
    tags: tagsOf(standard).map((tag) => ({
      tagUri: standardTag(...tag),
      schemaUris: [standardSchemaUri(...tag)],
    })),
    converters: [arrays, integerConverter, externalArrayConverter],
    validators,
    resources,
    contributes,
  }));

const flags: Convention = async (place) => (await import("./flags.ts")).flagsBeside(place);

/** Arrays, big integers and external array references: one extension for each standard, newest first. */
export const ndarrayExtensions: readonly Extension[] = /* @__PURE__ */ extensionsWith(ndarrayConverter, {
  conventions: { flags },
});
