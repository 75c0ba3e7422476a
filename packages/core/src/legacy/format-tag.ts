/** A tag of the older form, `tag:organization:standard/name-version`. A null version is left out. */
export function formatTag(
  organization: string,
  standard: string,
  version: string | null,
  name: string,
): string {
  return `tag:${organization}:${standard}/${name}${version === null ? "" : `-${version}`}`;
}
