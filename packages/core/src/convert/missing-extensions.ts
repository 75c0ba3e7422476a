// What a reader is told when its plugins are not those that wrote a file. Most files never need this module.
import { ExtensionError } from "../base/errors.ts";
import { type PackageInfo, packageForTag } from "../base/packages.ts";
import { createWarning } from "../base/warnings.ts";
import { projectHint } from "../config/project-hint.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import { splitTagVersion } from "../standard/uris.ts";
import { compareVersions } from "../standard/versions.ts";
import type { Conversion } from "./context.ts";

/** An extension that a file's history says it uses. */
export interface RecordedExtension {
  uri: string | undefined;
  className: string | undefined;
  /** The name and version of the package that provided it. */
  software: string | undefined;
  /** The same, if asdf-ts wrote the record. */
  npmPackage?: PackageInfo;
}

const TAGS_SHOWN = 3;

/** Gives one warning for each extension that these unknown tags need, or throws if `strict`. */
export async function reportMissing(
  tags: string[],
  recorded: RecordedExtension[],
  conversion: Conversion,
): Promise<void> {
  const { active, settings, file } = conversion;
  const missing = recorded.filter((record) => !isPresent(record, active.manager));
  const groups = new Map<string, string[]>();
  for (const tag of tags) {
    const remedy = remedyFor(tag, missing, active.manager);
    if (!groups.get(remedy)?.push(tag)) groups.set(remedy, [tag]);
  }
  const reasons: string[] = [];
  for (const [remedy, group] of groups) {
    const hint = await projectHint(
      { tags: group, package: bestMatch(familyOf(group[0]), missing)?.npmPackage?.name },
      settings,
    );
    reasons.push(`no extension knows ${listTags(group)}; ${hint ?? remedy}`);
  }
  if (settings.strict && reasons.length > 0)
    throw new ExtensionError("missing-extension", reasons[0], { file, details: reasons.slice(1) });
  for (const [index, group] of [...groups.values()].entries()) {
    settings.onWarning({ ...createWarning("missing-extension", reasons[index], { file }), tags: group });
  }
}

/** Warns if the package that wrote a file is a newer version than the one installed. */
export function reportIfNewer(
  writer: PackageInfo,
  installed: PackageInfo,
  { settings, file }: Conversion,
): void {
  if (!isNewer(writer.version, installed.version)) return;
  const reason = `the file was written with ${writer.name} ${writer.version}, but the older ${installed.version} is installed`;
  settings.onWarning(createWarning("newer-package", reason, { file }));
}

/** Compares two npm versions. A prerelease is older than its release. */
function isNewer(a: string, b: string): boolean {
  const [[releaseA, preA], [releaseB, preB]] = [a, b].map((version) =>
    version.replace(/\+.*/, "").split(/-(.*)/),
  );
  const order = compareVersions(releaseA, releaseB);
  if (order !== 0 || preB === undefined) return order > 0;
  return preA === undefined || preA.localeCompare(preB, "en", { numeric: true }) > 0;
}

function isPresent({ uri, className = "" }: RecordedExtension, { extensions }: ExtensionManager): boolean {
  return extensions.some((one) =>
    uri ? one.extensionUri === uri : one.legacyClassNames.includes(className),
  );
}

/** What to do about a tag. Tags with the same remedy are taken to be of one extension. */
function remedyFor(tag: string, missing: RecordedExtension[], manager: ExtensionManager): string {
  const name = packageForTag(tag);
  if (name) {
    const isInstalled = manager.extensions.some((extension) => extension.package?.name === name);
    return isInstalled ? `the installed ${name} has no such tag or version` : `install ${name}`;
  }
  const family = familyOf(tag);
  const record = bestMatch(family, missing);
  if (!record) return `add an extension for ${family}`;
  return `the file was written with ${record.uri ?? record.className}${record.software ? ` from ${record.software}` : ""}`;
}

/** The start of a tag that its extension's other tags share. */
function familyOf(tag: string): string {
  const family =
    /^.*?\/tags\//.exec(tag) ??
    // These two are each shared by many extensions.
    /^tag:(?:stsci\.edu:asdf|astropy\.org:astropy)\/[^/]+\//.exec(tag) ??
    /^tag:[^/]+\//.exec(tag) ??
    /^.*[/:]/.exec(tag);
  return family?.[0] ?? (splitTagVersion(tag)[1] ? splitTagVersion(tag)[0] : "local tags");
}

/** Records do not list their tags, so go by the last word of the family, such as "transform" or "dkist". */
function bestMatch(family: string, records: RecordedExtension[]): RecordedExtension | undefined {
  const wordsOf = (uri: string): string[] =>
    uri
      .toLowerCase()
      .split(/[/:]+/)
      .filter((word) => word && word !== "tags");
  const words = wordsOf(family);
  const matching = records.filter(({ uri = "" }) => wordsOf(uri).includes(words.at(-1) ?? ""));
  return matching.find(({ uri = "" }) => wordsOf(uri).includes(words[1])) ?? matching[0];
}

function listTags(tags: string[]): string {
  const more = tags.length > TAGS_SHOWN ? ` and ${tags.length - TAGS_SHOWN} more` : "";
  return `the tag${tags.length > 1 ? "s" : ""} ${tags.slice(0, TAGS_SHOWN).join(", ")}${more}, kept as plain data`;
}
