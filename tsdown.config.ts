import { defineConfig, type UserConfig } from "tsdown";

/** Every program loads these. As separate modules they would take longer than all the rest of the start. */
const BUNDLED = ["reflect-metadata", "tsyringe", "tslib"];

const library = { index: "src/index.ts", testing: "src/testing.ts", legacy: "src/legacy.ts" };

/** The all-in-one package: the sources of every package, bundled. Other dependencies stay outside. */
function bundle(platform: "node" | "browser", config: UserConfig): UserConfig {
  return {
    platform,
    fixedExtension: false,
    deps: { alwaysBundle: BUNDLED, onlyBundle: BUNDLED },
    inputOptions: {
      resolve: { conditionNames: ["asdf-ts-source", platform, "module", "import", "default"] },
    },
    report: false,
    ...config,
  };
}

/** The benchmark builds this too. */
export const nodeBundle: UserConfig = bundle("node", {
  entry: { ...library, plugin: "src/plugin.ts", main: "src/main.ts" },
});

export default defineConfig([
  { ...nodeBundle, dts: true, copy: [{ from: "packages/viewer/dist/page", to: "dist" }] },
  bundle("browser", { entry: library, outDir: "dist/browser", dts: false }),
]);
