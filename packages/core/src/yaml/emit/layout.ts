import { type Collection, keysOf, type PlainMap } from "../../tree/collections.ts";
import { getNotes, type Notes, setNotes } from "../../tree/notes.ts";
import { isFloatBox, keepsSpelling } from "../../tree/scalars.ts";
import { isTaggedString } from "../../tree/tags.ts";
import { YAML_TAG } from "../scalars/scalar-types.ts";

/** A collection of any kind, as the mapping or sequence that YAML writes for it. */
export interface NodeLayout {
  tag: string | undefined;
  /** Undefined for a sequence. */
  keys: unknown[] | undefined;
  /** Whole numbers that must be written as floats are boxed. */
  values: unknown[];
  styles: Notes["styles"];
  flow: boolean | undefined;
}

export function isScalar(node: unknown): boolean {
  if (typeof node !== "object" || node === null) return true;
  if (Array.isArray(node) || Object.getPrototypeOf(node) === Object.prototype) return false;
  if (node instanceof WholeFloat) return true;
  return isTaggedString(node) || node instanceof Date || node instanceof Uint8Array || isFloatBox(node);
}

export function layOut(node: object): NodeLayout {
  const notes = getNotes(node);
  const layout = node instanceof Set ? layOutSet(node) : layOutCollection(node as Collection, notes);
  if (notes === undefined) return layout;
  layout.flow = notes.flow;
  if (notes.tag !== undefined) layout.tag = notes.tag;
  else if (notes.kind === "omap" && layout.keys)
    return layOutEntries("omap", layout, layout.keys, layout.values);
  else if (notes.kind === "pairs" && !layout.keys && layout.values.every(isPair)) {
    const pairs = layout.values.map((pair) => layOut(pair).values);
    const column = (index: number): unknown[] => pairs.map((pair) => pair[index]);
    return layOutEntries("pairs", layout, column(0), column(1));
  }
  return layout;
}

/** As in Python, a collection of scalars goes on one line unless a schema says otherwise. */
export function prefersFlow({ flow, values, styles }: NodeLayout): boolean {
  if (values.length === 0) return true;
  return flow ?? (!styles?.size && values.every(fitsInFlow));
}

function fitsInFlow(node: unknown): boolean {
  return typeof node !== "object" || (isScalar(node) && !(node instanceof Uint8Array));
}

function layOutCollection(node: Collection, notes: Notes | undefined): NodeLayout {
  let keys: unknown[] | undefined;
  let values: unknown[];
  if (Array.isArray(node)) values = node;
  else if (node instanceof Map) {
    keys = keysOf(node);
    values = keys.map((key) => node.get(key));
  } else {
    keys = keysOf(node);
    values = notes?.keyOrder ? keys.map((key) => (node as PlainMap)[key as string]) : Object.values(node);
  }
  if (notes?.spelled) values = values.map((value, index) => boxed(node, keys ? keys[index] : index, value));
  return { tag: undefined, keys, values, styles: notes?.styles, flow: undefined };
}

function layOutSet(set: Set<unknown>): NodeLayout {
  const keys = [...set].map((member) => boxed(set, member, member));
  return { tag: `${YAML_TAG}set`, keys, values: keys.map(() => null), styles: undefined, flow: undefined };
}

/** `!!omap` and `!!pairs` are sequences of maps with one entry each. */
function layOutEntries(
  type: string,
  { flow, styles }: NodeLayout,
  keys: unknown[],
  values: unknown[],
): NodeLayout {
  const entries = keys.map((key, index) => {
    const entry = new Map([[key, values[index]]]);
    setNotes(entry, { flow: false, styles });
    return entry;
  });
  return { tag: YAML_TAG + type, keys: undefined, values: entries, styles: undefined, flow };
}

function isPair(item: unknown): item is unknown[] {
  return Array.isArray(item) && item.length === 2 && isScalar(item[0]) && getNotes(item)?.tag === undefined;
}

function boxed(parent: object, key: unknown, value: unknown): unknown {
  return typeof value === "number" && keepsSpelling(parent, key, value) ? new WholeFloat(value) : value;
}

/** A whole number to be written as a float. It is far cheaper to make than the box that `float` gives. */
class WholeFloat {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }

  valueOf(): number {
    return this.value;
  }
}
