// Makes installed modules loadable by a worker, which has no import map and no `require`. A bundler would do
// this too, but the smallest takes 10 MB to install; two lexers and a resolver take 0.5 MB.

import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, dirname, extname, join, resolve } from "node:path";
import { embedFolders, folderModule } from "@asdf-ts/bundler";
import * as commonJs from "cjs-module-lexer";
import * as esm from "es-module-lexer";
import { legacy, exports as resolveExports, imports as resolveImports } from "resolve.exports";
import type { Asset } from "./page.ts";

const SCRIPT = "text/javascript; charset=utf-8";
const REQUIRE = /\brequire\(\s*(["'])([^"'\n]+)\1\s*\)/g;
/** How a module names a file beside it, such as its WebAssembly. */
const NEIGHBOUR = /new URL\(\s*(["'])([^"'\n]+)\1\s*,\s*import\.meta\.url\s*\)/g;

/** The fields of a package.json that are read here. The resolver reads more. */
interface Manifest {
  name?: string;
  browser?: string | Record<string, string | false>;
}

/** A module that no browser can load. The message says why. */
export class NotPortable extends Error {}

/** The modules that some entry points need, each rewritten to name the others by their URLs. */
export class ModuleGraph {
  /** By the path of each one's URL. Nothing else is ever served. */
  readonly assets = new Map<string, Asset>();
  readonly #prefix: string;
  readonly #provided: ReadonlyMap<string, string>;
  readonly #urls = new Map<string, string>();
  /** For each URL, the URLs that it imports before it runs. */
  readonly #needs = new Map<string, string[]>();
  /** Why each URL that stands for a missing module is missing. */
  readonly #faults = new Map<string, string>();

  /** `provided` has the source of the modules that stand in for some packages. */
  private constructor(prefix: string, provided: ReadonlyMap<string, string>) {
    this.#prefix = prefix;
    this.#provided = provided;
  }

  static async create(prefix: string, provided: ReadonlyMap<string, string>): Promise<ModuleGraph> {
    await Promise.all([esm.init(), commonJs.init()]);
    return new ModuleGraph(prefix, provided);
  }

  /** Adds a file and all that it imports, and gives its URL. Throws if something that it must have is missing. */
  add(file: string): string {
    const url = this.#addFile(file);
    const reached = new Set([url]);
    for (const one of reached) {
      const fault = this.#faults.get(one);
      if (fault) throw new NotPortable(fault);
      for (const need of this.#needs.get(one) ?? []) reached.add(need);
    }
    return url;
  }

  /** Adds the module that has a schema folder's files, and gives its URL. */
  addFolder(folder: string): string {
    return this.#serve(`folder:${folder}`, `${basename(folder)}.js`, () => folderModule(folder));
  }

  #serve(key: string, name: string, make: (url: string) => string | Asset): string {
    let url = this.#urls.get(key);
    if (url) return url;
    url = `${this.#prefix}${this.#urls.size}/${name.replace(/[^\w.-]/g, "_")}`;
    this.#urls.set(key, url);
    const made = make(url);
    this.assets.set(url, typeof made === "string" ? { type: SCRIPT, bytes: Buffer.from(made) } : made);
    return url;
  }

  /** It is an error only once it is imported, since a module may try Node's way and then another. */
  #addFault(reason: string): string {
    return this.#serve(`fault:${reason}`, "missing.js", (url) => {
      this.#faults.set(url, reason);
      return `throw new Error(${JSON.stringify(reason)});`;
    });
  }

  #addImport(specifier: string, importer: string, isRequired = false): string {
    const provided = this.#provided.get(specifier);
    if (provided) return this.#serve(specifier, "library.js", () => provided);
    const file = resolveForBrowser(specifier, importer, isRequired);
    if (file === false) return this.#serve("empty", "empty.js", () => "export default {};");
    if (file) return this.#addFile(file);
    const why = isBuiltin(specifier) ? "which only Node has" : "which has no build for browsers here";
    return this.#addFault(`${basename(importer)} imports ${specifier}, ${why}`);
  }

  #addFile(path: string): string {
    const file = realpathSync(path);
    if (extname(file) === ".node") return this.#addFault(`${basename(file)} is native code`);
    return this.#serve(file, basename(file), (url) => {
      const source = readFileSync(file, "utf8").replace(/^#!.*/, "");
      try {
        if (extname(file) === ".json") return `export const isCommonJs = true; export default ${source};`;
        const [imports, , , hasModuleSyntax] = esm.parse(source);
        return hasModuleSyntax ? this.#rewrite(source, imports, file, url) : this.#wrap(source, file, url);
      } catch (error) {
        this.#faults.set(url, `${basename(file)} cannot be read as a module (${Object(error).message})`);
        return `throw new Error(${JSON.stringify(this.#faults.get(url))});`;
      }
    });
  }

  #rewrite(source: string, imports: readonly esm.Import[], file: string, url: string): string {
    const needs: string[] = [];
    this.#needs.set(url, needs);
    let text = source;
    for (const one of imports.toReversed()) {
      if (!one.specifier || (one.type === "dynamic" && one.glob)) continue;
      const target = this.#addImport(one.specifier, file);
      if (one.type !== "dynamic") needs.push(target);
      // JSON is served as a module, so the attribute that asks for JSON goes too.
      const spelled = one.type === "dynamic" ? `${JSON.stringify(target)})` : target + source[one.end];
      text = text.slice(0, one.start) + spelled + text.slice(one.importEnd);
    }
    return embedFolders(text, file, (folder) => this.addFolder(folder)).replace(
      NEIGHBOUR,
      (whole, _quote, name: string) => {
        const path = resolve(dirname(file), name);
        if (!isFile(path)) return whole;
        const type = extname(path) === ".wasm" ? "application/wasm" : "application/octet-stream";
        const target = this.#serve(`asset:${path}`, basename(path), () => ({
          type,
          bytes: readFileSync(path),
        }));
        return `new URL(${JSON.stringify(target)}, import.meta.url)`;
      },
    );
  }

  /** A CommonJS module as an ES module. What it requires is loaded first, and a failure waits for the call. */
  #wrap(source: string, file: string, url: string): string {
    const required = [...new Set(Array.from(source.matchAll(REQUIRE), (match) => match[2]))];
    const targets = required.map((specifier) => this.#addImport(specifier, file, true));
    const loaded = targets.filter((target) => !this.#faults.has(target));
    this.#needs.set(url, loaded);
    const entries = required.map((specifier, index) => {
      const fault = this.#faults.get(targets[index]);
      const value = `$${loaded.indexOf(targets[index])}`;
      const body = fault
        ? `throw new Error(${JSON.stringify(fault)})`
        : `return ${value}.isCommonJs ? ${value}.default : ${value}`;
      return `${JSON.stringify(specifier)}() { ${body}; }`;
    });
    const { exports, reexports } = commonJs.parse(source);
    const names = exports.filter((name) => name !== "default" && name !== "isCommonJs");
    return [
      ...loaded.map((target, index) => `import * as $${index} from "${target}";`),
      `const $module = { exports: {} }, $required = { ${entries.join(", ")} };`,
      `(function (module, exports, require) {\n${source}\n}).call($module.exports, $module, $module.exports, (name) => $required[name]());`,
      "export const isCommonJs = true; export default $module.exports;",
      ...names.map(
        (name, index) =>
          `const $e${index} = $module.exports[${JSON.stringify(name)}]; export { $e${index} as ${JSON.stringify(name)} };`,
      ),
      ...reexports
        .map((specifier) => targets[required.indexOf(specifier)])
        .filter((target) => loaded.includes(target))
        .map((target) => `export * from "${target}";`),
    ].join("\n");
  }
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

function manifestIn(folder: string): Manifest | undefined {
  const path = join(folder, "package.json");
  return isFile(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

function packageAround(file: string): { folder: string; manifest: Manifest } | undefined {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = manifestIn(folder);
    if (manifest?.name) return { folder, manifest };
  }
  return undefined;
}

function fileAt(path: string): string | undefined {
  return ["", ".js", ".json", ".node", "/index.js"].map((ending) => path + ending).find(isFile);
}

/** The file that a bundler for browsers would take, or false if the importer's package says that it needs none. */
function resolveForBrowser(
  specifier: string,
  importer: string,
  isRequired: boolean,
): string | false | undefined {
  const file = resolveFile(specifier, importer, isRequired);
  const owner = packageAround(file ?? importer);
  const swaps = owner?.manifest.browser;
  if (!owner || typeof swaps !== "object") return file;
  const isMeant = (key: string): boolean =>
    key.startsWith(".") ? file !== undefined && fileAt(join(owner.folder, key)) === file : key === specifier;
  const swap = Object.entries(swaps).find(([key]) => isMeant(key))?.[1];
  return typeof swap === "string"
    ? resolveFile(swap, join(owner.folder, "package.json"), isRequired)
    : (swap ?? file);
}

function resolveFile(specifier: string, importer: string, isRequired: boolean): string | undefined {
  if (/^\.\.?(?:\/|$)/.test(specifier)) return fileAt(resolve(dirname(importer), specifier));
  if (isBuiltin(specifier)) return undefined;
  const conditions = { browser: true, require: isRequired };
  const own = packageAround(importer);
  try {
    if (specifier.startsWith("#")) {
      const [target] = (own && resolveImports(own.manifest, specifier, conditions)) || [];
      return own && target ? resolveFile(target, join(own.folder, "package.json"), isRequired) : undefined;
    }
    const [, name, subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
    const candidates = (createRequire(importer).resolve.paths(name) ?? []).map((folder) =>
      join(folder, name),
    );
    const folder = own?.manifest.name === name ? own.folder : candidates.find((one) => existsSync(one));
    const manifest = folder && manifestIn(folder);
    if (!folder || !manifest) return undefined;
    const main =
      typeof manifest.browser === "string"
        ? manifest.browser
        : legacy(manifest, { fields: isRequired ? ["main"] : ["module", "main"] });
    const [target] = resolveExports(manifest, `.${subpath}`, conditions) || [subpath || main || "index.js"];
    return fileAt(join(folder, String(target)));
  } catch {
    // The package does not export that, at least not to browsers.
    return undefined;
  }
}
