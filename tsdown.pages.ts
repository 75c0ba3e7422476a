// The builds that a page can import as they are: minified, with every dependency inside.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Rolldown, UserConfig } from "tsdown";
import { licenseNotices } from "./scripts/license-notices.ts";

const LITE = join(import.meta.dirname, "src/lite");

function forPage(entry: string, outDir: string, config: UserConfig): UserConfig {
  return {
    entry: { index: entry },
    outDir,
    platform: "browser",
    fixedExtension: false,
    dts: false,
    minify: true,
    report: false,
    // Arrow is the user's own, so that its tables are of the user's classes.
    deps: { alwaysBundle: () => true, onlyBundle: false, neverBundle: ["apache-arrow"] },
    inputOptions: {
      resolve: {
        conditionNames: ["asdf-ts-source", "browser", "module", "import", "default"],
        mainFields: ["browser", "es2015", "module", "main"],
      },
    },
    ...config,
  };
}

/** The types of `asdf-ts/lite` are those of the main entry, so its declarations are written by hand. */
const liteDeclarations: Rolldown.Plugin = {
  name: "lite-declarations",
  generateBundle(): void {
    const source = readFileSync(join(LITE, "declarations.d.ts"));
    this.emitFile({ type: "asset", fileName: "index.d.ts", source });
  },
};

/** `asdf-ts/lite`. The size benchmark builds it too. */
export const liteBundle: UserConfig = forPage("src/lite/index.ts", "dist/lite", {
  // Our packages do no work at import, so a module whose exports go unused can be left out.
  treeshake: { moduleSideEffects: (id) => !/[\\/]packages[\\/][\w-]+[\\/]src[\\/]/.test(id) },
  // One file compresses better than the many that would be shared with what is imported later.
  outputOptions: { codeSplitting: { groups: [{ name: "reader", tags: ["$initial"] }] } },
  plugins: [liteDeclarations, licenseNotices()],
});

/** `asdf-ts/standalone`: the whole library in one file. */
export const standaloneBundle: UserConfig = forPage("src/index.ts", "dist/standalone", {
  outputOptions: { codeSplitting: false },
  plugins: [licenseNotices()],
});
