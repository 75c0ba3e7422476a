import {
  type ExtensionManager,
  type ExtensionProxy,
  getExtensionManager,
  listPlugins,
  type PluginInfo,
} from "@asdf-ts/core";
import { settingsOf } from "../files/input.ts";
import type { JsonFlag, OpenFlags } from "../options.ts";
import { alignColumns, type Line, plural, printAll, printJson } from "../terminal/output.ts";

interface InventoryFlags extends OpenFlags, JsonFlag {
  standard?: string;
  summary?: boolean;
  tagsOnly?: boolean;
  displayClasses?: boolean;
}

interface ExtensionReport {
  uri: string;
  tags: string[];
  compression: string[];
  /** The tags and labels that it serves in the place of another package. */
  shadows: { name: string; package: string }[];
}

interface PluginReport {
  /** Its key in its package's manifest. Core and schema folders have none. */
  plugin: string | undefined;
  package: string;
  version: string | undefined;
  failure: string | undefined;
  extensions: ExtensionReport[];
}

const FOLDERS = "(schema folders)";

function managerFor(flags: InventoryFlags): Promise<ExtensionManager> {
  return getExtensionManager({ ...settingsOf(flags), version: flags.standard });
}

function packageOf(extension: ExtensionProxy | undefined): string {
  return extension?.package?.name ?? FOLDERS;
}

function identityOf(extension: ExtensionProxy): string {
  return `${packageOf(extension)} ${extension.extensionUri}`;
}

export async function extensions(flags: InventoryFlags): Promise<void> {
  const plugins = await listPlugins(settingsOf(flags));
  const reports = reportPlugins(plugins, await managerFor(flags));
  await (flags.json ? printJson(reports) : printAll(reports.flatMap((report) => linesOf(report, flags))));
}

/** Each extension once, under the first plugin that has it: a bundle and a package of ours may both be installed. */
function reportPlugins(plugins: PluginInfo[], manager: ExtensionManager): PluginReport[] {
  const listed = new Set<string>();
  const report = (candidates: readonly ExtensionProxy[]): ExtensionReport[] => {
    const fresh = candidates.filter((extension) => !listed.has(identityOf(extension)));
    for (const extension of fresh) listed.add(identityOf(extension));
    return fresh.map((extension) => reportExtension(extension, manager));
  };
  const reports = plugins.flatMap(({ name, package: owner, failure, extensions: all }): PluginReport[] => {
    const extensions = report(all);
    if (extensions.length === 0 && all.length > 0) return [];
    return [{ plugin: name, package: owner.name, version: owner.version, failure, extensions }];
  });
  for (const name of new Set(manager.extensions.map(packageOf))) {
    const all = manager.extensions.filter((extension) => packageOf(extension) === name);
    const extensions = report(all);
    if (extensions.length === 0) continue;
    reports.push({
      plugin: undefined,
      package: name,
      version: all[0].package?.version,
      failure: undefined,
      extensions,
    });
  }
  return reports;
}

function reportExtension(extension: ExtensionProxy, manager: ExtensionManager): ExtensionReport {
  const position = manager.extensions.indexOf(extension);
  const served = new Set(servedBy(extension));
  const behind = position < 0 ? [] : manager.extensions.slice(position + 1);
  const shadows = behind
    .filter((other) => packageOf(other) !== packageOf(extension))
    .flatMap((other) =>
      servedBy(other)
        .filter((name) => served.has(name))
        .map((name) => ({ name, package: packageOf(other) })),
    );
  return {
    uri: extension.extensionUri,
    tags: extension.tags.map(({ tagUri }) => tagUri),
    compression: extension.compressors.map(({ label }) => label),
    shadows: [...new Map(shadows.map((shadow) => [`${shadow.name} ${shadow.package}`, shadow])).values()],
  };
}

function servedBy({ tags, compressors }: ExtensionProxy): string[] {
  return [...tags.map(({ tagUri }) => tagUri), ...compressors.map(({ label }) => label)];
}

function linesOf(report: PluginReport, { summary, tagsOnly }: InventoryFlags): Line[] {
  const { plugin, version = "", failure, extensions } = report;
  const heading = [["bold", `${report.package} ${version}`.trim()] as const, plugin ? ` (${plugin})` : ""];
  if (failure !== undefined) return [[...heading, ": ", ["red", "failed to load"], `: ${failure}`]];
  if (summary) return [[...heading, `: ${plural(extensions.length, "extension")}`]];
  if (tagsOnly) return [heading, ...new Set(extensions.flatMap(({ tags }) => tags.map((tag) => `  ${tag}`)))];
  return [heading, ...extensions.flatMap(extensionLines)];
}

function extensionLines({ uri, tags, compression, shadows }: ExtensionReport): Line[] {
  const offers = [
    tags.length > 0 && plural(tags.length, "tag"),
    compression.length > 0 && `compression ${compression.join(" ")}`,
  ];
  return [
    [`  ${uri}  `, ["dim", offers.filter(Boolean).join(", ")]],
    ...shadows.map((shadow): Line => ["    ", ["yellow", "shadows"], ` ${shadow.name} of ${shadow.package}`]),
  ];
}

export async function tags(flags: InventoryFlags): Promise<void> {
  const manager = await managerFor(flags);
  const reports = manager.tags.sort().map((tag) => {
    const converter = manager.getConverterForTag(tag);
    const extension = converter?.extension ?? manager.getExtensionForTag(tag);
    return {
      ...{ tag, package: packageOf(extension), extension: extension?.extensionUri },
      schemas: manager.getTagDefinition(tag)?.schemaUris,
      classes: converter?.types.map(({ name }) => name) ?? [],
    };
  });
  if (flags.json) return printJson(reports);
  const rows = reports.map((report) =>
    flags.displayClasses ? [report.tag, report.package, report.classes.join(", ")] : [report.tag],
  );
  await printAll(alignColumns(rows));
}
