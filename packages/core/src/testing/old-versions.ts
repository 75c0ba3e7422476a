// The other versions of the tag that a sample is written under, and how to get a file that has one.
import type { Extension } from "../extension/extension.ts";
import type { ConverterProxy, ExtensionProxy } from "../extension/proxies.ts";
import { splitTagVersion } from "../standard/uris.ts";
import { isPlainMap, type PlainMap } from "../tree/collections.ts";

/** Each other version of a tag, with the first converter that serves it. */
export function otherVersions(
  tag: string,
  extensions: readonly ExtensionProxy[],
): Map<string, ConverterProxy> {
  const [name] = splitTagVersion(tag);
  const versions = new Map<string, ConverterProxy>();
  for (const converter of extensions.flatMap(({ converters }) => converters)) {
    for (const other of converter.tags) {
      if (other !== tag && splitTagVersion(other)[0] === name && !versions.has(other))
        versions.set(other, converter);
    }
  }
  return versions;
}

/** An extension that writes `sample` as the converter would if the sample had been read under `tag`. */
export function asIfReadUnder(tag: string, sample: unknown, converter: ConverterProxy): Extension {
  const { delegate, extension } = converter;
  return {
    extensionUri: extension.extensionUri,
    tags: extension.tags,
    converters: [
      {
        tags: delegate.tags,
        canConvert: (value) => value === sample,
        selectTag: (value, _tags, ctx) => converter.selectTag(value, ctx, tag),
        toTree: (value, chosen, ctx) => delegate.toTree(value, chosen, ctx),
        fromTree: (node, chosen, ctx) => delegate.fromTree(node, chosen, ctx),
      },
    ],
  };
}

/**
 * A node that may satisfy a schema. It takes what fits from `known`, the sample's node under the newest version,
 * and makes up the rest. Whether it is valid is for the validator to say.
 */
function nodeFor(schema: unknown, known: unknown): unknown {
  if (!isPlainMap(schema)) return known;
  if (Array.isArray(schema.enum)) return schema.enum.includes(known) ? known : schema.enum[0];
  const [type] = [schema.type ?? (schema.properties && "object")].flat();
  if (type === "object") return mapFor(schema, known);
  const kind = Array.isArray(known)
    ? "array"
    : Number.isInteger(known) && type === "integer"
      ? type
      : typeof known;
  if (kind === type) return known;
  if ("default" in schema) return schema.default;
  if (type === "number" || type === "integer") return numberFor(schema, type);
  if (type === "array")
    return Array.from({ length: Number(schema.minItems ?? 1) }, () => nodeFor(schema.items, undefined));
  if (type === "string") return "1".repeat(Number(schema.minLength ?? 1));
  return type === "boolean" ? true : known;
}

/** The same for the schema of a map. */
export function mapFor({ properties, required }: PlainMap, node: unknown): PlainMap {
  const known = isPlainMap(node) ? node : {};
  const isNeeded = (key: string): boolean =>
    key in known || (Array.isArray(required) && required.includes(key));
  const fields = Object.entries(isPlainMap(properties) ? properties : {}).filter(([key]) => isNeeded(key));
  const made = fields.map(([key, schema]) => [key, nodeFor(schema, known[key])]);
  return Object.fromEntries(made.filter(([, value]) => value !== undefined));
}

/** One, unless the bounds forbid it. */
function numberFor({ minimum = -Infinity, maximum = Infinity }: PlainMap, type: string): number {
  const [low, high] = [Number(minimum), Number(maximum)];
  if (low < 1 && high > 1) return 1;
  const inside = high === Infinity ? low + 1 : low === -Infinity ? high - 1 : (low + high) / 2;
  return type === "integer" ? Math.ceil(inside) : inside;
}
