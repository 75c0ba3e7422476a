const PARTS = /^([a-z][a-z\d+.-]*:)?(\/\/[^/]*)?(.*)$/is;

/** Splits a URI at `#`. The fragment is empty if there is none. */
export function splitFragment(uri: string): [address: string, fragment: string] {
  const at = uri.indexOf("#");
  return at < 0 ? [uri, ""] : [uri.slice(0, at), uri.slice(at + 1)];
}

/** Resolves a `$ref` or `id` against a base. `URL` would respell the result, and refuses `tag:` bases. */
export function resolveUri(base: string, reference: string): string {
  const [address, fragment] = splitFragment(reference);
  return resolveAddress(splitFragment(base)[0], address) + (fragment && `#${fragment}`);
}

function resolveAddress(base: string, address: string): string {
  if (address === "") return base;
  const [, ownScheme, ownHost, path] = PARTS.exec(address) as string[];
  if (ownScheme) return address;
  const [, scheme = "", host = "", basePath] = PARTS.exec(base) as string[];
  if (ownHost) return scheme + address;
  const folder = basePath.slice(0, basePath.lastIndexOf("/") + 1) || (host && "/");
  const segments: string[] = [];
  for (const segment of (path.startsWith("/") ? path : folder + path).split("/")) {
    if (segment === ".") continue;
    const last = segments.at(-1) ?? "..";
    if (segment !== ".." || last === "..") segments.push(segment);
    else if (last !== "") segments.pop();
  }
  return scheme + host + segments.join("/");
}

/** The keys that a JSON pointer in a fragment names. */
export function pointerKeys(fragment: string): string[] {
  return fragment
    .replace(/(%[\da-f]{2})+/gi, (bytes) => new URLSearchParams(`_=${bytes}`).get("_") as string)
    .replace(/^\//, "")
    .split("/")
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}
