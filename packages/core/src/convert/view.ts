import type { TreePath } from "../base/path.ts";
import { joinBytes } from "../bytes/bytes.ts";
import { ResolvedOptions } from "../config/resolved-options.ts";
import type { CommonOptions } from "../config/settings.ts";
import type { Block, BlockContent } from "../extension/block.ts";
import { type Collection, getChild, isCollection, keysOf, setChild } from "../tree/collections.ts";
import { getNotes } from "../tree/notes.ts";
import { documentOf, shallowCopy, walkAndModify } from "../tree/walk.ts";
import { type Conversion, isPromise } from "./context.ts";
import { fromShown } from "./from-tagged.ts";
import { mayBeConverted, type ShownNotes, shownNode } from "./node-of.ts";
import { originOf } from "./origin.ts";

/** A tree as it would be with no plugin's converters: each of their objects is the tagged node that it writes. */
export interface TreeView {
  /** It shares arrays, tables and unchanged maps with the tree, and is the tree itself if that has no such objects. */
  readonly tree: unknown;
  /** What stands in the view for a value of the tree. */
  shown(value: unknown): unknown;
  /** The value of the tree that something in the view stands for. */
  original(shown: unknown): unknown;
  /**
   * Copies the view as `walkAndModify` does, parents first, and then has the converters make their objects anew
   * from the copied nodes. The tree is not changed.
   */
  modify(change: (value: unknown, path: TreePath) => unknown): Promise<unknown>;
}

/** The public `viewTree` imports this on first use. */
export async function viewTree(tree: unknown, options: CommonOptions = {}): Promise<TreeView> {
  const call = new ResolvedOptions(options);
  let fallback: Conversion | undefined;
  /** The node of each converted object, and later the copy of each collection that leads to one. */
  const shown = new Map<unknown, unknown>();
  const holders = new Map<unknown, unknown[]>([[tree, []]]);
  for (const [value] of holders) {
    let node = value;
    if (mayBeConverted(value)) {
      if (!originOf(value)?.node) fallback ??= await forNewObjects(call, tree);
      node = shownNode(value, fallback, true);
      if (isPromise(node)) node = await node;
      if (node !== value) shown.set(value, node);
    }
    if (!isCollection(node)) continue;
    for (const child of node instanceof Map || Array.isArray(node) ? node.values() : Object.values(node)) {
      if (typeof child === "object" && child !== null && !holders.get(child)?.push(value))
        holders.set(child, [value]);
    }
  }
  for (const [value] of shown) {
    for (const holder of holders.get(value) ?? [])
      if (!shown.has(holder)) shown.set(holder, shallowCopy(holder as Collection));
  }
  const originals = new Map<unknown, unknown>();
  for (const [value, node] of shown) {
    originals.set(node, value);
    if (!isCollection(node)) continue;
    for (const key of keysOf(node)) {
      const child = shown.get(getChild(node, key));
      if (child !== undefined) setChild(node, key, child);
    }
  }
  const root = shown.get(tree) ?? tree;
  return {
    tree: root,
    shown: (value) => shown.get(value) ?? value,
    original: (node) => originals.get(node) ?? node,
    async modify(change) {
      const copy = walkAndModify(root, change, { order: "pre" });
      return shown.size === 0 ? copy : fromShown(documentOf(copy), rebuilding);
    },
  };
}

async function forNewObjects(call: ResolvedOptions, tree: unknown): Promise<Conversion> {
  const { settings } = call;
  const version = originOf(Object(tree))?.home?.version ?? settings.defaultVersion;
  const active = await call.activeExtensions(version);
  await active.require({ everything: true });
  return {
    version,
    active,
    settings,
    file: undefined,
    url: undefined,
    container: undefined,
    signal: undefined,
  };
}

/** The conversion in which a shown node becomes an object again. Its blocks are those that it was shown with. */
function rebuilding(node: object): Conversion {
  const { conversion, blocks } = (getNotes(node) as ShownNotes).shows as NonNullable<ShownNotes["shows"]>;
  const { getBlock } = conversion;
  if (!blocks?.size) return conversion;
  return {
    ...conversion,
    getBlock(source, of): Block {
      const content = blocks.get(source);
      return content === undefined && getBlock ? getBlock(source, of) : asBlock(content as BlockContent);
    },
  };
}

function asBlock(content: BlockContent): Block {
  if ("describe" in content) return content;
  let gathered: Promise<Uint8Array> | undefined;
  const gather = async (): Promise<Uint8Array> => {
    if (content instanceof Uint8Array) return content;
    const pieces: Uint8Array[] = [];
    for await (const piece of content.chunks({})) pieces.push(Uint8Array.from(piece));
    return joinBytes(pieces);
  };
  const bytes = (): Promise<Uint8Array> => (gathered ??= gather());
  const read: Block["read"] = async ({ offset = 0, length, into } = {}) => {
    const part = (await bytes()).subarray(offset, length === undefined ? undefined : offset + length);
    into?.set(part);
    return into ?? Uint8Array.from(part);
  };
  return {
    describe: async () => ({ dataSize: (await bytes()).length, compression: null, streamed: false }),
    read,
    async *chunks(range) {
      yield await read(range);
    },
  };
}
