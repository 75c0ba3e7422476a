import { isSlipOf } from "../base/spelling.ts";
import { createWarning } from "../base/warnings.ts";
import type { Contribution } from "../extension/installed-package.ts";
import type { ExtensionProxy } from "../extension/proxies.ts";
import type { ActiveExtensions } from "./active-extensions.ts";
import { installedPackages } from "./installed.ts";
import { remembered } from "./known-extensions.ts";
import type { FullSettings } from "./settings.ts";

/** The points whose keys are tag patterns. A tag that matches one of their keys counts as known. */
const TAG_POINTS = ["transforms", "models"];
/** The points that the manual names. A name that is one slip away from one of these gives a warning. */
export const KNOWN_POINTS = [
  ...TAG_POINTS,
  "commands",
  "stores",
  "formats",
  "conventions",
  "cutouts",
  "fitsSaves",
];

/** The contributions whose misspelt point has been warned of. */
const misspelt = new WeakSet<Contribution>();
/** The contributions of the extensions that declare themselves built in. */
export const ofBuiltIns = new WeakSet<Contribution>();
/** Every read asks for these tags. A set of extensions is known by its resource manager, which is cached. */
const tagsBySet = new WeakMap<object, { contributions: readonly Contribution[]; tags: string[] }>();
const ofExtensions = new WeakMap<ExtensionProxy, Contribution[]>();

/** The tag patterns that plugins contribute a transform or a model for. */
export async function contributedTags(active: ActiveExtensions, settings: FullSettings): Promise<string[]> {
  const { contributions } = await installedPackages(settings);
  const known = tagsBySet.get(active.resources);
  if (known?.contributions === contributions) return known.tags;
  const all = await loadedContributions(active, settings);
  const tags = all.flatMap(({ point, key }) => (TAG_POINTS.includes(point) ? key : []));
  tagsBySet.set(active.resources, { contributions, tags });
  return tags;
}

export function pointMeantBy(name: string, known: string[]): string | undefined {
  return known.includes(name) ? undefined : known.find((one) => isSlipOf(name, one));
}

/** What the loaded extensions and the installed packages' manifests offer. `asked` is the point being read. */
export async function loadedContributions(
  active: ActiveExtensions,
  settings: FullSettings,
  asked?: string,
): Promise<Contribution[]> {
  const all = [...active.all.flatMap(contributionsOf), ...(await installedPackages(settings)).contributions];
  const known = asked ? [...KNOWN_POINTS, asked] : KNOWN_POINTS;
  for (const one of all) {
    const meant = pointMeantBy(one.point, known);
    if (!meant || misspelt.has(one)) continue;
    misspelt.add(one);
    const reason = `${one.source} contributes "${one.key}" to "${one.point}", which nothing reads; did you mean "${meant}"?`;
    settings.onWarning(createWarning("unknown-point", reason));
  }
  return all;
}

export function contributionsOf(extension: ExtensionProxy): Contribution[] {
  return remembered(ofExtensions, extension, () => {
    const source = extension.package?.name ?? extension.extensionUri;
    const contributions = Object.entries(extension.delegate.contributes ?? {}).flatMap(([point, entries]) =>
      Object.entries(entries).map(([key, value]) => ({ point, key, source, load: async () => value })),
    );
    if (extension.isBuiltIn) for (const one of contributions) ofBuiltIns.add(one);
    return contributions;
  });
}
