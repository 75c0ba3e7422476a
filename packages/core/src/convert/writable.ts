/// <reference lib="es2024.string" />

import { packageForValue } from "../base/packages.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import { pluginName } from "../extension/guards.ts";
import { isSubclassed } from "../tree/collections.ts";
import { fitsLiteral, isBinary } from "../tree/scalars.ts";

/** A value's type, as a message names it. */
export function typeName(value: unknown): string {
  if (typeof value !== "object" || value === null) return value === null ? "null" : typeof value;
  return Object.getPrototypeOf(value)?.constructor?.name || "object";
}

/** Why a string cannot be written, if it cannot. */
export function faultInString(text: string): string | undefined {
  return text.isWellFormed() ? undefined : "a string with a lone surrogate, which is not Unicode text";
}

/** Why a key of a Map, or a member of a Set, cannot be written. `loose` allows what a file can hold. */
export function faultInKey(key: unknown, loose: boolean): string | undefined {
  if (typeof key === "string") return faultInString(key);
  if (typeof key === "boolean" || Number.isSafeInteger(key) || (typeof key === "bigint" && fitsLiteral(key)))
    return undefined;
  const isScalar =
    key === null ||
    typeof key === "number" ||
    typeof key === "bigint" ||
    key instanceof Date ||
    isBinary(key);
  if (loose && (isScalar || typeName(key) === "TaggedString")) return undefined;
  return `a key of type ${typeName(key)}${typeof key === "number" ? ` (${key})` : ""}: keys are strings, integers or booleans`;
}

export function faultInDate(date: Date): string | undefined {
  const year = date.getUTCFullYear();
  if (Number.isNaN(year)) return "an invalid Date";
  return year >= 1 && year <= 9999
    ? undefined
    : `a Date in the year ${year}: timestamps run from year 1 to 9999`;
}

/** What is lost if a list, a Map, a Set or a Date that no converter claims is written as YAML's own type. */
export function lostByWriting(value: object): string | undefined {
  const base = [Array, Map, Set, Date].find((type) => value instanceof type);
  if (!base || (base === Array && !isSubclassed(value))) return undefined;
  const fields = Object.keys(value).filter((key) => base !== Array || !/^\d+$/.test(key));
  if (fields.length === 0 && !isSubclassed(value)) return undefined;
  const lost = fields.length > 0 ? fields.join(", ") : "its class and any private fields";
  return `no converter claims this ${typeName(value)}, so it is written as a plain ${base.name}, without ${lost}`;
}

/** Why a value that no converter claims cannot be written. */
export function whyUnclaimed(value: unknown, { version, extensions }: ExtensionManager): string {
  const what = typeof value === "bigint" ? "a bigint beyond 64 bits" : `a value of type ${typeName(value)}`;
  if (value === undefined) return `${what}; use null, or leave it out`;
  if (typeof value === "function" || typeof value === "symbol") return what;
  const name = packageForValue(value);
  if (name && !extensions.some((extension) => extension.package?.name === name))
    return `${what}; install ${name}`;
  const namesake = extensions.find(({ converters }) =>
    converters.some(
      (one) => !one.canConvert(value) && one.types.some((type) => type.name === typeName(value)),
    ),
  );
  if (namesake) {
    const owner = pluginName(namesake);
    const cause = "if it is the same class, the package is loaded twice, as by both import and require";
    const remedy = "pass the plugin from the copy that you use in the option extensions";
    return `${what}: ${owner} writes another class of that name; ${cause}, so ${remedy}`;
  }
  const tagless = extensions
    .flatMap(({ converters }) => converters)
    .find((one) => !one.writes && one.canConvert(value));
  if (!tagless) {
    const claim = typeof value === "bigint" ? "canConvert" : `types: [${typeName(value)}]`;
    const extension = `{ extensionUri, tags, converters: [{ tags, ${claim}, toTree, fromTree }] }`;
    const remedy = `to add one, pass the option extensions: ${extension}, or start a plugin with "asdf-ts create-plugin"`;
    return `${what}: no converter writes it under standard ${version}; ${remedy}`;
  }
  return `${what}: its converter's tags match none that ${tagless.extension.extensionUri} lists`;
}
