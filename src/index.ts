import { registerBundledPlugins, VERSION } from "@asdf-ts/core";
import { plugins } from "@asdf-ts/plugins";

export * from "@asdf-ts/core";
export * from "@asdf-ts/ext-chunked";
export * from "@asdf-ts/ext-dkist";
export * from "@asdf-ts/ext-fits";
export * from "@asdf-ts/ext-jwst";
export * from "@asdf-ts/ext-ndarray";
export * from "@asdf-ts/ext-roman";
export * from "@asdf-ts/ext-s3";
export * from "@asdf-ts/ext-table";
export * from "@asdf-ts/ext-units";
export * from "@asdf-ts/ext-wcs";

// Browsers and bundles cannot discover plugins, so importing `asdf-ts` is enough to have ours.
registerBundledPlugins({ name: "asdf-ts", version: VERSION }, plugins);
