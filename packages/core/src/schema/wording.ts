import { STANDARD_TAG_PREFIX } from "../standard/uris.ts";
import { getTag } from "../tree/tags.ts";
import { isBareDate, numberOf, textOf, typeOf, viewOf } from "./values.ts";

const MAX_TEXT = 60;
const MAX_CHOICES = 16;

const TYPE_NAMES = new Map([
  ["null", "null"],
  ["boolean", "a boolean"],
  ["integer", "an integer"],
  ["number", "a number"],
  ["string", "a string"],
  ["array", "a list"],
  ["object", "a map"],
]);

export function describeType(type: string): string {
  return TYPE_NAMES.get(type) ?? `the unknown type ${quote(type)}`;
}

/** Says what a node is in a few words, however large it is. */
export function describeNode(value: unknown, parent?: object, key?: unknown): string {
  const tag = getTag(value);
  const description = describeContent(value, parent, key);
  return tag === undefined ? description : `${description} tagged ${shortTag(tag)}`;
}

function describeContent(value: unknown, parent?: object, key?: unknown): string {
  switch (typeOf(value, parent, key)) {
    case "string":
      return quote(textOf(value) as string);
    case "number":
      return String(numberOf(value)).replace(/^-?\d+$/, "$&.0");
    case "array":
      return `a list of ${count((value as unknown[]).length, "item")}`;
    case "object":
      return `a map with ${count(Object.keys(viewOf(value) as object).length, "key")}`;
    case "timestamp":
      return isBareDate(value as Date) ? "a date with no time" : "a timestamp";
    case "binary":
      return "binary data";
    default:
      return shorten(String(value));
  }
}

export function shortTag(tag: string): string {
  return shorten(tag.replace(STANDARD_TAG_PREFIX, "!").replace("tag:yaml.org,2002:", "!!"), 2 * MAX_TEXT);
}

export function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

export function shorten(text: string, length = MAX_TEXT): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Joins choices as `a, b or c`, cutting a long list short. */
export function either(choices: readonly string[]): string {
  const shown = [...new Set(choices)];
  if (shown.length > MAX_CHOICES) {
    shown.splice(MAX_CHOICES - 2, Infinity, `one of ${shown.length - MAX_CHOICES + 2} others`);
  }
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} or ${shown.at(-1)}` : (shown[0] ?? "nothing");
}
