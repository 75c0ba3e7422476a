import {
  coreExtensionUri,
  type Extension,
  standardSchemaUri,
  standardTag,
  type TagDefinition,
  VERSION,
  type VersionRequirement,
} from "@asdf-ts/core";
import ndarrayExtensions from "@asdf-ts/ext-ndarray";
import { quantityConverter } from "./converters/quantity.ts";
import { timeConverter, timeDeltaConverter } from "./converters/time.ts";
import {
  defunitConverter,
  GENERIC_UNIT_TAG,
  genericUnitConverter,
  magunitConverter,
  unitConverter,
} from "./converters/unit.ts";
import { resources } from "./schemas.generated.ts";

const FROM_1_1 = { gte: "1.1.0" };
const FROM_1_6 = { gte: "1.6.0" };

const standard = (name: string, version: string): TagDefinition => ({
  tagUri: standardTag(name, version),
  schemaUris: standardSchemaUri(name, version),
});
const astropy = (name: string, version: string): TagDefinition => ({
  tagUri: `tag:astropy.org:astropy/${name}-${version}`,
  schemaUris: `http://astropy.org/schemas/astropy/${name}-${version}`,
});

const UNIT = standard("unit/unit", "1.0.0");
const GENERIC_UNIT = { ...UNIT, tagUri: GENERIC_UNIT_TAG };

const SHARED = {
  resources,
  readsAnyStandard: true,
  package: { name: "@asdf-ts/ext-units", version: VERSION },
  precedence: "builtin",
  dependencies: ndarrayExtensions,
};

/** The standard's own tags. Standard 1.0.0 has no quantity. */
function standardPart(
  extensionUri: string,
  asdfStandardRequirement: VersionRequirement,
  time: string,
  quantity?: string,
): Extension {
  const tags = [UNIT, standard("unit/defunit", "1.0.0"), standard("time/time", time)];
  const converters: Extension["converters"] = [unitConverter, defunitConverter, timeConverter];
  return {
    ...SHARED,
    extensionUri,
    asdfStandardRequirement,
    tags: quantity ? [...tags, standard("unit/quantity", quantity)] : tags,
    converters: quantity ? [...converters, quantityConverter] : converters,
  };
}

function astronomy(version: string, time: string, quantity: string): Extension {
  const uri = `asdf://asdf-format.org/astronomy/extensions/astronomy-${version}`;
  return standardPart(uri, FROM_1_6, time, quantity);
}

function core(version: string, time: string, quantity?: string): Extension {
  return standardPart(coreExtensionUri(version), version, time, quantity);
}

function astropyUnits(version: string, magunit: string, requirement?: VersionRequirement): Extension {
  return {
    ...SHARED,
    extensionUri: `asdf://astropy.org/astropy/extensions/units-${version}`,
    asdfStandardRequirement: requirement,
    tags: [GENERIC_UNIT, astropy("units/magunit", magunit)],
    converters: [genericUnitConverter, magunitConverter],
  };
}

function astropyTime(version: string, timeDelta: string, requirement: VersionRequirement): Extension {
  return {
    ...SHARED,
    extensionUri: `asdf://astropy.org/astropy/extensions/astropy-${version}`,
    asdfStandardRequirement: requirement,
    tags: [astropy("time/timedelta", timeDelta)],
    converters: [timeDeltaConverter],
    ...(version === "1.0.0" && { legacyClassNames: ["astropy.io.misc.asdf.extension.AstropyExtension"] }),
  };
}

/** One extension for each manifest that has a unit, quantity or time tag. The first that suits a file writes. */
export const extensions: readonly Extension[] = [
  astronomy("1.2.0", "1.4.0", "1.3.0"),
  astronomy("1.1.0", "1.3.0", "1.2.0"),
  astronomy("1.0.0", "1.2.0", "1.2.0"),
  ...["1.5.0", "1.4.0", "1.3.0", "1.2.0", "1.1.0"].map((version) => core(version, "1.1.0", "1.1.0")),
  core("1.0.0", "1.0.0"),

  astropyUnits("1.3.0", "1.1.0", FROM_1_6),
  astropyUnits("1.2.0", "1.0.0", FROM_1_6),
  astropyUnits("1.1.0", "1.0.0", FROM_1_6),
  astropyUnits("1.0.0", "1.0.0"),

  astropyTime("1.6.0", "1.2.0", FROM_1_6),
  astropyTime("1.5.0", "1.2.0", FROM_1_6),
  astropyTime("1.4.0", "1.1.0", FROM_1_6),
  astropyTime("1.3.0", "1.1.0", FROM_1_6),
  // These three share a tag. The oldest comes first because every release of asdf-astropy knows it.
  ...["1.0.0", "1.1.0", "1.2.0"].map((version) => astropyTime(version, "1.0.0", FROM_1_1)),
];
