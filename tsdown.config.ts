import { createRequire } from "node:module";
import { join, resolve, sep } from "node:path";
import { defineConfig, type Rolldown, type UserConfig } from "tsdown";
import { liteBundle, standaloneBundle } from "./tsdown.pages.ts";

/** As separate modules these would take longer to load than all the rest of the library. */
export const BUNDLED = ["reflect-metadata", "tsyringe", "tslib"];
export const BUNDLED_IMPORTS = [...BUNDLED, "reflect-metadata/lite"];

const library = { index: "src/index.ts", testing: "src/testing.ts", legacy: "src/legacy.ts" };

/** Imported on first use, for the sake of `asdf-ts/lite`, but needed to open nearly any file. */
export const PRELOADED =
  /(schema-validator|config[\\/]loading|(resources[\\/]tag-|ext-ndarray[\\/]src[\\/])schemas(-code\.generated)?)\.ts$/;

/**
 * Modules that are imported on first use, and nearly always together. Each pattern makes one file, with those of its
 * imports that no earlier one has. Left alone they would be fifty files, and Node takes over a millisecond for each.
 */
const LOADED_TOGETHER: Record<string, RegExp> = {
  "any-data": /core.src.(file.any-format|inspect.find-data)\.ts$/,
  "fits-read": /ext-fits.src.(read.scan|formats.read-write)\.ts$/,
  "fits-write": /ext-fits.src.write.hdus\.ts$/,
  wcs: /ext-wcs.src.(formats.(find|open)|projections.models|engine.polynomial)\.ts$/,
  "fits-wcs": /ext-wcs.src.fits.read\.ts$/,
  gwcs: /ext-wcs.src.(formats.gwcs|nodes.\w+|transforms.(compound|families|linear|polynomials|projections|rotations))\.ts$/,
  cutouts: /ext-wcs.src.cutouts.cutting\.ts$/,
  formats: /ext-formats.src.(tools|image.index)\.ts$/,
  terminal: /cli.src.(terminal.\w+|files.(input|select))\.ts$/,
};

/** One character beyond ASCII doubles the size of a module's text in memory, and slows its decoding. */
const asciiOnly: Rolldown.Plugin = {
  name: "ascii-only",
  generateBundle(_options, files): void {
    const escaped = (character: string): string =>
      `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const file of Object.values(files)) {
      if (file.type === "chunk" && file.fileName.endsWith(".js"))
        file.code = file.code.replace(/[\x80-\uffff]/g, escaped);
    }
  },
};

/**
 * The all-in-one package: the sources of every package, bundled. Other dependencies stay outside.
 * It is not minified, which would save a twentieth of the start and make stack traces unreadable.
 */
function bundle(platform: "node" | "browser", config: UserConfig): UserConfig {
  const index = resolve(import.meta.dirname, library.index);
  return {
    platform,
    fixedExtension: false,
    deps: { alwaysBundle: BUNDLED_IMPORTS, onlyBundle: BUNDLED },
    inputOptions: {
      // What `asdf-ts/lite` imports late is here from the start.
      checks: { ineffectiveDynamicImport: false },
      resolve: {
        conditionNames: ["asdf-ts-source", platform, "module", "import", "default"],
        // tsyringe's ES modules, from which what we do not use can be left out.
        mainFields: ["module", "main"],
      },
    },
    outputOptions: {
      // Each file is a round of resolving and reading, so all that the entry point imports at once is one.
      codeSplitting: {
        groups: [
          { name: "library", test: (id) => resolve(id) === index || PRELOADED.test(id) },
          ...Object.entries(LOADED_TOGETHER).map(([name, test]) => ({ name, test })),
        ],
      },
      // The declarations carry the documentation.
      comments: { legal: true, annotation: true, jsdoc: false },
    },
    plugins: [asciiOnly],
    report: false,
    ...config,
  };
}

/** What the licences of the bundled packages ask to be passed on with their code. */
export function licenses(outDir: string): { from: string; to: string }[] {
  const tsyringe = createRequire(import.meta.url).resolve("tsyringe");
  return BUNDLED.map((name) => {
    const entry = createRequire(name === "tslib" ? tsyringe : import.meta.url).resolve(name);
    const folder = entry.slice(0, entry.lastIndexOf(name, entry.lastIndexOf(sep)) + name.length);
    return {
      from: join(folder, name === "tslib" ? "LICENSE.txt" : "LICENSE"),
      to: join(outDir, "licenses", name),
    };
  });
}

/** The benchmark builds this too. */
export const nodeBundle: UserConfig = bundle("node", {
  entry: { ...library, plugin: "src/plugin.ts", main: "src/main.ts", bundler: "src/bundler.ts" },
});

export const browserBundle: UserConfig = bundle("browser", {
  entry: library,
  outDir: "dist/browser",
  dts: false,
});

export default defineConfig([
  {
    ...nodeBundle,
    dts: true,
    // The declarations name Symbol.asyncDispose, which a project for ES2022 does not have by itself.
    banner: { dts: '/// <reference lib="esnext.disposable" />' },
    copy: [{ from: "packages/viewer/dist/page", to: "dist" }, ...licenses("dist")],
  },
  browserBundle,
  liteBundle,
  standaloneBundle,
]);
