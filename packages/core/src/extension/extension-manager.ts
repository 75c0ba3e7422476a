import { DEFAULT_VERSION } from "../standard/versions.ts";
import type { Compressor } from "./compressor.ts";
import type { Class } from "./converter.ts";
import type { Extension, ResolvedTagDefinition } from "./extension.ts";
import type { ConverterProxy } from "./proxies.ts";
import { claims, ExtensionProxy } from "./proxies.ts";
import type { Validator } from "./validator.ts";

/** A converter, and the position of its extension. */
interface Ranked {
  converter: ConverterProxy;
  rank: number;
}

function setFirst<K, V>(map: Map<K, V>, key: K, value: V): void {
  if (!map.has(key)) map.set(key, value);
}

/** Look-ups over a set of extensions, for one version of the standard. In each, the first extension wins. */
export class ExtensionManager {
  readonly version: string;
  /** The extensions that are switched on: those that support the version, then those that only read. */
  readonly extensions: readonly ExtensionProxy[];
  /** The validators of all extensions. */
  readonly validators: readonly Validator[];
  readonly #tags = new Map<string, { definition: ResolvedTagDefinition; extension: ExtensionProxy }>();
  readonly #byTag = new Map<string, ConverterProxy>();
  readonly #byPrototype = new Map<object, Ranked>();
  readonly #predicates: Ranked[] = [];
  readonly #byLabel = new Map<string, Compressor>();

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
    for (const extension of this.extensions) this.#indexForReading(extension);
    for (const [rank, extension] of supported.entries()) this.#indexForWriting(extension, rank);
  }

  #indexForReading(extension: ExtensionProxy): void {
    for (const definition of extension.tags)
      setFirst(this.#tags, definition.tagUri, { definition, extension });
    for (const compressor of extension.compressors) setFirst(this.#byLabel, compressor.label, compressor);
    for (const converter of extension.converters) {
      for (const tag of converter.tags) setFirst(this.#byTag, tag, converter);
    }
  }

  #indexForWriting(extension: ExtensionProxy, rank: number): void {
    for (const converter of extension.converters.filter(({ writes }) => writes)) {
      for (const type of converter.types) setFirst(this.#byPrototype, type.prototype, { converter, rank });
      const isKnown = this.#predicates.some((known) => known.converter.delegate === converter.delegate);
      if (converter.delegate.canConvert && !isKnown) this.#predicates.push({ converter, rank });
    }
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
    return this.#byTag.get(tag);
  }

  /** The converter for a class, or for the nearest of its base classes. */
  getConverterForType(type: Class): ConverterProxy | undefined {
    return this.#inherited(type.prototype);
  }

  /** The converter that writes a value: by exact class or `canConvert`, and failing those by base class. */
  getConverterForValue(value: unknown): ConverterProxy | undefined {
    const prototype = Object.getPrototypeOf(Object(value));
    const exact = this.#byPrototype.get(prototype);
    for (const { converter, rank } of this.#predicates) {
      if (exact && exact.rank <= rank) break;
      if (claims(converter, value)) return converter;
    }
    return exact?.converter ?? this.#inherited(prototype);
  }

  #inherited(prototype: object | null): ConverterProxy | undefined {
    if (prototype === null) return undefined;
    return this.#byPrototype.get(prototype)?.converter ?? this.#inherited(Object.getPrototypeOf(prototype));
  }

  getCompressor(label: string): Compressor | undefined {
    return this.#byLabel.get(label);
  }
}
