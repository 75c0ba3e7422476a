import { ExtensionError } from "../errors.ts";
import { DEFAULT_LIMITS } from "../limits.ts";
import { isPlainMap, type PlainMap } from "../tree/collections.ts";
import { decodeText } from "../yaml/decode.ts";
import { parseYaml } from "../yaml/parse.ts";
import type { Resource } from "./resource-mapping.ts";

const MAX_CACHED = 2000;

/** By text, because each new list of extensions brings the same resources again. */
const parsed = new Map<string, PlainMap>();

/** A schema or manifest as a map, which the caller must not change. `name` is for errors. */
export async function parseResource(resource: Resource, name: string): Promise<PlainMap> {
  if (isPlainMap(resource)) return resource;
  const text = resource instanceof Uint8Array ? decodeText(resource, { file: name }) : resource;
  if (typeof text !== "string") throw notAMap(name);
  const root = parsed.get(text) ?? (await parseText(text.replace(/^\ufeff/, ""), name));
  if (!isPlainMap(root)) throw notAMap(name);
  if (parsed.size >= MAX_CACHED) parsed.clear();
  parsed.set(text, root);
  return root;
}

async function parseText(text: string, file: string): Promise<unknown> {
  // YAML 1.1 is not quite a superset of JSON: it reads `1e3` as a string.
  if (/^\s*\{/.test(text)) {
    try {
      return JSON.parse(text);
    } catch {
      // YAML in flow style, or else the YAML parser will name the line at fault.
    }
  }
  return (await parseYaml(text, { limits: DEFAULT_LIMITS, file })).root;
}

function notAMap(file: string): ExtensionError {
  return new ExtensionError("bad-resource", "a schema or manifest must be a map with string keys", { file });
}
