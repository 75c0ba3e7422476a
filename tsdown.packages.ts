import { existsSync } from "node:fs";
import { join } from "node:path";
import { defineConfig, type UserConfig } from "tsdown";
import { BUNDLED, BUNDLED_IMPORTS, licenses, PRELOADED } from "./tsdown.config.ts";

const ENTRIES = ["index", "testing/index", "legacy/index", "platform/node", "platform/browser"];

/**
 * The JavaScript of one separate package, in a few files: Node takes several times as long to load it as
 * hundreds of modules. The entry points and the declarations stay where tsc puts them.
 */
function bundle(name: string): UserConfig {
  const cwd = join(import.meta.dirname, "packages", name);
  const sources = ENTRIES.map((entry) => [entry, join(cwd, "src", `${entry}.ts`)]);
  return {
    cwd,
    entry: Object.fromEntries(sources.filter(([, path]) => existsSync(path))),
    platform: "neutral",
    dts: false,
    clean: ["dist/**/*.js"],
    deps: {
      alwaysBundle: BUNDLED_IMPORTS,
      onlyBundle: name === "core" ? BUNDLED : [],
      // ext-dkist names ext-fits only in `peerDependenciesMeta`, which pnpm and Yarn take as an optional peer. npm
      // refuses to install tarballs if it and ext-wcs both have an optional peer that the registry lacks.
      neverBundle: ["#platform", /^node:/, "@asdf-ts/ext-fits"],
    },
    inputOptions: {
      checks: { ineffectiveDynamicImport: false },
      resolve: {
        conditionNames: ["module", "import"],
        mainFields: ["module", "main"],
        // The kernels are no package to install: each package that uses them holds its own copy.
        alias: { "@asdf-ts/kernels": join(import.meta.dirname, "packages/kernels/src/index.ts") },
      },
    },
    outputOptions: {
      codeSplitting: { groups: [{ name: "schemas", test: PRELOADED }] },
      comments: { legal: true, annotation: true, jsdoc: false },
    },
    copy: name === "core" ? licenses(join(cwd, "dist")) : [],
    report: false,
  };
}

export default defineConfig(
  [
    "core",
    "ext-ndarray",
    "ext-compress",
    "ext-units",
    "ext-table",
    "ext-fits",
    "ext-chunked",
    "ext-wcs",
    "ext-jwst",
    "ext-dkist",
    "ext-roman",
    "ext-s3",
  ].map(bundle),
);
