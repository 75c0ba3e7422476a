/** The start of the standard's own tags, for which `!` stands in a file. */
export const STANDARD_TAG_PREFIX = "tag:stsci.edu:asdf/";

/** One of the standard's tags: `standardTag("core/ndarray", "1.1.0")`. */
export function standardTag(name: string, version: string): string {
  return `${STANDARD_TAG_PREFIX}${name}-${version}`;
}

/** The id of the schema for that tag. */
export function standardSchemaUri(name: string, version: string): string {
  return `http://stsci.edu/schemas/asdf/${name}-${version}`;
}

/** The URI under which Python knows the core tags of a version of the standard. */
export function coreExtensionUri(version: string): string {
  return `asdf://asdf-format.org/core/extensions/core-${version}`;
}
