import { ExtensionError } from "../base/errors.ts";
import { isRequirement } from "../standard/versions.ts";
import { isPlainMap } from "../tree/collections.ts";
import type { Extension } from "./extension.ts";

type Fields = Record<string, unknown>;
type Check = (item: Fields) => string | undefined;

const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;
const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isFunction = (value: unknown): boolean => typeof value === "function";

function lacksMethod(item: Fields, required: string[], optional: string[] = []): string | undefined {
  const given = optional.filter((name) => item[name] !== undefined);
  const name = [...required, ...given].find((name) => !isFunction(item[name]));
  return name && `${name} must be a function`;
}

/** The optional fields whose misspelling would otherwise go unnoticed, and switch something off. */
const OPTIONAL_FIELDS: Record<string, string[]> = {
  extension: [
    "tags",
    "converters",
    "compressors",
    "validators",
    "resources",
    "contributes",
    "asdfStandardRequirement",
  ],
  tags: ["schemaUris"],
  converters: ["types", "canConvert", "selectTag"],
  validators: ["tags"],
};

/** Finds `schemaUri` for `schemaUris`, `select_tag` for `selectTag` and the like. A class may have any field. */
function misspelling(item: Fields, fields: string[] = []): string | undefined {
  if (!isPlainMap(item)) return undefined;
  for (const field of fields) {
    if (field in item) continue;
    const key = Object.keys(item).find((name) => name[0] === field[0] && stemOf(name) === stemOf(field));
    if (key) return `${key} should be ${field}`;
  }
  return undefined;
}

function stemOf(name: string): string {
  return name.toLowerCase().replace(/_|s$/g, "");
}

const PARTS: Record<string, Check> = {
  tags({ tagUri, schemaUris = [] }) {
    if (!isText(tagUri)) return "a tag must be a URI, or an object with a tagUri";
    if (tagUri.includes("*")) return `${tagUri} is a pattern, which only a converter's tags may be`;
    return isTexts([schemaUris].flat()) ? undefined : "schemaUris must be a list of URIs";
  },
  converters(converter) {
    const { tags, types = [] } = converter;
    if (!isTexts(tags)) return "tags must be a list of tags or patterns";
    if (!Array.isArray(types) || !types.every((type) => isFunction(type) && type.prototype)) {
      return "types must be a list of classes";
    }
    if (Object(converter.fromTree)[Symbol.toStringTag] === "AsyncGeneratorFunction") {
      return "fromTree may be async or a generator, but not both";
    }
    return lacksMethod(converter, ["toTree", "fromTree"], ["canConvert", "selectTag"]);
  },
  compressors(compressor) {
    const { label } = compressor;
    if (typeof label !== "string" || !/^[\x20-\x7e]{1,4}$/.test(label)) {
      return `the label ${JSON.stringify(label)} must be 1 to 4 ASCII bytes`;
    }
    return lacksMethod(compressor, ["decompress"], ["compress", "canCopy"]);
  },
  validators(validator) {
    if (isText(validator.schemaProperty) === isText(validator.schemaUri)) {
      return "a validator needs either a schemaProperty or a schemaUri";
    }
    if (!isTexts(validator.tags ?? [])) return "tags must be a list of tags or patterns";
    return lacksMethod(validator, ["validate"]);
  },
  containers: (format) => lacksMethod(format, ["recognizes", "open"]),
};

/** A plugin's extensions, one for each manifest, share most of their parts. Each is checked once. */
const soundParts = new WeakMap<object, string>();

function faultInParts(extension: Fields): string | undefined {
  for (const [field, check] of Object.entries(PARTS)) {
    const items = extension[field] ?? [];
    if (!Array.isArray(items)) return `${field} must be a list`;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (soundParts.get(item) === field) continue;
      const fields = field === "tags" && !isObject(item) ? { tagUri: item } : item;
      const fault = isObject(fields)
        ? (check(fields) ?? misspelling(fields, OPTIONAL_FIELDS[field]))
        : "it must be an object";
      if (fault) return `${field}[${index}]: ${fault}`;
      if (isObject(item)) soundParts.set(item, field);
    }
  }
  return undefined;
}

function faultInWhole(extension: Extension): string | undefined {
  const {
    tags = [],
    converters = [],
    asdfStandardRequirement = {},
    yamlTagHandles = {},
    resources = {},
    contributes = {},
    precedence = "installed",
  } = extension;
  if (tags.length === 0 && converters.some((converter) => converter.tags.length > 0)) {
    return "it lists no tags, and its converters serve only the tags that it lists";
  }
  if (!isRequirement(asdfStandardRequirement)) {
    return "asdfStandardRequirement must be a version, or an object of gt, gte, lt and lte";
  }
  if (precedence !== "installed" && precedence !== "builtin")
    return 'precedence must be "installed" or "builtin"';
  if (!isObject(resources)) return "resources must map URIs to schemas";
  if (!isObject(contributes) || !Object.values(contributes).every(isPlainMap)) {
    return "contributes must map each point to an object of keys and values";
  }
  const handle = Object.keys(yamlTagHandles).find((handle) => !/^![\w-]+!$/.test(handle));
  return handle === undefined ? undefined : `the tag handle "${handle}" must look like !name!`;
}

/** Throws an ExtensionError, with the reason, unless `value` is a well-formed Extension. */
export function checkExtension(value: unknown): asserts value is Extension {
  if (!isObject(value)) {
    throw new ExtensionError("bad-extension", `an extension must be an object, but this is ${String(value)}`);
  }
  if (isFunction(value.then))
    throw new ExtensionError("bad-extension", "this extension is a promise; await it first");
  if (!isText(value.extensionUri)) {
    throw new ExtensionError("bad-extension", "an extension needs an extensionUri, the URI that names it");
  }
  const fault =
    misspelling(value, OPTIONAL_FIELDS.extension) ??
    faultInParts(value) ??
    faultInWhole(value as unknown as Extension);
  if (fault)
    throw new ExtensionError("bad-extension", `the extension ${value.extensionUri} is malformed: ${fault}`);
}
