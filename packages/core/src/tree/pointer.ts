import type { TreePath } from "../base/path.ts";
import { getChild, isCollection, isPlainMap } from "./collections.ts";

/** A JSON reference: a map with a `$ref` key. */
export interface Reference {
  $ref: string;
}

export function isReference(node: unknown): node is Reference {
  return isPlainMap(node) && typeof getChild(node, "$ref") === "string";
}

/** The keys of a URI fragment such as `/a/0`. As Python writes them, the first slash may be missing and a % bare. */
export function parsePointer(fragment: string): string[] {
  if (fragment === "") return [];
  const keys = fragment
    .replace(/(%[\da-f]{2})+/gi, unescaped)
    .replace(/^\//, "")
    .split("/");
  return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function unescaped(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}

export function formatPointer(path: TreePath): string {
  return path
    .map((key) => `/${encodeURIComponent(String(key).replaceAll("~", "~0").replaceAll("/", "~1"))}`)
    .join("");
}

/** The child that one key of a pointer names, which may be a list's item or a Map's integer key. */
export function findChild(node: unknown, key: string): unknown {
  if (!isCollection(node) || (Array.isArray(node) && !/^\d+$/.test(key))) return undefined;
  if (!(node instanceof Map) || node.has(key)) return getChild(node, key);
  for (const [other, child] of node) if (String(other) === key) return child;
  return undefined;
}

/** Spells `url` relative to `base`, where they are on one origin. */
export function relativeUrl(url: string, base: string): string {
  const [to, from] = [new URL(url), new URL(base)];
  if (to.protocol !== from.protocol || to.host !== from.host) return url;
  if (to.pathname === from.pathname) return to.hash || "#";
  const [down, up] = [to.pathname.split("/"), from.pathname.split("/").slice(0, -1)];
  const differs = up.findIndex((part, index) => part !== down[index]);
  const common = differs < 0 ? up.length : differs;
  const path = [...up.slice(common).map(() => ".."), ...down.slice(common)].join("/");
  // A colon in the first part would read as a scheme.
  return `${/^[^/]*:/.test(path) ? "./" : ""}${path}${to.search}${to.hash}`;
}
