import { type CommonOptions, createWarning, getConfig, type Place } from "@asdf-ts/core";

/** Gives a warning to the caller's handler, or else to that of the settings. */
export function warn(
  { onWarning }: Pick<CommonOptions, "onWarning">,
  code: string,
  reason: string,
  place?: Place,
): void {
  (onWarning ?? getConfig().settings.onWarning)(createWarning(code, reason, place));
}

/** The plugins, limits and warning handler of a call, over those of the file that it is about. */
export function commonOptions(given: CommonOptions, file?: object): CommonOptions {
  const own: CommonOptions = Object(file).options ?? {};
  const names = ["resources", "schemas", "discover", "project", "limits", "onWarning"] as const;
  const entries = names.map((name) => [name, given[name] ?? own[name]]);
  const both = given.extensions && own.extensions && given.extensions !== own.extensions;
  entries.push([
    "extensions",
    both ? [given.extensions, own.extensions] : (given.extensions ?? own.extensions),
  ] as never);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
