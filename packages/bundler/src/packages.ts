import { fileURLToPath } from "node:url";
import type { InstalledPackage } from "@asdf-ts/core";
import { folderExpression } from "./folders.ts";

/** The function that core calls, if it exists, for the plugin packages of a bundle. */
export const HOOK = "ASDF_TS_BUNDLED_PACKAGES";

/** The path of a module that discovery found, as bundlers spell paths. */
export function pathOf(url: string): string {
  return fileURLToPath(url).replaceAll("\\", "/");
}

/** The code that defines that function. Each module and folder is behind an `import()`, so a lazy entry stays lazy. */
export function hookFor(packages: readonly InstalledPackage[], moduleOf: (folder: string) => string): string {
  // A module's own path is left out, so that a bundle holds no path of the machine that built it.
  const literal = (data: object, module: string | undefined, more = ""): string => {
    const load = module ? `, load: () => import(${JSON.stringify(pathOf(module))})` : "";
    return `${JSON.stringify({ ...data, module: module && "bundled" }).slice(0, -1)}${load}${more}}`;
  };
  const entries = packages.map(({ package: owner, plugins, contributions }) => {
    const pluginCode = plugins.map(({ schemas, ...entry }) => {
      const folders = schemas.map(String).map((folder) => folderExpression(folder, moduleOf(folder)));
      return literal(entry, entry.module, `, schemas: [${folders}]`);
    });
    // Commands are for the command line, and their modules need Node.
    const offers = contributions
      .filter(({ point }) => point !== "commands")
      .map((one) => literal(one, one.module));
    return `{ package: ${JSON.stringify(owner)}, plugins: [${pluginCode}], contributions: [${offers}] }`;
  });
  return `function ${HOOK}() {\n  return [\n    ${entries.join(",\n    ")}\n  ];\n}\n`;
}
