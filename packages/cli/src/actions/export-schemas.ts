import { existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { findPluginPackages, IoError, isAsdfError, type Plugin, UsageError } from "@asdf-ts/core";
import { exportSchemas } from "@asdf-ts/core/testing";
import { checkOverwrite, writeOutput } from "../files/output.ts";
import { pythonPackage } from "../scaffold/python-package.ts";
import type { OutputFlags } from "../terminal/options.ts";
import { plural, print } from "../terminal/output.ts";

interface ExportFlags extends OutputFlags {
  output: string;
  python?: boolean;
}

export async function writeSchemas(name: string, flags: ExportFlags): Promise<void> {
  const exported = await exportSchemas(await pluginNamed(name, flags));
  if (exported.length === 0)
    throw new UsageError("no-schemas", "the plugin has no tags and no schemas", { file: name });
  const files = flags.python
    ? pythonPackage(exported)
    : Object.fromEntries(exported.map(({ path, text }) => [path, text]));
  const changed = Object.entries(files)
    .map(([path, text]) => [join(flags.output, path), text])
    .filter(([path, text]) => !existsSync(path) || readFileSync(path, "utf8") !== text);
  for (const [path] of changed) checkOverwrite(path, flags);
  for (const [path, text] of changed) {
    makeFolder(dirname(path));
    await writeOutput(path, { ...flags, quiet: true }, (write) => write(text));
  }
  const manifests = exported.filter((one) => one.extensionUri).length;
  const what = `${plural(exported.length - manifests, "schema")} and ${plural(manifests, "manifest")}`;
  const next = flags.python ? ` Install them with: pip install ${resolve(flags.output)}` : "";
  if (!flags.quiet) await print(`Wrote ${what} to ${flags.output}.${next}`);
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw new IoError("write-failed", `cannot make the folder: ${Object(cause).message}`, {
      file: folder,
      cause,
    });
  }
}

/** The default export of a module, or the plugins of a package: the one in that folder, or one that is installed. */
async function pluginNamed(name: string, { project }: ExportFlags): Promise<Plugin> {
  const stats = statSync(name, { throwIfNoEntry: false });
  if (stats?.isFile()) return defaultExportOf(pathToFileURL(resolve(name)).href, name);
  const folder = stats && existsSync(join(name, "package.json")) ? name : undefined;
  const wanted = folder ? JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).name : name;
  const found = (await findPluginPackages(folder ?? project)).find((one) => one.package.name === wanted);
  if (!found)
    throw new IoError("not-found", "this is neither a module nor a plugin's package", { file: name });
  return Promise.all(found.plugins.flatMap(({ module }) => (module ? defaultExportOf(module, name) : [])));
}

async function defaultExportOf(url: string, file: string): Promise<Plugin> {
  const module = await import(url).catch((cause) => {
    if (isAsdfError(cause)) throw cause.at({ file });
    throw new UsageError("plugin-failed", `it failed to load: ${Object(cause).message}`, { file, cause });
  });
  if (module.default) return module.default;
  throw new UsageError("plugin-failed", "it has no default export, which should be the plugin", { file });
}
