/** Tags are URIs, so a file holds them with percent escapes. */

const UNSAFE_IN_SUFFIX = /[^\w\-;/?:@&=+$.~*'()]/gu;
const UNSAFE_IN_URI = /[^\w\-;/?:@&=+$.~*'(),[\]!]/gu;

/** Undefined if an escape is malformed. */
export function unescapeTag(text: string): string | undefined {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** Escapes a whole tag, or the prefix in a `%TAG` line. */
export function escapeTag(tag: string): string {
  return tag.replace(UNSAFE_IN_URI, escapeCharacter);
}

/** Escapes what follows a handle, where `!`, commas and brackets would end the tag. */
export function escapeTagSuffix(suffix: string): string {
  return suffix.replace(UNSAFE_IN_SUFFIX, escapeCharacter);
}

function escapeCharacter(character: string): string {
  return character === "!" ? "%21" : encodeURIComponent(character);
}
