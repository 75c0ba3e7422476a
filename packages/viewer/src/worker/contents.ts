import {
  type AnyFile,
  accessOf,
  describe,
  type FoundData,
  type FoundModel,
  findData,
  getTag,
  isList,
  type TreePath,
  tagObject,
} from "@asdf-ts/core";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { type Data, dataIn, isNumeric } from "./data.ts";
import type { ImageFlags } from "./flags.ts";
import { type Node, Outline, pathOf, RaggedCell } from "./outline.ts";
import type { ProblemLog } from "./problem-log.ts";
import { oneLine } from "./text.ts";

/** A node's data, with what the file's models and conventions say of it. */
export type NodeData = Omit<FoundData, "path" | "array"> & { array?: Data };

/** The nodes of an open file, and the data of each. */
export class Contents {
  readonly outline: Outline;
  readonly models: FoundModel[];
  /** One line on what the file is, from a model at its top. */
  readonly summary: string | undefined;
  readonly #file: AnyFile;
  readonly #log: ProblemLog;
  readonly #modelsByNode: Map<unknown, FoundModel>;
  readonly #data = new Map<Node, Promise<NodeData>>();

  constructor(file: AnyFile, models: FoundModel[], log: ProblemLog) {
    this.outline = new Outline(treeOf(file));
    this.models = models;
    this.summary = models.find(({ summary, path }) => summary && path.length <= 1)?.summary;
    this.#file = file;
    this.#log = log;
    this.#modelsByNode = new Map(models.map((model) => [model.node, model]));
  }

  /** What the file holds at a node. The outline's root may be a copy. */
  valueAt(node: Node): unknown {
    return node.parent ? node.value : this.#file.tree;
  }

  modelAt(node: Node): FoundModel | undefined {
    return this.#modelsByNode.get(this.valueAt(node));
  }

  /** The node of the file's main data. Without any, the root, or its only child. */
  async mainNode(): Promise<Node> {
    const found = await this.#find(undefined);
    const { root } = this.outline;
    if (found) return this.#nodeOf(found.array, found.path);
    const [first, second] = this.outline.children(root).values();
    return first && !second && accessOf(first.value) ? first : root;
  }

  /** The data that a node holds or wraps, or that its model gives. */
  dataAt(node: Node): Promise<NodeData> {
    const load = async (): Promise<NodeData> => {
      const { value, parent } = node;
      if (value instanceof RaggedCell)
        return { array: await value.read(), unit: accessOf(parent?.value)?.unit };
      const [array, model] = [dataIn(value), this.modelAt(node)];
      if (!array && model?.array === undefined) return {};
      return (await this.#find(node)) ?? { array, unit: accessOf(value)?.unit };
    };
    const data = this.#data.get(node) ?? load();
    this.#data.set(node, data);
    // A failed read may be tried again.
    data.catch(() => this.#data.delete(node));
    return data;
  }

  /** The flags that the file gives an image, and then the other arrays of integers that stand beside those flags. */
  async flagsAt(node: Node): Promise<ImageFlags[]> {
    const { array: image, flags } = await this.dataAt(node);
    if (!flags || !isNumeric(image)) return [];
    const own = dataIn(flags.array);
    const siblings = this.#siblingsOf(own, node);
    const home = siblings.find(({ value }) => dataIn(value) === own);
    const fits = (array: unknown): array is NDArray =>
      isNumeric(array) &&
      /int|bool/.test(array.datatype) &&
      array.ndim >= 2 &&
      String(image.shape.slice(-array.ndim)) === String(array.shape);
    // A model may make its flags, which then have no node. A negative id keeps their tiles apart from the image's.
    const all: ImageFlags[] = fits(own)
      ? [
          {
            id: home?.id ?? -1 - node.id,
            name: home ? nameOf(home) : "flags",
            array: own,
            names: flags.names,
          },
        ]
      : [];
    for (const other of siblings) {
      const array = dataIn(other.value);
      if (!fits(array) || array === own || array === image) continue;
      if (Object(other.value).version !== Object(home?.value).version) continue;
      const itsFlags = (await this.dataAt(other)).flags;
      all.push({
        id: other.id,
        name: nameOf(other),
        array,
        names: itsFlags?.array === array ? itsFlags.names : undefined,
      });
    }
    return all;
  }

  /** The children of the nearest node, from `start` upwards, that has a child with this array. */
  #siblingsOf(array: unknown, start: Node): Node[] {
    for (let node: Node | undefined = start; node; node = node.parent) {
      const children = [...this.outline.children(node).values()];
      if (dataIn(node.value) !== array && children.some(({ value }) => dataIn(value) === array))
        return children;
    }
    return [];
  }

  /** A model that fails hides nothing else, so its error goes to the log. */
  #find(node: Node | undefined): Promise<FoundData | undefined> {
    return findData(this.#file, node && this.valueAt(node)).catch((error) => {
      this.#log.addError(error, Object(error).path ?? (node && pathOf(node)));
      return undefined;
    });
  }

  /** The outermost node that wraps an array, such as its HDU. */
  #nodeOf(array: unknown, path: TreePath): Node {
    const inContainer = this.outline.find([`(${path[0]})`, ...path.slice(1)]);
    let node = dataIn(inContainer.value) === array ? inContainer : this.outline.find(path);
    while (node.parent && dataIn(node.parent.value) === array) node = node.parent;
    return node;
  }
}

/** An item of a list, such as an HDU, goes by its own name. */
function nameOf({ key, value, parent }: Node): string {
  return oneLine(String((isList(parent?.value) && Object(value).name) || key));
}

/** The file's tree, with what its container holds beside it, such as `hdus`. A key that is taken gets brackets. */
function treeOf({ tree, container }: AnyFile): unknown {
  if (!container?.tree) return tree;
  const keys = describe(tree).children;
  const added = Object.entries(container.tree).map(
    ([key, value]) => [keys?.has(key) ? `(${key})` : key, value] as const,
  );
  // A copy, since the file's own tree goes into cutouts.
  const copy = tree instanceof Map ? new Map([...tree, ...added]) : { ...tree, ...Object.fromEntries(added) };
  const tag = getTag(tree);
  return tag ? tagObject(tag, copy) : copy;
}
