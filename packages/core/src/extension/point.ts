import { ExtensionError } from "../base/errors.ts";
import type { Contribution } from "./installed-package.ts";

/**
 * A place where plugins offer values of type `T`, each under a key or a tag pattern. A plugin fills it under its
 * `name`, in the `contributes` of an extension or of a package.json.
 */
export interface ContributionPoint<T = unknown> {
  readonly name: string;
  /** Whether a contributed value is of the type that the point takes. */
  accepts(value: unknown): value is T;
  /** That type in words, for the error when a value is refused, such as "a function". */
  readonly expected: string;
  /**
   * How the entries that match one key combine. With `"exclusive"`, two installed packages that both match are an
   * error. With `"chain"`, all of them apply, in order of precedence.
   */
  readonly combine: "exclusive" | "chain";
}

/** What {@link definePoint} takes. By default any value is accepted, and entries are exclusive. */
export interface PointDefinition {
  name: string;
  accepts?(value: unknown): boolean;
  expected?: string;
  combine?: ContributionPoint["combine"];
}

/**
 * Declares a contribution point, which `findContribution` and `listContributions` then read with its type.
 *
 * @example
 * const PALETTES = definePoint<string[]>({ name: "palettes", accepts: Array.isArray, expected: "a list" });
 * const colors = await (await findContribution(PALETTES, "autumn"))?.load(); // string[] | undefined
 */
export function definePoint<T>(definition: PointDefinition): ContributionPoint<T> {
  const { name, accepts = () => true, expected = "of the point's type", combine = "exclusive" } = definition;
  return { name, accepts: (value): value is T => accepts(value), expected, combine };
}

/** The same contribution, whose `load` fails with the plugin's name if the point refuses its value. */
export function checkedBy<T>(point: ContributionPoint<T>, contribution: Contribution): Contribution<T> {
  const { key, source } = contribution;
  const load = async (): Promise<T> => {
    const value = await contribution.load();
    if (point.accepts(value)) return value;
    const reason = `"${key}", which ${source} contributes to ${point.name}, must be ${point.expected}`;
    throw new ExtensionError("contribution-failed", reason);
  };
  return { ...contribution, load };
}
