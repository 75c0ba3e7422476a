import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { findPluginPackages, type InstalledPackage } from "@asdf-ts/core";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { embedFolders, folderModule } from "./folders.ts";
import { HOOK, hookFor, pathOf } from "./packages.ts";

export { embedFolders, folderModule };

/** Options of the bundler plugin. */
export interface BundlerOptions {
  /** The folder of the project's package.json. By default it is found from the bundler's root or working folder. */
  project?: string;
  /** The names of plugin packages to leave out, such as those that need Node. */
  exclude?: readonly string[];
}

/** A plugin of one bundler. It is not typed further, so that a project needs the types of no other bundler. */
// biome-ignore lint/suspicious/noExplicitAny: it must fit each bundler's own list of plugins
export type BundlerPlugin = any;

const FOLDER_PREFIX = "asdf-ts-folder-";
const DIGEST_LENGTH = 12;
const SCRIPT = /\.[cm]?[jt]s(\?|$)/;

/** The nearest folder, at or above this one, that has a package.json. */
function packageFolder(start: string): string {
  for (let folder = resolve(start); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "package.json"))) return folder;
  }
  return start;
}

function createPlugin(options: BundlerOptions = {}): UnpluginOptions {
  let root = process.cwd();
  /** The folders that modules have named. A digest of the path names each one's module, the same in every build. */
  const folders = new Map<string, string>();
  const moduleOf = (folder: string): string => {
    const digest = createHash("sha256").update(folder).digest("hex").slice(0, DIGEST_LENGTH);
    folders.set(digest, folder);
    return FOLDER_PREFIX + digest;
  };
  const findPackages = async (): Promise<InstalledPackage[]> => {
    // Importing asdf-ts is what brings its own plugins.
    const unwanted = ["asdf-ts", ...(options.exclude ?? [])];
    const found = await findPluginPackages(options.project ?? packageFolder(root));
    return found.filter((one) => !unwanted.includes(one.package.name));
  };
  return {
    name: "asdf-ts",
    // Vite's own handling of `new URL` must not see a schema folder.
    enforce: "pre",
    resolveId: (id) => (id.startsWith(FOLDER_PREFIX) ? `\0${id}` : undefined),
    load: {
      filter: { id: new RegExp(FOLDER_PREFIX) },
      handler: (id) => folderModule(folders.get(id.slice(-DIGEST_LENGTH)) as string),
    },
    transform: {
      filter: { id: SCRIPT, code: [`typeof ${HOOK}`, "directoryMapping"] },
      async handler(source, id) {
        const isCore = source.includes(`typeof ${HOOK}`) && !source.includes(`function ${HOOK}(`);
        const code = isCore
          ? `${source}\n${hookFor(await findPackages(), moduleOf)}`
          : embedFolders(source, id.replace(/\?.*/, ""), moduleOf);
        // No line moves, so the source map still holds.
        return code === source ? undefined : { code, map: null };
      },
    },
    esbuild: {
      config(build): void {
        root = build.absWorkingDir ?? root;
      },
    },
    webpack(compiler): void {
      root = compiler.options.context ?? root;
    },
    vite: {
      async config(config) {
        root = resolve(config.root ?? root);
        const plugins = (): BundlerPlugin[] => [
          asdf.vite({ ...options, project: options.project ?? packageFolder(root) }),
        ];
        return { optimizeDeps: unbundled(await findPackages(), root), worker: { plugins } };
      },
    },
  };
}

/**
 * Vite's development server bundles a package for the page's own import, while the hook imports its file. That
 * would make two copies of its classes, so plugin packages are served as they are. Their dependencies are still
 * bundled, since those may be CommonJS.
 */
function unbundled(
  packages: readonly InstalledPackage[],
  root: string,
): { exclude: string[]; include: string[] } {
  const manifests = packages.flatMap(({ plugins, contributions }) => {
    const module = [...plugins, ...contributions].find((one) => one.module)?.module;
    const folder = module && packageFolder(dirname(pathOf(module)));
    return folder && folder !== packageFolder(root)
      ? JSON.parse(readFileSync(join(folder, "package.json"), "utf8"))
      : [];
  });
  const exclude = manifests.flatMap(({ name }) => name ?? []);
  const include = manifests.flatMap(({ name, dependencies = {} }) =>
    Object.keys(dependencies)
      .filter((one) => name && !exclude.includes(one))
      .map((one) => `${name} > ${one}`),
  );
  return { exclude, include };
}

/**
 * Finds a project's asdf-ts plugins when it is built, as Node finds them when it runs.
 *
 * @example
 * import asdf from "asdf-ts/bundler";
 * export default { plugins: [asdf.vite()] }; // or .rollup(), .esbuild(), .webpack()
 */
const asdf: Record<"vite" | "rollup" | "esbuild" | "webpack", (options?: BundlerOptions) => BundlerPlugin> = {
  vite: (options) => createUnplugin(createPlugin).vite(options),
  rollup: (options) => createUnplugin(createPlugin).rollup(options),
  esbuild: (options) => createUnplugin(createPlugin).esbuild(options),
  webpack: (options) => createUnplugin(createPlugin).webpack(options),
};

export default asdf;
