import { DEFAULT_VERSION } from "../standard/versions.ts";
import type { Compressor } from "./compressor.ts";
import type { AnyClass } from "./converter.ts";
import type { Extension, ResolvedTagDefinition } from "./extension.ts";
import type { ConverterProxy } from "./proxies.ts";
import { claims, ExtensionProxy } from "./proxies.ts";
import type { Validator } from "./validator.ts";

/** A converter, and the position of its extension. */
interface Ranked {
  converter: ConverterProxy;
  rank: number;
}

interface Writers {
  byPrototype: Map<object, Ranked>;
  /** Those with a `canConvert`. */
  predicates: Ranked[];
  /** Those that are asked about a plain map or list: all but the built-ins. */
  forPlainData: Ranked[];
}

function setFirst<K, V>(map: Map<K, V>, key: K, value: V): void {
  if (!map.has(key)) map.set(key, value);
}

/** Look-ups over a set of extensions, for one version of the standard. In each, the first extension wins. */
export class ExtensionManager {
  readonly version: string;
  /**
   * The extensions in use: first those that support this version of the standard, then those with `readsAnyStandard`.
   */
  readonly extensions: readonly ExtensionProxy[];
  /** The validators of all extensions. */
  readonly validators: readonly Validator[];
  readonly #tags = new Map<string, { definition: ResolvedTagDefinition; extension: ExtensionProxy }>();
  readonly #byTag = new Map<string, ConverterProxy | undefined>();
  readonly #supported: readonly ExtensionProxy[];
  readonly #compressors: readonly Compressor[];
  #knownWriters: Writers | undefined;

  /** `extensions` are in order of precedence. */
  constructor(extensions: readonly (Extension | ExtensionProxy)[], version: string = DEFAULT_VERSION) {
    const proxies = extensions.map((one) => (one instanceof ExtensionProxy ? one : new ExtensionProxy(one)));
    const supported = proxies.filter((extension) => extension.supports(version));
    const readOnly = proxies.filter(
      (extension) => extension.readsAnyStandard && !extension.supports(version),
    );
    this.version = version;
    this.extensions = [...supported, ...readOnly];
    this.validators = [...new Set(this.extensions.flatMap((extension) => extension.validators))];
    this.#supported = supported;
    this.#compressors = this.extensions.flatMap((extension) => extension.compressors);
    for (const extension of this.extensions) {
      for (const definition of extension.tags)
        setFirst(this.#tags, definition.tagUri, { definition, extension });
    }
  }

  /** Only a write needs these. */
  #writers(): Writers {
    if (this.#knownWriters) return this.#knownWriters;
    const writers: Writers = { byPrototype: new Map(), predicates: [], forPlainData: [] };
    for (const [rank, extension] of this.#supported.entries()) {
      for (const converter of extension.converters.filter(({ writes }) => writes)) {
        for (const type of converter.types)
          setFirst(writers.byPrototype, type.prototype, { converter, rank });
        const isKnown = writers.predicates.some((known) => known.converter.delegate === converter.delegate);
        if (converter.delegate.canConvert && !isKnown) writers.predicates.push({ converter, rank });
      }
    }
    writers.forPlainData = writers.predicates.filter(({ converter }) => !converter.extension.isBuiltIn);
    this.#knownWriters = writers;
    return writers;
  }

  /** Every tag that an extension defines. */
  get tags(): string[] {
    return [...this.#tags.keys()];
  }

  getTagDefinition(tag: string): ResolvedTagDefinition | undefined {
    return this.#tags.get(tag)?.definition;
  }

  /** The extension whose definition of the tag applies. */
  getExtensionForTag(tag: string): ExtensionProxy | undefined {
    return this.#tags.get(tag)?.extension;
  }

  /** The definitions of the tags that are checked against this schema. */
  getTagDefinitionsForSchema(schemaUri: string): ResolvedTagDefinition[] {
    return [...this.#tags.values()]
      .map(({ definition }) => definition)
      .filter(({ schemaUris }) => schemaUris.includes(schemaUri));
  }

  getConverterForTag(tag: string): ConverterProxy | undefined {
    const known = this.#byTag.get(tag);
    if (known || this.#byTag.has(tag) || !this.#tags.has(tag)) return known;
    const listing = this.extensions.filter(({ tags }) => tags.some(({ tagUri }) => tagUri === tag));
    let found: ConverterProxy | undefined;
    for (const extension of listing) found ??= extension.converters.find(({ tags }) => tags.includes(tag));
    this.#byTag.set(tag, found);
    return found;
  }

  /** The converter for a class, or for the nearest of its base classes. */
  getConverterForType(type: AnyClass): ConverterProxy | undefined {
    return this.#inherited(type.prototype);
  }

  /** The converter that writes a value: by exact class or `canConvert`, and failing those by base class. */
  getConverterForValue(value: unknown): ConverterProxy | undefined {
    const prototype = Object.getPrototypeOf(Object(value));
    const { byPrototype, predicates, forPlainData } = this.#writers();
    const exact = byPrototype.get(prototype);
    const isPlain = prototype === Object.prototype || prototype === Array.prototype;
    const asked = isPlain ? forPlainData : predicates;
    for (let index = 0; index < asked.length; index++) {
      const { converter, rank } = asked[index];
      if (exact && exact.rank <= rank) break;
      if (claims(converter, value)) return converter;
    }
    if (exact || prototype === Object.prototype) return exact?.converter;
    return this.#inherited(prototype);
  }

  #inherited(prototype: object | null): ConverterProxy | undefined {
    if (prototype === null) return undefined;
    return (
      this.#writers().byPrototype.get(prototype)?.converter ??
      this.#inherited(Object.getPrototypeOf(prototype))
    );
  }

  getCompressor(label: string): Compressor | undefined {
    return this.#compressors.find((one) => one.label === label);
  }
}
