export type { Mapping } from "./asdf-extension.ts";
export { AsdfExtension, adaptExtension } from "./asdf-extension.ts";
export { CustomType, formatTag, type Requirement } from "./custom-type.ts";
export { runHook, runModifyingHook } from "./hooks.ts";
