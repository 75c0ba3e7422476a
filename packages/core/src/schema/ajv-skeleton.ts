import type { PlainMap } from "../tree/collections.ts";
import { assertionsOf } from "./assertions.ts";
import type { SchemaNode } from "./schema-node.ts";

/** Keywords that ajv takes as they are. */
const STOCK = ["minItems", "maxItems", "minProperties", "maxProperties", "required"] as const;

/** Types that ajv can tell from a node's view. It would take `1.0` for an integer. */
const STOCK_TYPES = new Set(["null", "boolean", "number", "string", "array", "object"]);

/** Keys that ajv's `required` and `properties` overlook. */
const AWKWARD_KEYS = ["", "__proto__"];

/**
 * What ajv compiles: the structure of a schema, without its URIs, titles and constants, so that versions
 * of a schema share their code. Four keywords of ours call back into the running `ValidationPass`:
 *
 * - `$view` applies a subschema to the JSON view of a node, unless the node is a reference;
 * - `$enter` hands a node to another compiled schema. Every subschema that looks inside a child has its own, which
 *   is what lets a check remember aliased nodes;
 * - `$follow` does that for the target of a `$ref`;
 * - `$finish` runs what ajv would get wrong (bigints, NaN, tags), the validators, and annotations.
 *
 * The last three hold an index into `nodes`.
 */
export class AjvSkeleton {
  readonly schema: PlainMap;
  readonly nodes: SchemaNode[] = [];
  /** The nodes that `$enter` names. */
  readonly entered: SchemaNode[] = [];
  /** False if ajv would not give the right verdicts. */
  compilable = true;
  readonly #open = new Set<SchemaNode>();

  constructor(root: SchemaNode) {
    this.schema = { $view: this.#inline(root) };
  }

  #inline(node: SchemaNode): PlainMap {
    if (this.#open.has(node)) return this.#enter(node);
    this.#open.add(node);
    const index = this.nodes.push(node) - 1;
    const stock = stockKeywords(node);
    node.tests = assertionsOf(node.keywords, stock).map((assertion) => assertion.holds);
    if (namedKeys(node).some((key) => AWKWARD_KEYS.includes(key))) this.compilable = false;
    const skeleton = { ...stock, ...this.#branches(node, stock), ...this.#items(node), ...this.#keys(node) };
    this.#open.delete(node);
    return { ...skeleton, ...(node.reference && { $follow: index }), $finish: index };
  }

  #enter(node: SchemaNode): PlainMap {
    this.entered.push(node);
    return { $enter: this.nodes.push(node) - 1 };
  }

  #child(node: SchemaNode | false): PlainMap | false {
    return node && (looksInside(node) ? this.#enter(node) : { $view: this.#inline(node) });
  }

  #branches(node: SchemaNode, stock: PlainMap): PlainMap {
    const skeleton: PlainMap = {};
    for (const keyword of ["allOf", "anyOf", "oneOf"] as const) {
      if (node[keyword].length > 0) skeleton[keyword] = node[keyword].map((branch) => this.#inline(branch));
    }
    if (node.not) skeleton.not = this.#inline(node.not);
    if (node.dependents.length > 0) {
      const dependents = node.dependents.map(([name, branch]) => [name, this.#inline(branch)]);
      skeleton.dependencies = { ...(stock.dependencies as object), ...Object.fromEntries(dependents) };
    }
    return skeleton;
  }

  #items({ firstItems, otherItems }: SchemaNode): PlainMap {
    const rest = otherItems === undefined ? undefined : this.#child(otherItems);
    if (firstItems.length === 0) return rest === undefined ? {} : { items: rest };
    return { items: firstItems.map((item) => this.#child(item)), additionalItems: rest };
  }

  #keys(node: SchemaNode): PlainMap {
    const skeleton: PlainMap = {};
    for (const keyword of ["properties", "patternProperties"] as const) {
      const entries = node[keyword].map(([name, child]) => [name, this.#child(child)]);
      if (entries.length > 0) skeleton[keyword] = Object.fromEntries(entries);
    }
    if (node.otherProperties !== undefined) skeleton.additionalProperties = this.#child(node.otherProperties);
    return skeleton;
  }
}

function stockKeywords({ keywords }: SchemaNode): PlainMap {
  const stock: PlainMap = {};
  const types = [keywords.type ?? []].flat();
  if (types.length > 0 && types.every((type) => STOCK_TYPES.has(type)) && keywords.format !== "date-time") {
    stock.type = types;
  }
  for (const keyword of STOCK) if (keyword in keywords) stock[keyword] = keywords[keyword];
  if (keywords.dependencies) {
    const lists = Object.entries(keywords.dependencies).filter(([, value]) => Array.isArray(value));
    stock.dependencies = Object.fromEntries(lists.map(([name, list]) => [name, (list as []).map(String)]));
  }
  return stock;
}

function namedKeys({ keywords: { required = [], properties = {}, ...keywords } }: SchemaNode): string[] {
  const dependencies = Object.entries(keywords.dependencies ?? {}).flat(2) as string[];
  return [...required, ...Object.keys({ ...properties, ...keywords.patternProperties }), ...dependencies];
}

/** Whether checking a tree node against this schema can take time that grows with the node. */
function looksInside(root: SchemaNode): boolean {
  const queue = new Set([root]);
  for (const node of queue) {
    const { items, properties, patternProperties, uniqueItems, minProperties, maxProperties } = node.keywords;
    if (items || properties || patternProperties || uniqueItems || minProperties || maxProperties)
      return true;
    if (node.otherProperties !== undefined || node.keywords.enum?.some(isObject)) return true;
    for (const branch of node.branches) queue.add(branch);
  }
  return false;
}

function isObject(value: unknown): boolean {
  return typeof value === "object" && value !== null;
}
