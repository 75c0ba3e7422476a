import {
  type Description,
  describe,
  formatPath,
  getTag,
  isFloat,
  isPlainMap,
  search,
  type TreeEntry,
  type TreePath,
} from "@asdf-ts/core";
import { Hdu } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column } from "@asdf-ts/ext-table";
import { Quantity } from "@asdf-ts/ext-units";
import type { Row, SearchHits, Trail } from "../protocol.ts";
import { dataIn } from "./data.ts";
import { datatypeText, oneLine, shortTag } from "./text.ts";

const MAX_HITS = 1000;

/** One place in the tree. A shared or cyclic value has a node for each place at which it is reached. */
export interface Node {
  readonly id: number;
  readonly parent: Node | undefined;
  readonly key: unknown;
  readonly value: unknown;
  children?: Map<unknown, Node>;
}

/** Numbers the places in a tree as they are reached, so that the page can name them. */
export class Outline {
  readonly root: Node;
  readonly #nodes: Node[] = [];

  constructor(tree: unknown) {
    this.root = this.#add(undefined, "root", tree);
  }

  node(id: number): Node {
    return this.#nodes[id];
  }

  children(node: Node): Map<unknown, Node> {
    if (!node.children) {
      node.children = new Map();
      for (const [key, value] of describeNode(node).children ?? [])
        node.children.set(key, this.#add(node, key, value));
    }
    return node.children;
  }

  /** The node at a path. Where the path leads inside a converted object, that object's node. */
  find(path: TreePath): Node {
    let node = this.root;
    for (const key of path) {
      const child = this.children(node).get(key);
      if (!child) break;
      node = child;
    }
    return node;
  }

  /** The places whose key, value, type or tag holds a text, in any case. Whole keys come first. */
  search(text: string): SearchHits {
    const wanted = text.toLowerCase();
    const has = (part: string | undefined): boolean => part?.toLowerCase().includes(wanted) ?? false;
    const found = search(this.root.value, {
      filter(value, entry): boolean {
        const { type, summary } = describeValue(value, entry.parent, entry.key);
        const isPlain = /^[a-z]/.test(type);
        return has(String(entry.key)) || has(summary) || has(getTag(value)) || (!isPlain && has(type));
      },
    });
    const isWhole = ({ key }: TreeEntry): boolean => String(key).toLowerCase() === wanted;
    const entries = [...found];
    const ranked = [...entries.filter(isWhole), ...entries.filter((entry) => !isWhole(entry))];
    const hits = ranked.slice(0, MAX_HITS).map(({ path }) => {
      const node = this.find(path);
      return { row: { ...rowOf(node), key: oneLine(formatPath(path)) }, trail: trailOf(node) };
    });
    return { total: found.length, hits };
  }

  #add(parent: Node | undefined, key: unknown, value: unknown): Node {
    const node = { id: this.#nodes.length, parent, key, value };
    this.#nodes.push(node);
    return node;
  }
}

function describeValue(value: unknown, parent: unknown, key: unknown): Description {
  return describe(value, typeof value === "number" && isFloat(Object(parent), key));
}

export function describeNode({ value, parent, key }: Node): Description {
  const description = describeValue(value, parent?.value, key);
  // A tagged node, such as sky coordinates, says more than a table can show.
  if (Column.is(value) && isPlainMap(value.content)) description.children?.set("content", value.content);
  return description;
}

export function rowOf(node: Node): Row {
  const { type, summary = "", children } = describeNode(node);
  const tag = getTag(node.value);
  return {
    id: node.id,
    key: oneLine(String(node.key)),
    type: oneLine(type),
    tag: tag && oneLine(shortTag(tag)),
    summary: type === "null" ? "null" : oneLine(gistOf(node.value) ?? summary),
    childCount: children?.size ?? 0,
  };
}

/** Where the library's summary would not fit a row, or says nothing of the data. */
function gistOf(value: unknown): string | undefined {
  if (NDArray.is(value))
    return `${datatypeText(value.datatype)} [${value.shape.join(", ")}]${value.hasMask ? ", masked" : ""}`;
  if (Quantity.is(value) && NDArray.is(value.value)) return `${gistOf(value.value)} ${value.unit}`.trimEnd();
  if (!Hdu.is(value)) return undefined;
  const data = dataIn(value);
  const name = (value.name || value.kind) + (value.version === 1 ? "" : `,${value.version}`);
  return data ? `${name}: ${gistOf(data) ?? describe(data).summary}` : name;
}

function lineageOf(node: Node): Node[] {
  const lineage: Node[] = [];
  for (let step: Node | undefined = node; step; step = step.parent) lineage.push(step);
  return lineage.reverse();
}

export function trailOf(node: Node): Trail {
  return lineageOf(node).map(({ id }) => id);
}

export function pathOf(node: Node): TreePath {
  return lineageOf(node)
    .slice(1)
    .map(({ key }) => key);
}
