import { UsageError } from "@asdf-ts/core";

/** What a new plugin and its parts are called. */
export interface Names {
  package: string;
  /** The package's name without its scope and any `asdf-`. */
  short: string;
  /** The start of each of its URIs. */
  base: string;
  extensionUri: string;
}

export function namesFor(name: string): Names {
  const [, scope = "", bare] = /^(?:@([a-z\d][a-z\d._-]*\/))?([a-z\d][a-z\d._-]*)$/.exec(name) ?? [];
  if (bare === undefined || name.length > 214 || name === "node_modules") {
    const reason = `"${name}" cannot name a package: use lower-case letters, digits and hyphens, as in asdf-shapes or @lab/shapes`;
    throw new UsageError("bad-name", reason);
  }
  if (name === "asdf-ts" || scope === "asdf-ts/") {
    throw new UsageError("bad-name", `"${name}" is kept for asdf-ts itself; choose another name`);
  }
  const short = bare.replace(/^asdf-(ts-)?(?=[a-z\d])/, "");
  const base = `asdf://example.org/${scope}${short}`;
  return {
    package: name,
    short,
    base,
    extensionUri: `${base}/extensions/${short}-1.0.0`,
  };
}
