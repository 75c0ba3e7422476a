import { ExtensionError } from "../errors.ts";

type Result = string | URL | null | undefined;

/** A prefix and a template, or a function that gives nothing where it does not apply. */
export type Mapping = readonly [prefix: string, template: string] | ((input: string) => Result);

/**
 * Joins mappings into one function. A function that applies wins, and otherwise the longest prefix.
 * Templates hold `{tag}`, `{tag_prefix}` and `{tag_suffix}`, or the same with `url`, as `word` says.
 */
export function resolverOf(
  mappings: readonly Mapping[],
  word: "tag" | "url",
): (input: string) => string | undefined {
  const functions = mappings.filter((mapping) => typeof mapping === "function");
  const pairs = mappings.filter((mapping) => typeof mapping !== "function");
  for (const pair of pairs) checkPair(pair, word);
  pairs.sort(([a], [b]) => b.length - a.length);
  return (input) => {
    for (const map of functions) {
      const result = map(input);
      if (result) return String(result);
    }
    const [prefix, template] = pairs.find(([prefix]) => input.startsWith(prefix)) ?? [""];
    return template?.replace(fieldsOf(word), (_field, part) =>
      part === "_prefix" ? prefix : input.slice(part ? prefix.length : 0),
    );
  };
}

function fieldsOf(word: string): RegExp {
  return new RegExp(`\\{${word}(_prefix|_suffix)?\\}`, "g");
}

function checkPair(pair: unknown, word: string): void {
  if (!Array.isArray(pair) || pair.length !== 2 || pair.some((part) => typeof part !== "string")) {
    const reason = `each entry of ${word}Mapping must be a function, or a prefix and a template as strings`;
    throw new ExtensionError("bad-extension", reason);
  }
  const stray = /\{\w*\}/.exec(pair[1].replace(fieldsOf(word), ""));
  if (stray) {
    const reason = `${word}Mapping knows {${word}}, {${word}_prefix} and {${word}_suffix}, but not ${stray[0]}`;
    throw new ExtensionError("bad-extension", reason);
  }
}
