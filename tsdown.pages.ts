// The builds that a page can import as they are: minified, with every dependency inside.
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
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

/** The modules of src/lite, and those that each takes the place of. */
const STAND_INS = {
  "services.ts": /node_modules\/(tsyringe|reflect-metadata)\//,
  "schema-validator.ts": /core\/src\/schema\/schema-validator\.ts$/,
  "left-out.ts": /(resources\/schema-folder|converters\/(write-node|write-block))\.ts$/,
};

/** A package's schemas, fetched on first use. With no precompiled code they are interpreted, to the same verdict. */
const lazySchemas = (module: string): string => `
  const load = async () => (await import(${JSON.stringify(module)})).schemas;
  export const resources = {
    keys: async () => (await load()).map(({ id }) => id),
    get: async (uri) => (await load()).find(({ id }) => id === uri),
    precompiled: {},
  };`;

const standIns: Rolldown.Plugin = {
  name: "stand-ins",
  async resolveId(id, importer): Promise<string | undefined> {
    if (!importer || dirname(resolve(importer)) === LITE) return undefined;
    const path = (await this.resolve(id, importer))?.id.replaceAll("\\", "/") ?? "";
    const name = Object.entries(STAND_INS).find(([, modules]) => modules.test(path))?.[0];
    return name && join(LITE, name);
  },
  load: (id) =>
    id.endsWith("schemas.generated.ts") ? lazySchemas(id.replace(/\.generated\.ts$/, ".ts")) : undefined,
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
  plugins: [standIns, licenseNotices()],
});

/** `asdf-ts/standalone`: the whole library in one file. */
export const standaloneBundle: UserConfig = forPage("src/index.ts", "dist/standalone", {
  outputOptions: { codeSplitting: false },
  plugins: [licenseNotices()],
});
