import { VERSION } from "./version.ts";

/** The npm package that provides something. */
export interface PackageInfo {
  readonly name: string;
  readonly version: string;
}

/** This package. A test keeps it equal to package.json, which a bundle cannot read. */
export const CORE_PACKAGE: PackageInfo = { name: "@asdf-ts/core", version: VERSION };

/** The packages that serve well-known tags. Core imports none of them; it only says what to install. */
const PACKAGES: [tags: RegExp, name: string][] = [
  [/^tag:stsci\.edu:asdf\/core\/(ndarray|integer|externalarray)-\d/, "@asdf-ts/ext-ndarray"],
  [/^tag:stsci\.edu:asdf\/(unit|time)\//, "@asdf-ts/ext-units"],
  [/^tag:astropy\.org:astropy\/(units\/(mag)?unit|time\/timedelta)-/, "@asdf-ts/ext-units"],
  [/^tag:stsci\.edu:asdf\/(core|table)\/(table|column)-/, "@asdf-ts/ext-table"],
  [/^tag:astropy\.org:astropy\/table\//, "@asdf-ts/ext-table"],
  [/^tag:(stsci\.edu:asdf|astropy\.org:astropy)\/fits\//, "@asdf-ts/ext-fits"],
];

export function packageForTag(tag: string): string | undefined {
  return PACKAGES.find(([tags]) => tags.test(tag))?.[1];
}

export function packageForValue(value: unknown): string | undefined {
  const isTypedArray = ArrayBuffer.isView(value) && !(value instanceof DataView);
  return isTypedArray || typeof value === "bigint" ? "@asdf-ts/ext-ndarray" : undefined;
}
