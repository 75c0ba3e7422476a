// Which packages' plugins a program may use. Discovery follows what was installed, never where a file lies.
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { UsageError } from "../../base/errors.ts";
import { uriMatch } from "../../standard/uris.ts";
import { isPlainMap, type PlainMap } from "../../tree/collections.ts";

/** A folder with a package.json. */
export interface Package {
  folder: string;
  manifest: PlainMap;
}

const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];
const MODULES = `${sep}node_modules${sep}`;
/** The packages that hold this code. In any other it has been bundled. */
const HOLDERS: unknown[] = ["asdf-ts", "@asdf-ts/core"];

/**
 * The package that we run from, and these projects with their direct dependencies: `project`, the entry script's,
 * the workspace member that is being run, and the one that installed us. A global command gets the packages
 * installed beside it. A bundle gets only `project`, since it has its own copy of each plugin that it uses.
 */
export function trustedPackages(project: string | undefined): Package[] {
  const ownFile = import.meta.url?.startsWith("file:") ? fileURLToPath(import.meta.url) : undefined;
  const own = packageAround(ownFile);
  const withDependencies = (...projects: (Package | undefined)[]): (Package | undefined)[] =>
    distinct(projects).flatMap((one) => [
      one,
      ...dependenciesOf(one).map((name) => findDependency(one, name)),
    ]);
  if (!ownFile || !HOLDERS.includes(own?.manifest.name))
    return distinct(withDependencies(namedProject(project)));

  const script = entryScript();
  const root = ownFile.includes(MODULES) ? ownFile.slice(0, ownFile.indexOf(MODULES) + 1) : undefined;
  const installer = root === undefined ? undefined : readPackage(root);
  // A script outside node_modules is the user's own, and its package is the project.
  const member = root && (!script || script.includes(MODULES)) ? runningMember(root, installer) : undefined;
  return distinct([
    ...withDependencies(namedProject(project), packageAround(script), member, installer),
    ...(root && !installer ? globalSiblings(root, ownFile) : []),
    own,
  ]);
}

/** Drops the missing, and all but the first of each package, which pnpm and links show under several paths. */
export function distinct(packages: (Package | undefined)[]): Package[] {
  const found = new Map<unknown, Package>();
  for (const one of packages) {
    const key = one?.manifest.name ?? one?.folder;
    if (one && !found.has(key)) found.set(key, one);
  }
  return [...found.values()];
}

function namedProject(folder: string | undefined): Package | undefined {
  if (folder === undefined) return undefined;
  const project = readPackage(resolve(folder));
  if (!project) throw new UsageError("no-project", `the project ${folder} has no readable package.json`);
  return project;
}

/** A path with its links resolved, if it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

function entryScript(): string | undefined {
  // Under `node -e` and `node -`, argv[1] is the program's data, not a program.
  const evaluates = process.execArgv.some((flag) => /^(-[ep]+|--eval|--print)(=|$)/.test(flag));
  const script = process.argv[1];
  return evaluates || !script || script === "-" ? undefined : realPath(script);
}

/**
 * The package of the test that Vitest is running, or else of the current folder, but only if the workspace that
 * installed us lists it as a member. So a download with a package.json of its own is never taken for a project.
 */
function runningMember(root: string, installer: Package | undefined): Package | undefined {
  const patterns = memberPatterns(root, installer).map((pattern) => pattern.replace(/^(!?)\.\/|\/$/g, "$1"));
  if (patterns.length === 0) return undefined;
  const test: unknown = Object(globalThis).__vitest_worker__?.filepath;
  for (const folder of foldersUpFrom(realPath(typeof test === "string" ? dirname(test) : "."))) {
    const path = relative(root, folder).replaceAll(sep, "/");
    if (!folder.startsWith(root) || folder.includes(MODULES)) break;
    const isExcluded = patterns.some((one) => one.startsWith("!") && uriMatch(one.slice(1), path));
    const member = !isExcluded && patterns.some((one) => uriMatch(one, path)) && readPackage(folder);
    if (member) return member;
  }
  return undefined;
}

/** The `packages` of pnpm-workspace.yaml, or the `workspaces` that npm, Yarn and Bun read from package.json. */
function memberPatterns(root: string, installer: Package | undefined): string[] {
  const file = join(root, "pnpm-workspace.yaml");
  if (existsSync(file)) {
    const text = readFileSync(file, "utf8").replace(/(^|\s)#.*/g, "");
    const list = /^["']?packages["']?:\s*(\[[^\]]*\]|(?:-.*\s*)+)/m.exec(text)?.[1] ?? "";
    return Array.from(list.matchAll(/(["'])(.*?)\1|[^\s,[\]-][^\s,\]]*/g), (item) => item[2] ?? item[0]);
  }
  const workspaces = installer?.manifest.workspaces;
  const list = isPlainMap(workspaces) ? workspaces.packages : workspaces;
  return Array.isArray(list) ? list.map(String) : [];
}

/** npm keeps no package.json for global packages, and puts none in their folder but those that were asked for. */
function globalSiblings(root: string, ownFile: string): (Package | undefined)[] {
  const folder = join(root, "node_modules");
  const isInstalledItself = /^@?asdf-ts[\\/]/.test(relative(folder, ownFile));
  // This file marks a local install, where the folder also holds the dependencies of dependencies.
  if (!isInstalledItself || existsSync(join(folder, ".package-lock.json"))) return [];
  const namesIn = (parent: string): string[] =>
    readdirSync(parent).flatMap((name) =>
      name.startsWith(".") ? [] : name.startsWith("@") ? namesIn(join(parent, name)) : join(parent, name),
    );
  return namesIn(folder).map(readPackage);
}

function* foldersUpFrom(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* foldersUpFrom(dirname(folder));
}

function packageAround(file: string | undefined): Package | undefined {
  if (file === undefined) return undefined;
  for (const folder of foldersUpFrom(dirname(file))) {
    const found = readPackage(folder);
    // A build folder may have a package.json that holds only "type".
    if (found && ["name", "asdf", ...DEPENDENCY_FIELDS].some((key) => key in found.manifest)) return found;
  }
  return undefined;
}

/** The names of the packages that one declares as its dependencies, of any kind. */
export function dependenciesOf({ manifest }: Package): string[] {
  return [...new Set(DEPENDENCY_FIELDS.flatMap((field) => Object.keys(manifest[field] ?? {})))];
}

/** Finds a package's dependency as Node would. */
export function findDependency({ folder }: Package, name: string): Package | undefined {
  for (const parent of foldersUpFrom(folder)) {
    const found = readPackage(join(parent, "node_modules", name));
    if (found) return found;
  }
  return undefined;
}

function readPackage(folder: string): Package | undefined {
  try {
    const manifest: unknown = JSON.parse(readFileSync(join(folder, "package.json"), "utf8").trimStart());
    return isPlainMap(manifest) ? { folder, manifest } : undefined;
  } catch {
    return undefined;
  }
}
