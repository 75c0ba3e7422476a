import {
  accessOf,
  type Description,
  describe,
  getTag,
  isFloat,
  isPlainMap,
  type TreePath,
} from "@asdf-ts/core";
import { Hdu } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray } from "@asdf-ts/ext-table";
import type { IdPath, Row } from "../protocol.ts";
import { dataIn } from "./data.ts";
import { datatypeText, oneLine, shortTag } from "./text.ts";

/** One place in the tree. A shared or cyclic value has a node for each place at which it is reached. */
export interface Node {
  readonly id: number;
  readonly parent: Node | undefined;
  readonly key: unknown;
  readonly value: unknown;
  children?: Map<unknown, Node>;
}

/** The value of the node for one cell of a variable-length column. */
export class RaggedCell {
  readonly #cells: RaggedArray;
  readonly #row: number;

  constructor(cells: RaggedArray, row: number) {
    this.#cells = cells;
    this.#row = row;
  }

  async read(): Promise<NDArray> {
    return (await this.#cells.rows(this.#row, this.#row + 1))[0];
  }

  [Symbol.for("asdf-ts.describe")](): Description {
    return { type: "Cell", summary: `${datatypeText(this.#cells.datatype)} [*]` };
  }
}

/** The variable-length lists of numbers that a value holds. Each is a child of its node. */
export function raggedIn(value: unknown): RaggedArray | undefined {
  const data = dataIn(value);
  return RaggedArray.is(data) && typeof data.datatype === "string" ? data : undefined;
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
      const cells = raggedIn(node.value);
      for (let row = 0; cells && row < cells.length; row++)
        node.children.set(row, this.#add(node, row, new RaggedCell(cells, row)));
    }
    return node.children;
  }

  /** The node at a path. If a key is missing, the node before it. */
  find(path: TreePath): Node {
    let node = this.root;
    for (const key of path) {
      const child = this.children(node).get(key);
      if (!child) break;
      node = child;
    }
    return node;
  }

  #add(parent: Node | undefined, key: unknown, value: unknown): Node {
    const node = { id: this.#nodes.length, parent, key, value };
    this.#nodes.push(node);
    return node;
  }
}

export function describeValue(value: unknown, parent: unknown, key: unknown): Description {
  return describe(value, typeof value === "number" && isFloat(Object(parent), key));
}

export function describeNode({ value, parent, key }: Node): Description {
  const description = describeValue(value, parent?.value, key);
  // A column may hold a tagged node, such as sky coordinates, whose frame a table does not show.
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
    summary: type === "null" ? "null" : oneLine(shortSummary(node.value) ?? summary),
    childCount: (children?.size ?? 0) + (raggedIn(node.value)?.length ?? 0),
  };
}

/** Replaces the library's summary where that would not fit a row, or would say nothing of the data. */
function shortSummary(value: unknown): string | undefined {
  if (NDArray.is(value))
    return `${datatypeText(value.datatype)} [${value.shape.join(", ")}]${value.hasMask ? ", masked" : ""}`;
  const data = dataIn(value);
  if (!Hdu.is(value)) {
    const unit = accessOf(value)?.unit;
    return unit !== undefined && NDArray.is(data) ? `${shortSummary(data)} ${unit}`.trimEnd() : undefined;
  }
  const name = (value.name || value.kind) + (value.version === 1 ? "" : `,${value.version}`);
  return data ? `${name}: ${shortSummary(data) ?? describe(data).summary}` : name;
}

function ancestry(node: Node): Node[] {
  const nodes: Node[] = [];
  for (let step: Node | undefined = node; step; step = step.parent) nodes.push(step);
  return nodes.reverse();
}

export function idPathOf(node: Node): IdPath {
  return ancestry(node).map(({ id }) => id);
}

export function pathOf(node: Node): TreePath {
  return ancestry(node)
    .slice(1)
    .map(({ key }) => key);
}
