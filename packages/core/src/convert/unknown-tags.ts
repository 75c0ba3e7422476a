import { ExtensionError } from "../base/errors.ts";
import { type PackageInfo, packageForTag } from "../base/packages.ts";
import { createWarning } from "../base/warnings.ts";
import { contributedTags } from "../config/contributions.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import { splitTagVersion, uriMatch } from "../standard/uris.ts";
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

/**
 * Gives one warning for each extension that the tags need and that is not there, or throws if `strict`. A tag is
 * known if an extension defines it, or if a plugin contributes a transform or a model for it.
 */
export async function reportUnknownTags(
  tags: Iterable<string>,
  recorded: RecordedExtension[],
  conversion: Conversion,
): Promise<void> {
  const { active, settings, file } = conversion;
  const { manager } = active;
  const missing = recorded.filter((record) => !isPresent(record, manager));
  const groups = new Map<string, string[]>();
  const patterns = await contributedTags(active, settings);
  for (const tag of tags) {
    if (manager.getTagDefinition(tag) || patterns.some((pattern) => uriMatch(pattern, tag))) continue;
    const remedy = remedyFor(tag, missing, manager);
    if (!groups.get(remedy)?.push(tag)) groups.set(remedy, [tag]);
  }
  const reasons: string[] = [];
  for (const [remedy, group] of groups) {
    const { projectHint } = await import("../config/project-hint.ts");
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

/** Warns, once for each package, if a newer version of it than the one installed wrote the file. */
export function reportNewerPackages(
  recorded: RecordedExtension[],
  { active, settings, file }: Conversion,
): void {
  const reasons = new Set<string>();
  for (const { npmPackage: writer } of recorded) {
    const installed = writer && active.all.find((one) => one.package?.name === writer.name)?.package;
    if (!writer || !installed || !isNewer(writer.version, installed.version)) continue;
    reasons.add(
      `the file was written with ${writer.name} ${writer.version}, but the older ${installed.version} is installed`,
    );
  }
  for (const reason of reasons) settings.onWarning(createWarning("newer-package", reason, { file }));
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
