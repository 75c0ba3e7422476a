import { ConversionError, type SerializationContext } from "@asdf-ts/core";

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
