import { checkLimit, type Limits } from "../../base/limits.ts";
import { type AsdfWarning, createWarning } from "../../base/warnings.ts";
import { fitsLiteral, looksLikeInteger } from "../../tree/scalars.ts";
import type { TaggedDocument } from "../../tree/tags.ts";
import { TaggedString, tagObject } from "../../tree/tags.ts";
import { floatType, parseDecimal } from "../scalars/numbers.ts";
import { implicitType, taggedType, yamlTypeName } from "../scalars/resolve.ts";
import type { ScalarType } from "../scalars/scalar-types.ts";
import { strType } from "../scalars/scalar-types.ts";
import { excerpt, type YamlSource } from "../text/source.ts";
import {
  type ListBuilder,
  MERGE_KEY,
  OmapBuilder,
  PairsBuilder,
  SequenceBuilder,
  Spelled,
  unwrap,
} from "./list-builders.ts";
import { type MapBuilder, MappingBuilder, SetBuilder } from "./map-builders.ts";

/** A merged entry costs about as much time and memory as this many items of a list. */
const NODES_IN_ENTRY = 5;

/** What stands before a node in the file. The tag is a full URI, or `!`. */
export interface Properties {
  tag: string | undefined;
  anchor: string | undefined;
}

export interface BuildOptions {
  limits: Limits;
  /** Warns of keys other than strings, integers and booleans. */
  strictKeys?: boolean;
  /** Records where each child starts, in `offsets`. */
  locate?: boolean;
}

/**
 * Gives YAML nodes their meaning. A reader only finds the nodes and passes them on in order, each with its
 * offset (`at`), so the two readers cannot disagree about types, tags, aliases, merges or limits.
 */
export class TreeBuilder {
  readonly source: YamlSource;
  readonly options: BuildOptions;
  readonly tags = new Set<string>();
  readonly shared = new Set<object>();
  readonly plain = new Set<object>();
  /** The first warning of each kind. They are held back, since the text may be read again. */
  readonly warnings = new Map<string, AsdfWarning>();
  readonly offsets: Map<unknown, Map<unknown, number>> | undefined;
  /** The offsets of maps that were aliased from within before a key showed that they must be Maps. */
  readonly lateMaps: Set<number>;
  root: unknown = null;
  rootOffset = 0;
  readonly #anchors = new Map<string, unknown>();
  /** The anchored collections, and whether each has been read to its end. */
  readonly #finished = new Map<unknown, boolean>();
  /** The tags and aliases met so far. */
  marks = 0;
  #depth = 0;
  #merged = 0;
  #repeatedText = 0;

  constructor(source: YamlSource, options: BuildOptions, lateMaps = new Set<number>()) {
    this.source = source;
    this.options = options;
    this.offsets = options.locate ? new Map() : undefined;
    this.lateMaps = lateMaps;
  }

  get document(): TaggedDocument {
    return { root: this.root, tags: this.tags, shared: this.shared, plain: this.plain };
  }

  setRoot(root: unknown, at: number): void {
    this.root = unwrap(root);
    this.rootOffset = at;
  }

  scalar(text: string, plain: boolean, properties: Properties | undefined, at: number): unknown {
    if (properties === undefined) return plain ? this.#implicitScalar(text, at) : text;
    const { tag, anchor } = properties;
    this.marks++;
    const value =
      tag === undefined ? this.scalar(text, plain, undefined, at) : this.#taggedScalar(text, tag, at);
    if (anchor !== undefined) this.#anchors.set(anchor, value);
    return value;
  }

  /** A list of integers, spelled as JSON spells it. Undefined if it needs the general way, for a limit or its offsets. */
  flatList(text: string): unknown[] | undefined {
    return this.offsets === undefined && this.#depth < this.options.limits.maxDepth
      ? JSON.parse(text)
      : undefined;
  }

  alias(name: string, at: number): unknown {
    const node = this.#anchors.get(name);
    if (node === undefined)
      this.fail("undefined-alias", `the alias ${excerpt(`*${name}`)} has no anchor before it`, at);
    this.share(node, at);
    this.marks++;
    return node;
  }

  openMap(properties: Properties | undefined, at: number): MapBuilder {
    const type = this.#enter(properties, at);
    if (type === "set") return new SetBuilder(this, properties);
    // Python tags each one-pair item of an !!omap as !!omap too.
    if (type === undefined || type === "map" || type === "omap")
      return new MappingBuilder(this, properties, at);
    return this.fail("yaml-wrong-type", `a map cannot be a !!${type}`, at);
  }

  openList(properties: Properties | undefined, at: number): ListBuilder {
    const type = this.#enter(properties, at);
    if (type === undefined || type === "seq") return new SequenceBuilder(this, properties);
    if (type === "omap") return new OmapBuilder(this, properties);
    if (type === "pairs") return new PairsBuilder(this, properties);
    return this.fail("yaml-wrong-type", `a list cannot be a !!${type}`, at);
  }

  /** Anchors a collection before its children are read, so that they can refer to it. */
  begin<T extends object>(node: T, properties: Properties | undefined): T {
    if (properties?.anchor !== undefined) {
      this.#anchors.set(properties.anchor, node);
      this.#finished.set(node, false);
    }
    return node;
  }

  /** Puts a Map in the place of an unfinished plain object. */
  replace(node: object, map: object, properties: Properties | undefined, at: number): void {
    const offsets = this.offsets?.get(node);
    if (offsets) this.offsets?.set(map, offsets);
    if (properties?.anchor === undefined) return;
    if (this.shared.has(node)) this.lateMaps.add(at);
    if (this.#anchors.get(properties.anchor) === node) this.begin(map, properties);
  }

  end<T extends object>(node: T, properties: Properties | undefined): T {
    this.#depth--;
    if (properties === undefined) return node;
    const { tag, anchor } = properties;
    this.marks++;
    if (anchor !== undefined) this.#finished.set(node, true);
    if (tag === undefined || tag === "!" || this.#typeName(tag) !== undefined) return node;
    return tagObject(tag, node);
  }

  isUnfinished(node: unknown): boolean {
    return this.#finished.get(node) === false;
  }

  isAnchored(node: unknown): boolean {
    return this.#finished.has(node);
  }

  share(node: unknown, at: number): void {
    // Text has no identity, so a rewrite spells it out each time.
    if (typeof node === "string") {
      this.#repeatedText += node.length;
      this.limit("maxTreeBytes", this.#repeatedText, "the text that aliases repeat", at);
    }
    if (typeof node === "object" && node !== null && !(node instanceof Spelled)) this.shared.add(node);
  }

  countMerged(entries: number, at: number): void {
    this.#merged += NODES_IN_ENTRY * entries;
    this.limit("maxAliasExpansion", this.#merged, "what merge keys copy", at);
  }

  locate(parent: object, key: unknown, at: number): void {
    if (!this.offsets) return;
    this.offsets.set(parent, (this.offsets.get(parent) ?? new Map()).set(key, at));
  }

  limit(name: keyof Limits, amount: number, what: string, at: number): void {
    const { limits } = this.options;
    // Finding a line is slow, so it waits until the limit is known to be passed.
    if (amount > limits[name]) checkLimit(limits, name, amount, what, this.source.placeOf(at));
  }

  warn(code: string, reason: string, at: number): void {
    if (!this.warnings.has(code))
      this.warnings.set(code, createWarning(code, reason, this.source.placeOf(at)));
  }

  fail(code: string, reason: string, at: number): never {
    throw this.source.error(code, reason, at);
  }

  /** Goes one level down, and gives the YAML type that the collection's tag names, if any. */
  #enter(properties: Properties | undefined, at: number): string | undefined {
    if (++this.#depth > this.options.limits.maxDepth)
      this.limit("maxDepth", this.#depth, "the nesting of the tree", at);
    const tag = properties?.tag;
    return tag === undefined || tag === "!" ? undefined : this.#typeName(tag);
  }

  /** The YAML type that a tag names. Any other tag is recorded as a custom one. */
  #typeName(tag: string): string | undefined {
    if (this.tags.has(tag)) return undefined;
    const name = yamlTypeName(tag);
    if (name === undefined) this.tags.add(tag);
    return name;
  }

  #implicitScalar(text: string, at: number): unknown {
    const number = parseDecimal(text);
    if (number !== undefined)
      return looksLikeInteger(number) && text.includes(".") ? new Spelled(number) : number;
    const type = implicitType(text);
    if (type !== strType) return this.#typedScalar(text, type, at);
    return text === "<<" ? MERGE_KEY : text;
  }

  #taggedScalar(text: string, tag: string, at: number): unknown {
    // PyYAML resolves `! '12'` as if it had neither tag nor quotes, and libyaml writes timestamps so.
    if (tag === "!") return this.#implicitScalar(text, at);
    const name = this.#typeName(tag);
    if (name === undefined) return new TaggedString(tag, text);
    if (name === "merge") return MERGE_KEY;
    const type = taggedType(tag) ?? this.fail("yaml-wrong-type", `a scalar cannot be a !!${name}`, at);
    return this.#typedScalar(text, type, at);
  }

  #typedScalar(text: string, type: ScalarType, at: number): unknown {
    const value = type.parse(text);
    if (value === undefined) {
      const reason = `${excerpt(text)} is not a valid YAML ${type.name}; to keep it as text, write it in quotes with no tag`;
      this.fail(`bad-${type.name}`, reason, at);
    }
    if (type === floatType && looksLikeInteger(value as number)) return new Spelled(value as number);
    if (typeof value !== "bigint" || fitsLiteral(value)) return value;
    this.warn(
      "large-integer-literal",
      `the integer ${excerpt(text)} is beyond the 64 bits that ASDF allows a literal`,
      at,
    );
    return new Spelled(value);
  }
}
