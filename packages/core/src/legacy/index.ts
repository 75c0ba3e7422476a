export { AsdfExtension, adaptExtension } from "./asdf-extension.ts";
export { CustomType, type Requirement } from "./custom-type.ts";
export { formatTag } from "./format-tag.ts";
export { runHook, runModifyingHook } from "./hooks.ts";
export type { Mapping } from "./mapping.ts";
