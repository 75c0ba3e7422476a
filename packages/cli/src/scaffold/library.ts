import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { UsageError } from "@asdf-ts/core";

/** The installed package that gives a new plugin its types and its testing kit. */
export interface Library {
  name: string;
  folder: string;
}

/** The package that exports NDArray, for users of the package `library`. */
export function arrayPackage(library: string): string {
  return library === "asdf-ts" ? library : "@asdf-ts/ext-ndarray";
}

function folderOf(name: string): string {
  return dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
}

function manifestIn(folder: string): Record<string, unknown> {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** The all-in-one package, if this command is a part of it, and otherwise the core that it runs on. */
export function findLibrary(): Library {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && dirname(folder) !== folder) folder = dirname(folder);
  if (manifestIn(folder).name !== "asdf-ts") folder = folderOf("@asdf-ts/core");
  const name = String(manifestIn(folder).name);
  if (existsSync(join(folder, "dist"))) return { name, folder };
  throw new UsageError("not-built", `a new plugin needs a built ${name}; run \`npm run packs\``, {
    file: folder,
  });
}

/** Copies the library into a new package's `vendor` folder, and beside it the package of arrays if it is another. */
export function copyLibrary({ name, folder }: Library, vendor: string, usesArrays = false): void {
  copyPackage(folder, vendor);
  if (usesArrays && arrayPackage(name) !== name)
    copyPackage(folderOf(arrayPackage(name)), join(vendor, "arrays"));
}

/**
 * Copies a package, without its scripts. A link to it would hold a path of this machine, and npm runs
 * the `prepare` script of a linked folder, which only a checkout has the tools for.
 */
function copyPackage(folder: string, target: string): void {
  const { scripts: _scripts, devDependencies: _tools, ...manifest } = manifestIn(folder);
  for (const part of ["dist", "LICENSE"].filter((part) => existsSync(join(folder, part)))) {
    cpSync(join(folder, part), join(target, part), { recursive: true, dereference: true });
  }
  writeFileSync(join(target, "package.json"), `${JSON.stringify(manifest, undefined, 2)}\n`);
}
