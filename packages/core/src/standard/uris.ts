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

const patterns = new Map<string, RegExp>();

/** Whether all of `uri` matches `pattern`, in which `*` is any run without `/` and `**` is any run. */
export function uriMatch(pattern: string, uri: string): boolean {
  const star = pattern.indexOf("*");
  if (star < 0) return pattern === uri;
  if (!uri.startsWith(pattern.slice(0, star))) return false;
  if (star === pattern.length - 1) return !uri.includes("/", star);
  let expression = patterns.get(pattern);
  if (!expression) {
    const source = pattern.replace(/\*\*+|\*|[^\w]/g, (part) => {
      if (part.startsWith("*")) return part === "*" ? "[^/]*" : ".*";
      return `\\${part}`;
    });
    expression = new RegExp(`^${source}$`, "s");
    patterns.set(pattern, expression);
  }
  return expression.test(uri);
}

/** Splits `…/point-1.0.0` into its name and version. A tag with no version gives undefined for it. */
export function splitTagVersion(tag: string): [name: string, version: string | undefined] {
  const match = /-(\d+(?:\.\d+){0,2})$/.exec(tag);
  return match ? [tag.slice(0, match.index), match[1]] : [tag, undefined];
}

/** The inverse of {@link splitTagVersion}. */
export function joinTagVersion(name: string, version: string): string {
  return `${name}-${version}`;
}
