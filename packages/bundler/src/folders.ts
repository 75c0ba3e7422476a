// Schema folders, for code that runs where the folders are not.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";

/** How a module names a file or folder beside it. */
const NEIGHBOUR = /new URL\(\s*(["'`])([^"'`\n]+)\1\s*,\s*import\.meta\.url\s*\)/g;

/** @internal A module whose default export has the text of each YAML and JSON file below a folder, by path. */
export function folderModule(folder: string): string {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => /\.(ya?ml|json)$/i.test(path) && statSync(join(folder, path)).isFile())
    .sort();
  const texts = paths.map((path) => [path.replaceAll(sep, "/"), readFileSync(join(folder, path), "utf8")]);
  return `export default ${JSON.stringify(Object.fromEntries(texts))};`;
}

/** @internal An expression that core takes for a folder's URL. It imports `module` for the folder's files. */
export function folderExpression(folder: string, module: string): string {
  const url = JSON.stringify(`bundle:/${basename(folder)}/`);
  return `Object.assign(new URL(${url}), { [Symbol.for("asdf-ts.folder")]: () => import(${JSON.stringify(module)}) })`;
}

/**
 * @internal Rewrites `new URL(FOLDER, import.meta.url)` in a module that calls `directoryMapping`.
 * `moduleOf` gives the specifier under which a folder's `folderModule` is imported.
 */
export function embedFolders(source: string, file: string, moduleOf: (folder: string) => string): string {
  if (!source.includes("directoryMapping")) return source;
  return source.replace(NEIGHBOUR, (whole, _quote, name: string) => {
    const folder = resolve(dirname(file), name);
    const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
    return isFolder ? folderExpression(folder, moduleOf(folder)) : whole;
  });
}
