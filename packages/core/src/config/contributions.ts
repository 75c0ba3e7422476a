import { ExtensionError, messageOf } from "../base/errors.ts";
import { isOwnPackage } from "../base/packages.ts";
import { createWarning } from "../base/warnings.ts";
import type { Contribution } from "../extension/installed-package.ts";
import type { ExtensionProxy } from "../extension/proxies.ts";
import { uriMatch } from "../standard/uris.ts";
import type { ActiveExtensions } from "./active-extensions.ts";
import { checkOptions } from "./config.ts";
import { installedPackages } from "./installed.ts";
import { defaultExport } from "./plugin.ts";
import { ResolvedOptions } from "./resolved-options.ts";
import type { CommonOptions } from "./settings.ts";

/** The replacements of our own contributions that have been warned of. */
const warned = new Set<string>();

/**
 * What a plugin contributes under a key, or undefined. Extensions that were passed or configured come first,
 * then installed packages, and ours last. Two installed packages that both match are an error.
 *
 * @example
 * const found = await findContribution("transforms", getTag(node));
 * const build = await found?.load();
 */
export async function findContribution(
  point: string,
  key: string,
  options: CommonOptions = {},
): Promise<Contribution | undefined> {
  options = checkOptions("findContribution", options);
  const call = new ResolvedOptions(options);
  const active = await call.activeExtensions(call.settings.defaultVersion);
  const matching = (all: Contribution[]): Contribution[] => {
    const found = all.filter((one) => one.point === point && uriMatch(one.key, key));
    return [...found.filter((one) => one.key === key), ...found.filter((one) => one.key !== key)];
  };
  const [given] = matching(active.given.flatMap(contributionsOf));
  if (given) return given;

  await active.require({ tags: [key] });
  let found = matching(await installedContributions(call, active));
  if (found.length === 0 && active.hasLazyPlugins) {
    // A lazy plugin's manifest need not say what its extensions contribute.
    await active.require({ everything: true });
    found = matching(await installedContributions(call, active));
  }
  const own = found.find((one) => isOwnPackage(one.source));
  const [first, ...others] = found.filter((one) => !isOwnPackage(one.source));
  const rival = others.find(({ source }) => source !== first.source);
  if (rival) {
    const reason = `both ${first.source} and ${rival.source} contribute "${key}" to ${point}; remove one of them`;
    throw new ExtensionError("contribution-clash", reason);
  }
  const replacement = first && own && `${first.source} replaces "${key}" of ${own.source} in ${point}`;
  if (replacement && !warned.has(replacement)) {
    warned.add(replacement);
    call.settings.onWarning(createWarning("contribution-clash", replacement));
  }
  return first ?? own;
}

/** Everything that plugins contribute to a point, or to all points. It loads none of it. */
export async function listContributions(
  point?: string,
  options: CommonOptions = {},
): Promise<Contribution[]> {
  options = checkOptions("listContributions", options);
  const call = new ResolvedOptions(options);
  const active = await call.activeExtensions(call.settings.defaultVersion);
  await active.require({ everything: true });
  const all = [...active.given.flatMap(contributionsOf), ...(await installedContributions(call, active))];
  const distinct = new Map<string, Contribution>();
  for (const one of all) {
    const identity = JSON.stringify([one.point, one.key, isOwnPackage(one.source) || one.source]);
    if ((point === undefined || one.point === point) && !distinct.has(identity)) distinct.set(identity, one);
  }
  return [...distinct.values()];
}

async function installedContributions(
  call: ResolvedOptions,
  active: ActiveExtensions,
): Promise<Contribution[]> {
  const extensions = active.all.filter((extension) => !active.given.includes(extension));
  const { contributions } = await installedPackages(call.settings);
  return [...extensions.flatMap(contributionsOf), ...contributions.map(namingFailures)];
}

function contributionsOf({ delegate, package: owner, extensionUri }: ExtensionProxy): Contribution[] {
  const source = owner?.name ?? extensionUri;
  return Object.entries(delegate.contributes ?? {}).flatMap(([point, entries]) =>
    Object.entries(entries).map(([key, value]) => ({ point, key, source, load: async () => value })),
  );
}

/** A manifest's entry gives its module. This gives the default export, or says whose module failed. */
function namingFailures(declared: Contribution): Contribution {
  const { point, key, source } = declared;
  const load = async (): Promise<unknown> => {
    try {
      return defaultExport(await declared.load());
    } catch (cause) {
      const reason = `"${key}", which ${source} contributes to ${point}, failed to load: ${messageOf(cause)}`;
      throw new ExtensionError("contribution-failed", reason, { cause });
    }
  };
  return { ...declared, load };
}
