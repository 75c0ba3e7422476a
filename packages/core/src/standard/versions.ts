/** The versions of the ASDF Standard that can be read and written, oldest first. */
export const STANDARD_VERSIONS: readonly string[] = Object.freeze([
  "1.0.0",
  "1.1.0",
  "1.2.0",
  "1.3.0",
  "1.4.0",
  "1.5.0",
  "1.6.0",
]);

export const DEFAULT_VERSION = "1.6.0";

/** An exact version, or bounds that must all hold. */
export type VersionRequirement =
  string | { readonly gt?: string; readonly gte?: string; readonly lt?: string; readonly lte?: string };

/** Negative, zero or positive, as `a` is older than, equal to or newer than `b`. "1.6" equals "1.6.0". */
export function compareVersions(a: string, b: string): number {
  if (a === b) return 0;
  const [left, right] = [a.split("."), b.split(".")];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const difference = (Number.parseInt(left[index], 10) || 0) - (Number.parseInt(right[index], 10) || 0);
    if (difference !== 0) return Math.sign(difference);
  }
  return 0;
}

export function meetsRequirement(version: string, requirement: VersionRequirement = {}): boolean {
  if (typeof requirement === "string") return compareVersions(version, requirement) === 0;
  const { gt, gte, lt, lte } = requirement;
  return (
    (gt === undefined || compareVersions(version, gt) > 0) &&
    (gte === undefined || compareVersions(version, gte) >= 0) &&
    (lt === undefined || compareVersions(version, lt) < 0) &&
    (lte === undefined || compareVersions(version, lte) <= 0)
  );
}

export function isRequirement(value: unknown): value is VersionRequirement {
  const isVersion = (text: unknown): boolean => typeof text === "string" && /^\d+(\.\d+){0,2}$/.test(text);
  if (typeof value !== "object" || value === null) return isVersion(value);
  return Object.entries(value).every(([bound, version]) => /^[gl]te?$/.test(bound) && isVersion(version));
}
