import { createRequire } from "node:module";
import { relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  type CommonOptions,
  Complex,
  type ConverterProxy,
  isTaggedString,
  listPlugins,
  type PluginInfo,
} from "@asdf-ts/core";
import { FitsFile } from "@asdf-ts/ext-fits";
import { type Datatype, ExternalArrayReference, NDArray } from "@asdf-ts/ext-ndarray";
import { Column, Table } from "@asdf-ts/ext-table";
import { Quantity, Time, TimeDelta, Unit } from "@asdf-ts/ext-units";
import { type Imported, type Type, text, union } from "./model.ts";
import { literal } from "./print.ts";

type Own = [name: string, home: string, is: (value: unknown) => boolean, uris?: RegExp];

/** Our classes, each with the ends of the tags and schema URIs that are read as it. */
const OWN: Own[] = [
  ["NDArray", "ext-ndarray", NDArray.is, /(asdf\/core\/ndarray|zarr\/tags\/zarr)$/],
  ["ExternalArrayReference", "ext-ndarray", ExternalArrayReference.is, /asdf\/core\/externalarray$/],
  ["Complex", "core", Complex.is, /asdf\/core\/complex$/],
  ["TaggedString", "core", isTaggedString],
  ["Unit", "ext-units", Unit.is, /(asdf\/unit\/(def)?unit|astropy\/units\/(mag)?unit)$/],
  ["Quantity", "ext-units", Quantity.is, /asdf\/unit\/quantity$/],
  ["Time", "ext-units", Time.is, /asdf\/time\/time$/],
  ["TimeDelta", "ext-units", TimeDelta.is, /astropy\/time\/timedelta$/],
  ["Table", "ext-table", Table.is, /(asdf\/(core|table)|astropy\/table)\/table$/],
  ["Column", "ext-table", Column.is, /asdf\/(core|table)\/column$/],
  ["FitsFile", "ext-fits", FitsFile.is, /(asdf|astropy)\/fits\/fits$/],
];

/** Says under which name, and from which module, a class can be imported. */
export class Classes {
  readonly #isBundle: boolean;
  readonly #ofPlugins: Map<unknown, Imported>;

  private constructor(isBundle: boolean, ofPlugins: Map<unknown, Imported>) {
    this.#isBundle = isBundle;
    this.#ofPlugins = ofPlugins;
  }

  /** `folder` is where the declarations will lie. */
  static async find(options: CommonOptions, folder: string): Promise<Classes> {
    const plugins = await listPlugins(options);
    const strangers = plugins.filter((plugin) => !/^(asdf-ts$|@asdf-ts\/)/.test(plugin.package.name));
    const exports = await Promise.all(strangers.map((plugin) => exportsOf(plugin, folder)));
    const isBundle = plugins.some((plugin) => plugin.package.name === "asdf-ts");
    return new Classes(isBundle, new Map(exports.flat()));
  }

  /** Undefined for a value of no class that can be imported. */
  ofValue(value: object): Imported | undefined {
    const own = OWN.find(([, , is]) => is(value));
    const found = this.#ofPlugins.get(value.constructor);
    if (found || !own) return found;
    if (NDArray.is(value)) return this.array(value.datatype);
    if (!Quantity.is(value)) return this.#own(own);
    const argument = NDArray.is(value.value) ? this.array(value.value.datatype) : text("number");
    return { ...this.#own(own), argument };
  }

  /** What one of our own converters gives for a tag, a pattern of tags or the URI of a tag's schema. */
  ofUri(uri: string): Type | undefined {
    const stem = uri.replace(/-[\d*][^/]*$/, "");
    if (/asdf\/core\/integer$/.test(stem)) return union([text("number"), text("bigint")]);
    const own = OWN.find(([, , , uris]) => uris?.test(stem));
    return own && this.#own(own);
  }

  /** What a plugin's converter gives. It is `unknown` unless it names classes that can be imported. */
  ofConverter({ types }: ConverterProxy): Type {
    return union(types.map((type) => this.#ofPlugins.get(type) ?? globalClass(type)));
  }

  array(datatype: Datatype | undefined): Imported {
    const array = this.#own(OWN[0]);
    if (datatype === undefined) return array;
    if (typeof datatype === "string") return { ...array, argument: text(literal(datatype)) };
    const kind = typeof datatype[0] === "string" ? "StringDatatype" : "Field";
    const part = { ...array, exported: kind };
    return { ...array, argument: kind === "Field" ? { kind: "list", item: part } : part };
  }

  #own([exported, home]: Own): Imported {
    return { kind: "import", exported, from: this.#isBundle ? "asdf-ts" : `@asdf-ts/${home}` };
  }
}

/** Such as URL or Date. Any other class is `unknown`. */
export function globalClass(type: { name: string } | undefined): Type {
  const isGlobal =
    type && Reflect.get(globalThis, type.name) === type && !/^(Map|Set|Array)$/.test(type.name);
  return text(isGlobal ? type.name : "unknown");
}

/** The classes that a plugin's package exports: from its main module, or failing that from the plugin's. */
async function exportsOf(plugin: PluginInfo, folder: string): Promise<[unknown, Imported][]> {
  if (!plugin.module || plugin.failure !== undefined) return [];
  const main = mainModuleOf(plugin.package.name, plugin.module);
  const path = `./${relative(folder, fileURLToPath(plugin.module)).replaceAll(sep, "/")}`;
  const isInstalled = main !== undefined || plugin.module.includes("/node_modules/");
  const from = isInstalled ? plugin.package.name : path.replace(/^\.\/(?=\.\.\/)/, "");
  const module = await import(/* @vite-ignore */ main ?? plugin.module).catch(() => ({}));
  return Object.entries(module)
    .filter(([name, value]) => typeof value === "function" && name !== "default" && /^[\w$]+$/.test(name))
    .map(([exported, value]) => [value, { kind: "import", exported, from }]);
}

function mainModuleOf(name: string, module: string): string | undefined {
  try {
    return pathToFileURL(createRequire(module).resolve(name)).href;
  } catch {
    return undefined;
  }
}
