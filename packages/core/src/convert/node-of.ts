// How tools see a converted object: as the node that its converter writes.
import type { BlockContent } from "../extension/block.ts";
import type { BlockReference } from "../extension/converter.ts";
import type { ConverterProxy } from "../extension/proxies.ts";
import { hasAccess } from "../tree/access.ts";
import { emptyLike, getChild, isCollection, isSubclassed, keysOf, setChild } from "../tree/collections.ts";
import { getNotes, setNotes } from "../tree/notes.ts";
import { isFloatBox } from "../tree/scalars.ts";
import { isTaggedString, TaggedString } from "../tree/tags.ts";
import { walkAndModify } from "../tree/walk.ts";
import { type Conversion, isPromise, NodeContext } from "./context.ts";
import { type OriginNotes, originOf } from "./origin.ts";

/** What a node that shows a converted object knows, so that the object can be made again from a copy of it. */
export interface ShownNotes extends OriginNotes {
  shows?: {
    converter: ConverterProxy;
    conversion: Conversion;
    /** The blocks that `toTree` added, by the value that stands for each in the node. */
    blocks?: Map<unknown, BlockContent>;
  };
}

/** Whether a value may be a plugin's object: one that was converted, or an instance of a class that YAML lacks. */
export function mayBeConverted(value: unknown): value is object {
  if (typeof value !== "object" || value === null || hasAccess(value)) return false;
  if (originOf(value)?.node) return true;
  if (isCollection(value)) return isSubclassed(value);
  return !(value instanceof Date || ArrayBuffer.isView(value) || isTaggedString(value) || isFloatBox(value));
}

/**
 * The tagged node of an object that a converter read. Its children are the tree's own values, so no array is read
 * or copied. An asynchronous `toTree` cannot be waited for here, so its object is seen as the file has it. Any other
 * value, and one with an `Access` of its own, is returned as it is.
 */
export function nodeOf(value: unknown): unknown {
  return mayBeConverted(value) ? shownNode(value, undefined, false) : value;
}

/** Like {@link nodeOf}. `fallback` has the converters for new objects. With `waits`, the result may be a promise. */
export function shownNode(value: object, fallback: Conversion | undefined, waits: boolean): unknown {
  const origin = originOf(value);
  const conversion = origin?.conversion ?? fallback;
  const { manager } = conversion?.active ?? {};
  const converter = origin?.node
    ? manager?.getConverterForTag(origin.tag ?? "")
    : manager?.getConverterForValue(value);
  if (!conversion || !converter) return value;
  const shows = { converter, conversion };
  const stored = (): unknown =>
    origin?.node ? labelled(origin.node, origin.tag ?? "", origin, shows) : value;
  const isAsync = converter.delegate.toTree.constructor.name === "AsyncFunction";
  if ((origin?.node && conversion.asStored) || (isAsync && !waits)) return stored();

  const added = new Map<unknown, BlockContent>();
  const ctx = new NodeContext(writingNothing(conversion, added), undefined);
  try {
    const tag = converter.selectTag(value, ctx, origin?.tag);
    const finish = (made: unknown): unknown => {
      if (tag === undefined) return origin?.node ? stored() : mayBeConverted(made) ? value : made;
      if (!isCollection(made) && typeof made !== "string" && !isTaggedString(made)) return stored();
      const blocks = new Map<unknown, BlockContent>();
      const node = added.size > 0 ? withBlockNames(made, origin?.node, added, blocks) : made;
      return labelled(node, tag, origin, { ...shows, blocks });
    };
    const made = conversion.active.inScope(() => converter.delegate.toTree(value, tag ?? "", ctx));
    if (!isPromise(made)) return finish(made);
    const finished = Promise.resolve(made).then(finish, stored);
    return waits ? finished : stored();
  } catch {
    // Writing the file reports a converter's failure. A converter that only reads still has the file's node.
    return stored();
  }
}

/** A conversion for `toTree` in which blocks are only noted in `added`, and warnings wait for a real write. */
function writingNothing(conversion: Conversion, added: Map<unknown, BlockContent>): Conversion {
  const add = (content: BlockContent): BlockReference => {
    const reference = new BlockName();
    added.set(reference, content);
    return reference;
  };
  const blocks = { add, addSeries: () => ({ sources: () => [] }), sourceOf: () => 0 };
  return { ...conversion, settings: { ...conversion.settings, onWarning(): void {} }, blocks };
}

class BlockName implements BlockReference {
  readonly [Symbol.toStringTag] = "BlockReference";
}

let newBlocks = 0;

/** Puts in the place of each added block the number that the file has there, or a name for a new one. */
function withBlockNames(
  made: unknown,
  stored: unknown,
  added: Map<unknown, BlockContent>,
  blocks: Map<unknown, BlockContent>,
): unknown {
  return walkAndModify(made, (value, path) => {
    const content = added.get(value);
    if (!content) return value;
    const old = path.reduce((node, key) => (isCollection(node) ? getChild(node, key) : undefined), stored);
    const name = typeof old === "number" || typeof old === "string" ? old : `(new block ${++newBlocks})`;
    blocks.set(name, content);
    return name;
  });
}

/** A copy of a node that carries the tag, and spells its floats as the file did. */
function labelled(
  node: unknown,
  tag: string,
  origin: OriginNotes | undefined,
  shows: ShownNotes["shows"],
): object {
  let copy: object;
  if (isCollection(node)) {
    copy = emptyLike(node);
    for (const key of keysOf(node)) {
      const child = getChild(node, key);
      if (child !== undefined) setChild(copy as typeof node, key, child);
    }
  } else {
    copy = new TaggedString(tag, String(node));
  }
  const { spelled, keyOrder, standIns }: OriginNotes = (origin?.node && getNotes(origin.node)) ?? {};
  const notes: ShownNotes = {
    tag,
    spelled: spelled && new Map(spelled),
    keyOrder,
    standIns,
    home: origin?.home,
    shows,
  };
  setNotes(copy, notes);
  return copy;
}
