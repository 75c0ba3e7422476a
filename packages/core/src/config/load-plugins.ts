import { isAsdfError, messageOf } from "../base/errors.ts";
import type { PackageInfo } from "../base/packages.ts";
import { createWarning, type WarningHandler } from "../base/warnings.ts";
import type { Extension } from "../extension/extension.ts";
import type { ExtensionProxy } from "../extension/proxies.ts";
import type { Caller } from "./caller.ts";
import type { InstalledPlugin } from "./installed.ts";
import { proxyOf, remembered } from "./known-extensions.ts";
import { flattenPlugins, type Plugin } from "./plugin.ts";

const folders = new Map<string, Promise<Extension[]>>();
let runner: typeof import("./run-plugins.ts") | undefined;

/**
 * Runs a plugin's functions, builds its classes, and checks the extensions that result. With `onFailure`,
 * an entry of a list that fails is reported to it, and the other entries are kept.
 */
export async function loadPlugin(
  plugin: Plugin,
  caller: Caller,
  provider?: PackageInfo,
  onFailure?: (error: unknown) => void,
): Promise<ExtensionProxy[]> {
  const loaded: ExtensionProxy[] = [];
  for (const part of flattenPlugins(plugin)) {
    try {
      if (typeof part === "function") {
        runner ??= await import("./run-plugins.ts");
        loaded.push(...(await loadPlugin(await runner.runPlugin(part, caller), caller, provider, onFailure)));
      } else {
        loaded.push(proxyOf(part, provider));
      }
    } catch (error) {
      if (!onFailure) throw error;
      onFailure(error);
    }
  }
  return loaded;
}

/**
 * An installed plugin's extensions in the caller's scope, and why any are missing. A failure holds for this
 * call alone, since another scope may have the service that this one lacks. Each gives one warning in the process.
 */
export async function loadInstalled(
  installed: InstalledPlugin,
  caller: Caller,
  onWarning: WarningHandler,
): Promise<{ extensions: ExtensionProxy[]; failures: string[] }> {
  const { name, package: owner } = installed.entry;
  const failures: string[] = [];
  const note = (error: unknown): Plugin => {
    failures.push(messageOf(error));
    return [];
  };
  const plugin = await installed.load(caller).catch((error) => {
    if (isAsdfError(error) && error.code === "plugin-stalled") throw error;
    return note(error);
  });
  const extensions = await loadPlugin(plugin, caller, owner, note);
  for (const failure of failures.filter((one) => !installed.reported.has(one))) {
    installed.reported.add(failure);
    const what = `${extensions.length > 0 ? "a part of " : ""}the plugin "${name}" of ${owner.name} ${owner.version}`;
    onWarning(createWarning("plugin-failed", `${what} failed to load: ${failure}`));
  }
  return { extensions, failures };
}

/** The extensions of schema folders. Each folder is indexed once in a process. */
export async function loadFolders(list: readonly (string | URL)[]): Promise<ExtensionProxy[]> {
  if (list.length === 0) return [];
  const { schemaFolderExtensions } = await import("../resources/schema-folder.ts");
  const loading = list.map((folder) =>
    remembered(folders, String(folder), () =>
      schemaFolderExtensions(folder).catch((error) => {
        folders.delete(String(folder));
        throw error;
      }),
    ),
  );
  return (await Promise.all(loading)).flat().map((extension) => proxyOf(extension));
}
