import {
  type Contribution,
  type ExtensionManager,
  type ExtensionProxy,
  getExtensionManager,
  listContributions,
  listPlugins,
  type PluginInfo,
} from "@asdf-ts/core";
import { settingsOf } from "../files/input.ts";
import type { JsonFlag, OpenFlags } from "../terminal/options.ts";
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
  /** What its package.json and its extensions offer to other plugins. */
  contributions?: ContributionReport[];
}

interface ContributionReport {
  point: string;
  key: string;
  /** Other packages that have the same key. */
  clashes: string[];
}

/** How many keys of a contribution point are shown without `--verbose`. */
const KEYS_SHOWN = 3;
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
  addContributions(reports, await listContributions(undefined, settingsOf(flags)), plugins);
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

/** Each goes to the plugin whose extension has it, or else to the first report of its package. */
function addContributions(reports: PluginReport[], all: Contribution[], plugins: PluginInfo[]): void {
  for (const { point, key, source } of all) {
    const owner = plugins.find(({ extensions }) =>
      extensions.some(
        (one) => one.package?.name === source && Object.hasOwn(one.delegate.contributes?.[point] ?? {}, key),
      ),
    );
    let report =
      reports.find((one) => one.package === owner?.package.name && one.plugin === owner.name) ??
      reports.find((one) => one.package === source);
    if (!report) {
      report = { plugin: undefined, package: source, version: undefined, failure: undefined, extensions: [] };
      reports.unshift(report);
    }
    const rivals = all.filter(
      (other) => other.point === point && other.key === key && other.source !== source,
    );
    report.contributions ??= [];
    report.contributions.push({ point, key, clashes: rivals.map((rival) => rival.source) });
  }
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

function linesOf(report: PluginReport, { summary, tagsOnly, verbose }: InventoryFlags): Line[] {
  const { plugin, version = "", failure, extensions, contributions = [] } = report;
  const heading = [["bold", `${report.package} ${version}`.trim()] as const, plugin ? ` (${plugin})` : ""];
  if (failure !== undefined) {
    const what = extensions.length > 0 ? "a part failed to load" : "failed to load";
    return [
      [...heading, ": ", ["red", what], `: ${failure}`],
      ...(summary ? [] : extensions.flatMap(extensionLines)),
    ];
  }
  const offers = contributions.length > 0 ? `, ${plural(contributions.length, "contribution")}` : "";
  if (summary) return [[...heading, `: ${plural(extensions.length, "extension")}${offers}`]];
  if (tagsOnly) return [heading, ...new Set(extensions.flatMap(({ tags }) => tags.map((tag) => `  ${tag}`)))];
  return [
    heading,
    ...extensions.flatMap(extensionLines),
    ...contributionLines(contributions, verbose ? Infinity : KEYS_SHOWN),
  ];
}

function contributionLines(contributions: ContributionReport[], most: number): Line[] {
  return [...new Set(contributions.map(({ point }) => point))].flatMap((point): Line[] => {
    const ofPoint = contributions.filter((one) => one.point === point);
    const keys = ofPoint.slice(0, most).map(({ key }) => key);
    const more = ofPoint.length > most ? ` and ${ofPoint.length - most} more` : "";
    const clashes = ofPoint.flatMap(({ key, clashes }) =>
      clashes.map((rival): Line => ["    ", ["yellow", "clashes"], ` with ${rival} over ${key}`]),
    );
    return [`  contributes to ${point}: ${keys.join(", ")}${more}`, ...clashes];
  });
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
