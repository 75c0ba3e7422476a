import { ConversionError, isAsdfError, isPlainMap, type SerializationContext } from "@asdf-ts/core";
import { formatValue } from "../bytes/buffers.ts";

export type Keys = Record<string, unknown>;

/** The keys of a map node, which is a Map if one of them is not a string. */
export function keysOf(node: unknown, what: string): Keys {
  if (isPlainMap(node)) return node;
  if (node instanceof Map) return Object.fromEntries(node);
  throw new ConversionError("bad-node", `${what} must be a map, not ${formatValue(node)}`);
}

/** A map node with some keys changed, as a new one. Core leaves out those that are undefined. */
export function withKeys(node: unknown, changes: Keys): Keys | Map<unknown, unknown> {
  if (node instanceof Map) return new Map([...node, ...Object.entries(changes)]);
  const hasOtherKeys = isPlainMap(node) && Object.keys(node).some((key) => !Object.hasOwn(changes, key));
  return hasOtherKeys ? { ...node, ...changes } : changes;
}

/** The checks that blame a caller blame the file, when it is a node that fails them. */
export function blameNode(error: unknown): unknown {
  const blamesCaller = isAsdfError(error) && error.name === "UsageError";
  return blamesCaller ? new ConversionError(error.code, error.reason) : error;
}

/** A `selectTag` for a type that older standards lack, which says so instead of finding no converter. */
export function since(
  standard: string,
  what: string,
): (value: unknown, tags: readonly string[], ctx: SerializationContext) => string {
  return (_value, tags, { version }) => {
    if (tags.length > 0) return tags[0];
    const reason = `${what} needs standard ${standard} or later, and this file is ${version}`;
    throw new ConversionError("needs-newer-standard", reason);
  };
}
