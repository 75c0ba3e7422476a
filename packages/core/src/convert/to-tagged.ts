/// <reference lib="es2024.string" />
import { ConversionError } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import type { Trail } from "../base/path.ts";
import type { BlockReference } from "../extension/converter.ts";
import type { ConverterProxy, ExtensionProxy } from "../extension/proxies.ts";
import { hasAccess } from "../tree/access.ts";
import {
  type Collection,
  emptyLike,
  getChild,
  isCollection,
  isPlainMap,
  isSubclassed,
  keysOf,
  ownChild,
  setChild,
} from "../tree/collections.ts";
import { getNotes, setNotes } from "../tree/notes.ts";
import { relativeUrl } from "../tree/pointer.ts";
import { fitsLiteral, isBinary, isFloatBox, keepSpelling, looksLikeInteger } from "../tree/scalars.ts";
import type { TaggedDocument } from "../tree/tags.ts";
import { isTaggedString, TaggedString } from "../tree/tags.ts";
import { isBlockReference } from "../write/block-plan.ts";
import { learnIfConstant } from "./constants.ts";
import { type Conversion, isPromise, NodeContext } from "./context.ts";
import { OpaqueNodes } from "./opaque-nodes.ts";
import { type OriginNotes, originOf, type SourceFile } from "./origin.ts";
import { faultInDate, faultInKey, faultInString, lostByWriting, typeName, whyUnclaimed } from "./writable.ts";

/** A tagged tree, and what else the file that holds it will need. */
export interface TaggedTree extends TaggedDocument {
  /** The extensions whose converters or tags it uses. */
  used: Set<ExtensionProxy>;
  /** Where block numbers go, once they are known. */
  blockSlots: [parent: Collection, key: unknown, reference: BlockReference][];
  opaque: OpaqueNodes;
}

/** A value that waits to be converted and put under `trail.key` in `parent`. */
interface Pending {
  value: unknown;
  parent: Collection;
  key: unknown;
  trail: Trail;
  depth: number;
  /** The node that stood here in the file, inside a converted object. It knows which numbers were floats. */
  shadow: unknown;
  /** The values that deferred to this one. */
  deferrers?: unknown[];
}

/**
 * Runs the converters over a tree, parents first, and builds a tagged tree that shares no collection with it.
 * `original` is the root that `tree` stands in for, to which a cycle may lead.
 */
export async function toTagged(
  tree: unknown,
  original: unknown,
  conversion: Conversion,
): Promise<TaggedTree> {
  const holder: unknown[] = [null];
  const writer = new TreeTagger(conversion, originOf(Object(original))?.home);
  const { stack, result } = writer;
  stack.push({
    value: tree,
    parent: holder,
    key: 0,
    trail: undefined,
    depth: 0,
    shadow: undefined,
    deferrers: [original],
  });
  // Apart from the waiting, because the engine is slow to speed up a loop in an async function.
  const placeUntilAsync = (): PromiseLike<void> | undefined => {
    let running: PromiseLike<void> | undefined;
    while (stack.length > 0 && !running) running = writer.place(stack.pop() as Pending);
    return running;
  };
  while (stack.length > 0) await conversion.active.inScope(placeUntilAsync);
  result.root = holder[0];
  return result;
}

class TreeTagger {
  readonly stack: Pending[] = [];
  readonly result: TaggedTree;
  readonly #conversion: Conversion;
  /** The file that the root was read from. */
  readonly #home: SourceFile | undefined;
  /** The node made for each object, so that one met again becomes an alias. */
  readonly #nodes = new Map<unknown, object>();

  constructor(conversion: Conversion, home: SourceFile | undefined) {
    this.#conversion = conversion;
    this.#home = home;
    const opaque = new OpaqueNodes(conversion);
    this.result = { root: null, tags: new Set(), shared: new Set(), used: new Set(), blockSlots: [], opaque };
  }

  /** Puts the node for one value in its parent. There is a promise only if something is asynchronous. */
  place(at: Pending): PromiseLike<void> | undefined {
    const { value } = at;
    if (this.#placeScalar(value, at.parent, at.key, at.trail)) return undefined;
    if (typeof value !== "object" && typeof value !== "bigint") throw this.#unclaimed(at);
    const known = this.#nodes.get(value);
    if (known) {
      this.result.shared.add(known);
      this.#put(at, known);
      return undefined;
    }
    if (isBlockReference(value)) {
      this.result.blockSlots.push([at.parent, at.key, value]);
      return undefined;
    }
    let origin = typeof value === "object" ? originOf(value as object) : undefined;
    if (origin?.node && origin.home !== this.#home && !hasAccess(value as object)) {
      // A constant, such as a member of an enumeration, must not bring the tag of some other file with it.
      if (origin.isConstant === undefined && !this.#hasDefaultTag(value, origin))
        return learnIfConstant(value, origin).then(() => void this.stack.push(at));
      if (origin.isConstant) origin = (this.#home && origin.byFile?.get(this.#home)) ?? { node: origin.node };
    }
    const converter = this.#choose(value, origin, at.trail);
    const keptTag = converter && converter === this.#readerOf(origin) ? origin?.tag : undefined;
    const { active } = this.#conversion;
    if (active.hasLazyPlugins && !keptTag && !isBuiltIn(value) && active.mayImprove(converter, value)) {
      return active.require({ everything: true }).then(() => void this.stack.push(at));
    }
    if (converter) return this.#convert(at, converter, keptTag, origin?.node);
    this.#placeBuiltIn(at, origin);
    return undefined;
  }

  /** Places a value that needs no converter and no identity, and says whether it was one. */
  #placeScalar(value: unknown, parent: Collection, key: unknown, trail: Trail): boolean {
    if (typeof value === "string") {
      this.#check(faultInString(value), trail);
    } else if (typeof value === "object" && value !== null) {
      if (!isFloatBox(value)) return false;
      if (looksLikeInteger(+value)) keepSpelling(parent, key, +value);
      setChild(parent, key, +value);
      return true;
    } else if (!isPlainScalar(value)) {
      return false;
    }
    setChild(parent, key, value);
    return true;
  }

  /** The converter for a value. That of the tag which it was read from comes first. */
  #choose(value: unknown, origin: OriginNotes | undefined, trail: Trail): ConverterProxy | undefined {
    if (isBinary(value) || (!origin?.node && (origin?.tag !== undefined || isTaggedString(value))))
      return undefined;
    try {
      const converter = this.#conversion.active.manager.getConverterForValue(value);
      const reader = this.#readerOf(origin);
      return reader && (!converter || reader === converter || reader.canConvert(value)) ? reader : converter;
    } catch (error) {
      throw this.#context(trail).failure(error, "a converter's canConvert failed");
    }
  }

  #hasDefaultTag(value: unknown, { tag }: OriginNotes): boolean {
    return this.#choose(value, undefined, undefined)?.tags[0] === tag;
  }

  /** The converter that read a value, if its tag suits the standard being written. */
  #readerOf(origin: OriginNotes | undefined): ConverterProxy | undefined {
    if (origin?.tag === undefined) return undefined;
    const { active, version } = this.#conversion;
    const reader = active.manager.getConverterForTag(origin.tag);
    return origin.home?.version === version || reader?.extension.supports(version) ? reader : undefined;
  }

  #convert(
    at: Pending,
    converter: ConverterProxy,
    keptTag?: string,
    shadow?: object,
  ): PromiseLike<void> | undefined {
    const ctx = this.#context(at.trail);
    const fail = (error: unknown): unknown =>
      ctx.failure(error, `the converter for ${typeName(at.value)} failed`);
    try {
      const tag = converter.selectTag(at.value, ctx, keptTag);
      const node = converter.delegate.toTree(at.value, tag ?? "", ctx);
      const finish = (made: unknown): void => {
        if (tag === undefined) this.#defer(at, made);
        else this.#placeTagged(at, made, tag, shadow);
        this.result.used.add(converter.extension);
      };
      if (isPromise(node)) return Promise.resolve(node).then(finish, (error) => Promise.reject(fail(error)));
      finish(node);
      return undefined;
    } catch (error) {
      throw fail(error);
    }
  }

  #defer(at: Pending, value: unknown): void {
    const deferrers = [...(at.deferrers ?? []), at.value];
    if (deferrers.includes(value) || deferrers.length > this.#conversion.settings.limits.maxDepth) {
      throw this.#refusal(
        `a value of type ${typeName(deferrers[0])}: its converters defer in a loop`,
        at.trail,
      );
    }
    this.stack.push({ ...at, value, deferrers });
  }

  #placeTagged(at: Pending, made: unknown, tag: string, shadow: unknown): void {
    this.result.tags.add(tag);
    if (typeof made === "string" || isTaggedString(made)) {
      this.#check(faultInString(String(made)), at.trail);
      this.#put(at, new TaggedString(tag, String(made)));
    } else if (isCollection(made)) {
      this.#copy(at, made, tag, shadow, true);
    } else {
      const reason = `toTree gave ${typeName(made)} for ${tag}, but a tagged node is a map, a list or a string`;
      throw new ConversionError("bad-tagged-node", reason);
    }
  }

  #placeBuiltIn(at: Pending, origin: OriginNotes | undefined): void {
    const { value, trail } = at;
    // An object whose converter is gone must not pass for the node that it was made from.
    if (origin?.node) throw this.#unclaimed(at);
    const tag = isTaggedString(value) ? value.tag : origin?.tag;
    if (tag !== undefined) {
      this.result.tags.add(tag);
      this.#check(this.result.opaque.add(value as object, tag), trail);
    }
    const loss = isPlainMap(value) ? undefined : lostByWriting(value as object);
    if (loss) this.#context(trail).warn("fields-not-written", loss);
    if (isCollection(value)) {
      const copy = this.#copy(at, value, tag, at.shadow, false);
      if (tag === undefined) return;
      for (const [key, block] of this.result.opaque.carryOutsideBlocks(value, tag)) {
        this.result.blockSlots.push([copy, key, block]);
      }
    } else {
      if (value instanceof Set) for (const member of value) this.#check(faultInKey(member, true), trail);
      else if (value instanceof Date) this.#check(faultInDate(value), trail);
      else if (isTaggedString(value)) this.#check(faultInString(value.value), trail);
      else if (!isBinary(value)) throw this.#unclaimed(at);
      this.#put(at, value as object);
    }
  }

  /** Places a copy of a collection, with its scalars. Its other children go on the stack. */
  #copy(
    at: Pending,
    source: Collection,
    tag: string | undefined,
    shadow: unknown,
    converted: boolean,
  ): Collection {
    const depth = at.depth + 1;
    const { limits } = this.#conversion.settings;
    if (depth > limits.maxDepth) checkLimit(limits, "maxDepth", depth, "the nesting of the tree");
    const notes: OriginNotes | undefined = getNotes(source);
    const flat =
      notes === undefined && tag === undefined && !hasSpellings(shadow) ? flatCopy(source) : undefined;
    if (flat) {
      this.#put(at, flat);
      return flat;
    }
    const past: OriginNotes | undefined = isCollection(shadow) ? (getNotes(shadow) ?? {}) : undefined;
    const copy = emptyLike(source);
    if (notes || tag !== undefined) setNotes(copy, { tag, kind: notes?.kind, keyOrder: notes?.keyOrder });
    this.#put(at, copy);
    const isList = Array.isArray(source);
    const firstChild = this.stack.length;
    const keys = isList ? source : keysOf(source);
    for (let index = 0; index < keys.length; index++) {
      const key = isList ? index : keys[index];
      let value = isList ? source[index] : ownChild(source, key);
      if (value === undefined && converted && !isList) continue;
      if (!isList) this.#check(faultInKey(key, notes?.looseKeys ?? false), at.trail);
      const standIn = notes?.standIns?.get(key) ?? past?.standIns?.get(key);
      if (standIn && standIn.value === value && this.result.opaque.suits(standIn.node)) {
        value = standIn.node;
      } else if (
        isNumeric(value) &&
        (notes?.spelled?.get(key) === value || past?.spelled?.get(key) === value) &&
        !Object.is(value, -0)
      ) {
        keepSpelling(copy, key, value);
        setChild(copy, key, value);
        continue;
      }
      if (isWritableScalar(value)) {
        setChild(copy, key, value);
        continue;
      }
      const trail = { parent: at.trail, key };
      if (this.#placeScalar(value, copy, key, trail)) continue;
      setChild(copy, key, null);
      this.stack.push({
        value,
        parent: copy,
        key,
        trail,
        depth,
        shadow: past && getChild(shadow as Collection, key),
      });
    }
    reverseFrom(this.stack, firstChild);
    const { url } = this.#conversion;
    if (notes?.relocates && url) setChild(copy, "$ref", relativeUrl(String(getChild(source, "$ref")), url));
    return copy;
  }

  #put({ value, deferrers, parent, key }: Pending, node: object): void {
    if (typeof value === "object") this.#nodes.set(value, node);
    if (deferrers) for (const deferrer of deferrers) this.#nodes.set(deferrer, node);
    setChild(parent, key, node);
  }

  #context(trail: Trail): NodeContext {
    return new NodeContext(this.#conversion, trail);
  }

  #check(fault: string | undefined, trail: Trail): void {
    if (fault) throw this.#refusal(fault, trail);
  }

  #refusal(what: string, trail: Trail): ConversionError {
    return new ConversionError("unwritable-value", `cannot write ${what}`, this.#context(trail).place);
  }

  #unclaimed({ value, trail }: Pending): ConversionError {
    return this.#refusal(whyUnclaimed(value, this.#conversion.active.manager), trail);
  }
}

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

function isPlainScalar(value: unknown): boolean {
  if (typeof value === "bigint") return fitsLiteral(value);
  return value === null || typeof value === "number" || typeof value === "boolean";
}

function isWritableScalar(value: unknown): boolean {
  const type = typeof value;
  return (
    type === "number" ||
    type === "boolean" ||
    value === null ||
    (type === "string" && (value as string).isWellFormed())
  );
}

function hasSpellings(shadow: unknown): boolean {
  return typeof shadow === "object" && shadow !== null && getNotes(shadow) !== undefined;
}

/** A copy of a map or list that holds only scalars that need nothing done to them, as most do. */
function flatCopy(source: Collection): Collection | undefined {
  if (Array.isArray(source)) {
    for (let index = 0; index < source.length; index++)
      if (!isWritableScalar(source[index])) return undefined;
    return source.constructor === Array ? source.slice() : undefined;
  }
  if (source instanceof Map) return undefined;
  for (const key in source) if (!isWritableScalar(source[key]) || !key.isWellFormed()) return undefined;
  return { ...source };
}

function isBuiltIn(value: unknown): boolean {
  if (isCollection(value) || value instanceof Date || value instanceof Set) return !isSubclassed(value);
  return isTaggedString(value) || isBinary(value);
}

function reverseFrom(items: unknown[], start: number): void {
  for (let low = start, high = items.length - 1; low < high; low++, high--) {
    const item = items[low];
    items[low] = items[high];
    items[high] = item;
  }
}
