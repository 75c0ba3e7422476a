import { ExtensionError } from "../base/errors.ts";
import { DEFAULT_LIMITS } from "../base/limits.ts";
import type { PackageInfo } from "../base/packages.ts";
import type { Resource, ResourceMapping, Resources } from "../extension/extension.ts";
import { isPlainMap, type PlainMap } from "../tree/collections.ts";
import { decodeText } from "../yaml/decode.ts";
import { parseYaml } from "../yaml/parse.ts";

/** Resources, and the package that they come from. */
export interface ResourceProvider {
  readonly resources: Resources;
  readonly package?: PackageInfo;
}

export interface ResourceManagerOptions {
  /** Called for a URI that no provider has. It may load plugins, and return a manager that includes them. */
  onMissing?: (uri: string) => Promise<ResourceManager | undefined>;
}

/** A mapping, or a record of resources, that knows its package. */
export class ResourceMappingProxy implements ResourceMapping {
  /** What the provider gave. */
  readonly delegate: ResourceMapping | Readonly<Record<string, Resource>>;
  readonly package: PackageInfo | undefined;

  constructor(delegate: ResourceMappingProxy["delegate"], packageInfo?: PackageInfo) {
    if (typeof delegate !== "object" || delegate === null) {
      const owner = packageInfo ? ` of ${packageInfo.name}` : "";
      const reason = `the resources${owner} must be a mapping or an object keyed by URI, not a ${typeof delegate}`;
      throw new ExtensionError("bad-resources", reason);
    }
    this.delegate = delegate;
    this.package = packageInfo;
  }

  keys(): Iterable<string> | Promise<Iterable<string>> {
    return isMapping(this.delegate) ? this.delegate.keys() : Object.keys(this.delegate);
  }

  get(uri: string): Resource | undefined | Promise<Resource | undefined> {
    if (isMapping(this.delegate)) return this.delegate.get(uri);
    return Object.hasOwn(this.delegate, uri) ? this.delegate[uri] : undefined;
  }
}

/** Finds schemas and manifests by URI. The first provider that has a URI wins. */
export class ResourceManager implements ResourceMapping {
  readonly #providers: readonly ResourceProvider[];
  readonly #options: ResourceManagerOptions;
  #mappings: ResourceMappingProxy[] | undefined;

  constructor(providers: readonly ResourceProvider[], options: ResourceManagerOptions = {}) {
    this.#providers = providers;
    this.#options = options;
  }

  /** Every mapping, in priority order. One that several extensions share is listed once. */
  get mappings(): readonly ResourceMappingProxy[] {
    if (this.#mappings) return this.#mappings;
    const proxies = new Map<unknown, ResourceMappingProxy>();
    for (const provider of this.#providers) {
      for (const delegate of flatten(provider.resources)) {
        if (!proxies.has(delegate))
          proxies.set(delegate, new ResourceMappingProxy(delegate, provider.package));
      }
    }
    this.#mappings = [...proxies.values()];
    return this.#mappings;
  }

  /** A resource and the mapping that provides it. */
  async find(uri: string): Promise<{ resource: Resource; mapping: ResourceMappingProxy } | undefined> {
    const found = await findIn(this.mappings, uri);
    if (found) return found;
    const fuller = await this.#options.onMissing?.(uri);
    return fuller && findIn(fuller.mappings, uri);
  }

  async get(uri: string): Promise<Resource | undefined> {
    return (await this.find(uri))?.resource;
  }

  async has(uri: string): Promise<boolean> {
    return (await this.find(uri)) !== undefined;
  }

  /** Every URI that the providers list, once each. */
  async keys(): Promise<string[]> {
    const lists = await Promise.all(this.mappings.map((mapping) => mapping.keys()));
    return [...new Set(lists.flatMap((list) => [...list]))];
  }
}

async function findIn(
  mappings: readonly ResourceMappingProxy[],
  uri: string,
): ReturnType<ResourceManager["find"]> {
  for (const mapping of mappings) {
    const resource = await mapping.get(uri);
    if (resource !== undefined && resource !== null) return { resource, mapping };
  }
  return undefined;
}

function flatten(resources: Resources): ResourceMappingProxy["delegate"][] {
  return Array.isArray(resources)
    ? resources.flatMap(flatten)
    : [resources as ResourceMappingProxy["delegate"]];
}

function isMapping(value: object): value is ResourceMapping {
  return typeof (value as ResourceMapping).get === "function";
}

const MAX_CACHED = 2000;

/** By text, because each new list of extensions brings the same resources again. */
const parsed = new Map<string, PlainMap>();

/** A schema or manifest as a map, which the caller must not change. `name` is for errors. */
export async function parseResource(resource: Resource, name: string): Promise<PlainMap> {
  if (isPlainMap(resource)) return resource;
  const text = resource instanceof Uint8Array ? decodeText(resource, { file: name }) : resource;
  if (typeof text !== "string") throw notAMap(name);
  const root = parsed.get(text) ?? (await parseText(text.replace(/^\ufeff/, ""), name));
  if (!isPlainMap(root)) throw notAMap(name);
  if (parsed.size >= MAX_CACHED) parsed.clear();
  parsed.set(text, root);
  return root;
}

async function parseText(text: string, file: string): Promise<unknown> {
  // YAML 1.1 is not quite a superset of JSON: it reads `1e3` as a string.
  if (/^\s*\{/.test(text)) {
    try {
      return JSON.parse(text);
    } catch {
      // YAML in flow style, or else the YAML parser will name the line at fault.
    }
  }
  return (await parseYaml(text, { limits: DEFAULT_LIMITS, file })).root;
}

function notAMap(file: string): ExtensionError {
  return new ExtensionError("bad-resource", "a schema or manifest must be a map with string keys", { file });
}
