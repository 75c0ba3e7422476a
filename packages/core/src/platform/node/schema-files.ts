// Finds the schema files in a folder, a wheel or a Python environment. It runs no Python.
// The reads are synchronous, since a thousand small files take a third of the time that way.
import fs from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { FormatError, isAsdfError, messageOf } from "../../base/errors.ts";
import { ioFailure } from "../../bytes/failures.ts";
import type { SchemaFile } from "../../extension/installed-package.ts";
import { pathOf } from "./paths.ts";

const SCHEMA_FILE = /\.(ya?ml|json)$/i;
/** A Python package's tests hold schemas that are broken on purpose. */
const TEST_FOLDER = /^_?tests?$|^\.|^node_modules$/;

export async function readSchemaFiles(location: string | URL): Promise<SchemaFile[]> {
  try {
    const path = pathOf(location);
    if (/\.(whl|zip)$/i.test(path) && fs.statSync(path).isFile()) return await filesInWheel(path);
    const sites = sitesOf(path);
    if (sites.length === 0) return filesBelow(path, /^$/);
    return [...new Set(sites.flatMap(schemaPackagesIn))].flatMap((folder) => filesBelow(folder, TEST_FOLDER));
  } catch (error) {
    throw isAsdfError(error) ? error : ioFailure(error, "list the folder", String(location));
  }
}

/** In order of their paths. Links to files count; links to folders, which can loop, do not. */
function filesBelow(top: string, skipped: RegExp): SchemaFile[] {
  const files: SchemaFile[] = [];
  const walk = (folder: string, above: string): void => {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const [path, name] = [join(folder, entry.name), above + entry.name];
      if (entry.isDirectory()) {
        if (!skipped.test(entry.name)) walk(path, `${name}/`);
      } else if (
        SCHEMA_FILE.test(name) &&
        (entry.isFile() || fs.statSync(path, { throwIfNoEntry: false })?.isFile())
      ) {
        files.push({ path, name, bytes: fs.readFileSync(path) });
      }
    }
  };
  walk(top, "");
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}

async function filesInWheel(path: string): Promise<SchemaFile[]> {
  const { unzipSync } = await import("fflate");
  const archive = fs.readFileSync(path);
  const filter = ({ name }: { name: string }): boolean =>
    SCHEMA_FILE.test(name) &&
    !name
      .split("/")
      .slice(0, -1)
      .some((folder) => TEST_FOLDER.test(folder));
  try {
    const files = Object.entries(unzipSync(archive, { filter })).sort(([a], [b]) => (a < b ? -1 : 1));
    return files.map(([name, bytes]) => ({ path: `${path}/${name}`, name, bytes }));
  } catch (cause) {
    throw new FormatError("bad-wheel", `this is not a whole zip archive: ${messageOf(cause)}`, {
      file: path,
      cause,
    });
  }
}

function namesIn(folder: string): string[] {
  return fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder).sort() : [];
}

/** The folders of installed packages, if the path is one or is the prefix of an environment. */
function sitesOf(path: string): string[] {
  if (
    /^(site|dist)-packages$/.test(basename(path)) ||
    namesIn(path).some((name) => name.endsWith(".dist-info"))
  )
    return [path];
  const libraries = ["lib", "lib64", "local/lib"].flatMap((lib) =>
    namesIn(join(path, lib)).flatMap((name) => (/^(python|pypy)\d/.test(name) ? join(path, lib, name) : [])),
  );
  const sites = [...libraries, join(path, "Lib")].flatMap((lib) => [
    join(lib, "site-packages"),
    join(lib, "dist-packages"),
  ]);
  return [...new Set(sites.filter((site) => fs.existsSync(site)).map((site) => fs.realpathSync(site)))];
}

function textOf(path: string): string {
  return fs.existsSync(path) ? fs.readFileSync(path, "utf8") : "";
}

/** The folders of the packages whose entry points declare `asdf.resource_mappings`. */
function schemaPackagesIn(site: string): string[] {
  return namesIn(site)
    .filter((name) => /\.(dist|egg)-info$/.test(name))
    .flatMap((info) => {
      const [, section = ""] =
        /^\[asdf\.resource_mappings\]\s*$([^[]*)/m.exec(textOf(join(site, info, "entry_points.txt"))) ?? [];
      const folders = Array.from(section.matchAll(/=\s*(\w+)/g), ([, module]) => join(site, module));
      if (folders.every((folder) => fs.existsSync(folder))) return folders;
      // An editable install leaves the package in its source folder.
      const { url = "" } = JSON.parse(textOf(join(site, info, "direct_url.json")) || "{}");
      return [...folders, ...(url.startsWith("file:") ? [fileURLToPath(url)] : [])].filter(
        (one) => namesIn(one).length > 0,
      );
    });
}
