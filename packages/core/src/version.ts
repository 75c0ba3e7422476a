import type { PackageInfo } from "./extension/extension.ts";

/** This package. A test keeps it equal to package.json, which a bundle cannot read. */
export const CORE_PACKAGE: PackageInfo = { name: "@asdf-ts/core", version: "0.1.0" };
