import { ExtensionError, messageOf } from "../base/errors.ts";
import { createWarning, type WarningHandler } from "../base/warnings.ts";
import type { Contribution } from "../extension/installed-package.ts";
import { type ContributionPoint, checkedBy, definePoint } from "../extension/point.ts";
import { uriMatch } from "../standard/uris.ts";
import { checkOptions } from "./config.ts";
import { contributionsOf, KNOWN_POINTS, loadedContributions, ofBuiltIns, pointMeantBy } from "./offers.ts";
import { defaultExport } from "./plugin.ts";
import { ResolvedOptions } from "./resolved-options.ts";
import type { CommonOptions } from "./settings.ts";

/** The warnings of replaced built-ins that have been given. */
const warned = new Set<string>();

/**
 * What a plugin contributes under a key, or undefined. The order is: extensions that you pass or configure,
 * installed packages, built-ins. Two installed packages that both match are an error, unless the point is a chain.
 *
 * @example
 * const found = await findContribution(TRANSFORMS, getTag(node));
 * const build = await found?.load();
 */
export async function findContribution<T = unknown>(
  point: ContributionPoint<T> | string,
  key: string,
  options: CommonOptions = {},
): Promise<Contribution<T> | undefined> {
  return (await findContributions(point, key, checkOptions("findContribution", options)))[0];
}

/** Like {@link findContribution}, but gives every match, in order of precedence. */
export async function findContributions<T = unknown>(
  point: ContributionPoint<T> | string,
  key: string,
  options: CommonOptions = {},
): Promise<Contribution<T>[]> {
  const call = new ResolvedOptions(checkOptions("findContributions", options));
  const { settings } = call;
  const typed = typeof point === "string" ? namedPoint<T>(point, settings.onWarning) : point;
  const active = await call.activeExtensions(settings.defaultVersion);
  const matching = async (): Promise<Contribution[]> => {
    const all = await loadedContributions(active, settings, typed.name);
    const found = all.filter((one) => one.point === typed.name && uriMatch(one.key, key));
    return [...found.filter((one) => one.key === key), ...found.filter((one) => one.key !== key)];
  };
  await active.require({ tags: [key] });
  let found = await matching();
  if (found.length === 0 && active.hasLazyPlugins && typed.combine === "exclusive") {
    // A lazy plugin's manifest need not say what its extensions contribute.
    await active.require({ everything: true });
    found = await matching();
  }
  if (found.length === 0 && typed.combine === "exclusive")
    await active.hintAt({ contribution: [typed.name, key] }, `nothing contributes "${key}" to ${typed.name}`);
  const ofCall = active.given.flatMap(contributionsOf);
  const given = found.filter((one) => ofCall.includes(one));
  const builtIn = found.filter((one) => !given.includes(one) && ofBuiltIns.has(one));
  const installed = found.filter((one) => !given.includes(one) && !builtIn.includes(one));
  if (typed.combine === "exclusive" && given.length === 0)
    checkClashes(installed, builtIn[0], key, settings.onWarning);
  return [...given, ...installed, ...builtIn].map((one) => checkedBy(typed, namingFailures(one)));
}

function checkClashes(
  [first, ...others]: Contribution[],
  builtIn: Contribution | undefined,
  key: string,
  onWarning: WarningHandler,
): void {
  const rival = others.find(({ source }) => source !== first.source);
  if (rival) {
    const reason = `both ${first.source} and ${rival.source} contribute "${key}" to ${first.point}; remove one of them`;
    throw new ExtensionError("contribution-clash", reason);
  }
  const replacement =
    first && builtIn && `${first.source} replaces "${key}" of ${builtIn.source} in ${first.point}`;
  if (!replacement || warned.has(replacement)) return;
  warned.add(replacement);
  onWarning(createWarning("contribution-clash", replacement));
}

/** Everything that plugins contribute to a point, or to all points. It loads none of it. */
export async function listContributions<T = unknown>(
  point?: ContributionPoint<T> | string,
  options: CommonOptions = {},
): Promise<Contribution<T>[]> {
  const call = new ResolvedOptions(checkOptions("listContributions", options));
  const { settings } = call;
  const typed = typeof point === "string" ? namedPoint<T>(point, settings.onWarning) : point;
  const active = await call.activeExtensions(settings.defaultVersion);
  if (typed?.combine !== "chain") await active.require({ everything: true });
  const distinct = new Map<string, Contribution>();
  for (const one of await loadedContributions(active, settings, typed?.name)) {
    const identity = JSON.stringify([one.point, one.key, one.source]);
    if ((!typed || one.point === typed.name) && !distinct.has(identity)) distinct.set(identity, one);
  }
  const all = [...distinct.values()].map(namingFailures);
  return typed ? all.map((one) => checkedBy(typed, one)) : (all as Contribution<T>[]);
}

function namedPoint<T>(name: string, onWarning: WarningHandler): ContributionPoint<T> {
  const meant = pointMeantBy(name, KNOWN_POINTS);
  if (meant)
    onWarning(createWarning("unknown-point", `no point is named "${name}"; did you mean "${meant}"?`));
  return definePoint({ name, combine: name === "models" ? "chain" : "exclusive" });
}

/** A manifest's entry gives its module. This gives the default export, or says whose module failed. */
function namingFailures(declared: Contribution): Contribution {
  const { point, key, source, module } = declared;
  const load = async (): Promise<unknown> => {
    try {
      return defaultExport(await declared.load());
    } catch (cause) {
      const reason = `"${key}", which ${source} contributes to ${point}, failed to load: ${messageOf(cause)}`;
      throw new ExtensionError("contribution-failed", reason, { cause });
    }
  };
  return module === undefined ? declared : { ...declared, load };
}
