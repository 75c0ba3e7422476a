export { type BundlerOptions, type BundlerPlugin, default } from "@asdf-ts/bundler";
