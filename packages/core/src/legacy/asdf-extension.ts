import { platform } from "#platform";
import { ExtensionError, isAsdfError } from "../base/errors.ts";
import type { PluginFunction } from "../config/plugin.ts";
import type { Extension } from "../extension/extension.ts";
import type { Validator } from "../extension/validator.ts";
import { type CustomType, type CustomTypeClass, converterOf, instantiate } from "./custom-type.ts";

/** Python's older form of an extension. An instance of a subclass will do, and so will a plain object. */
export abstract class AsdfExtension {
  abstract readonly types: readonly CustomTypeClass[];
  /** From tags to the ids of their schemas. */
  declare readonly tagMapping?: readonly Mapping[];
  /** From the ids of schemas to local files, as paths or `file:` URLs. Nothing is fetched. */
  declare readonly urlMapping?: readonly Mapping[];
  /** What files record it as. By default a URI is made from the first type's organization and standard. */
  declare readonly extensionUri?: string;
  /** The Python class names under which files record it. */
  declare readonly legacyClassNames?: readonly string[];
}

/** An instance of each of an extension's types. */
export function typesOf({ types }: AsdfExtension): CustomType[] {
  if (Array.isArray(types) && types.length > 0) return types.map((Type) => instantiate(Type));
  throw new ExtensionError("bad-extension", "expected an instance of AsdfExtension, with a list of types");
}

/** Makes a plugin, for the option `extensions` or a package's default export. */
export function adaptExtension(legacy: AsdfExtension): PluginFunction {
  const types = typesOf(legacy);
  const { organization = "stsci.edu", standard = "asdf" } = types[0];
  const schemaOf = resolverOf(legacy.tagMapping ?? [], "tag");
  const fileOf = resolverOf(legacy.urlMapping ?? [], "url");
  return async (): Promise<Extension> => {
    const converters = await Promise.all(legacy.types.map(converterOf));
    const tags = converters
      .flatMap((converter) => converter.tags)
      .map((tagUri) => ({ tagUri, schemaUris: schemaOf(tagUri) ?? (fileOf(tagUri) ? tagUri : []) }));
    return {
      extensionUri: legacy.extensionUri ?? `asdf://${organization}/${standard}/extensions/legacy`,
      legacyClassNames: legacy.legacyClassNames,
      tags,
      converters,
      validators: types.flatMap(validatorsOf),
      resources: {
        keys: () => tags.flatMap(({ schemaUris }) => schemaUris).filter(fileOf),
        get: (uri: string) => readLocal(fileOf(uri)),
      },
    };
  };
}

function validatorsOf({ validators = {} }: CustomType): Validator[] {
  return Object.entries(validators).map(([schemaProperty, validate]) => ({ schemaProperty, validate }));
}

async function readLocal(location: string | undefined): Promise<Uint8Array | undefined> {
  if (location === undefined || /^(?!file:)[a-z][a-z\d+.-]+:/i.test(location)) return undefined;
  try {
    return await platform.readFile(location.startsWith("file:") ? new URL(location) : location);
  } catch (error) {
    // A prefix may cover schemas that another extension provides.
    if (isAsdfError(error) && error.code === "not-found") return undefined;
    throw error;
  }
}

type Result = string | URL | null | undefined;

/**
 * A prefix and a template, or a function that gives nothing where it does not apply. Templates take
 * `{tag}`, `{tag_prefix}` and `{tag_suffix}`, or the same with `url`. A function wins, then the longest prefix.
 */
export type Mapping = readonly [prefix: string, template: string] | ((input: string) => Result);

/**
 * Joins mappings into one function. A function that applies wins, and otherwise the longest prefix.
 * Templates hold `{tag}`, `{tag_prefix}` and `{tag_suffix}`, or the same with `url`, as `word` says.
 */
function resolverOf(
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
