import { isCollection } from "../tree/collections.ts";
import { getNotes, notesFor } from "../tree/notes.ts";
import type { Annotator } from "./validation-pass.ts";
import { placeBehindView, textOf } from "./values.ts";

/** What schemas call a node and its children. */
export interface NodeTitles {
  title?: string;
  children: Map<unknown, string>;
}

/** Turns `propertyOrder`, `flowStyle` and `style` into notes for the YAML emitter. */
export const applyHint: Annotator = ({ hints }, value, parent, key) => {
  if (!hints) return false;
  const { propertyOrder, flowStyle, style } = hints;
  if (isCollection(value)) {
    if (flowStyle === "flow" || flowStyle === "block") notesFor(value).flow = flowStyle === "flow";
    if (Array.isArray(propertyOrder) && !Array.isArray(value)) orderKeys(value, propertyOrder);
  } else if (parent && textOf(value) !== undefined) {
    if (style !== "inline" && style !== "literal" && style !== "folded") return false;
    const [owner, ownKey] = placeBehindView(parent, key);
    const notes = notesFor(owner);
    notes.styles ??= new Map();
    notes.styles.set(ownKey, style);
  }
  return true;
};

function orderKeys(map: object, order: readonly unknown[]): void {
  // The order of an ordered map is part of its value.
  if (order.length === 0 || getNotes(map)?.kind === "omap") return;
  const notes = notesFor(map);
  const previous = notes.keyOrder;
  notes.keyOrder = previous && previous !== order ? [...new Set([...order, ...previous])] : order;
}

/** An annotator that gathers titles. Of several for one node, the outermost schema's wins. */
export function titleGatherer(titles: Map<object, NodeTitles>): Annotator {
  const entryFor = (node: object): NodeTitles => {
    if (!titles.has(node)) titles.set(node, { children: new Map() });
    return titles.get(node) as NodeTitles;
  };
  return ({ schema, isWhole }, value, parent, key) => {
    if (typeof schema.title !== "string") return false;
    const title = schema.title.trim();
    if (isWhole && typeof value === "object" && value !== null) entryFor(value).title = title;
    if (!parent) return true;
    const [owner, ownKey] = placeBehindView(parent, key);
    const { children } = entryFor(owner);
    // What the parent's schema calls a child says more than the name of the child's type.
    if (!isWhole || !children.has(ownKey)) children.set(ownKey, title);
    return true;
  };
}
