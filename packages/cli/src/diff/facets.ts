import { describe, isList, isPlainMap, partsOf } from "@asdf-ts/core";
import { type Card, Header } from "@asdf-ts/ext-fits";
import { unwrapText } from "@asdf-ts/ext-formats/tools";
import { Column, Table } from "@asdf-ts/ext-table";
import { Quantity, Unit } from "@asdf-ts/ext-units";

/** A value's parts, by key or index. */
export type Parts = Map<unknown, unknown>;

/** The cards of a header that have one keyword. */
export class Keyword {
  readonly cards: Card[] = [];

  /** A list for a keyword that is repeated, as HISTORY is. */
  of(field: "value" | "comment"): unknown {
    const values = this.cards.map((card) => card[field]);
    return values.length === 1 && this.cards[0].type !== "commentary" ? values[0] : values;
  }
}

/** Values of different kinds are reported whole, and not part by part. */
export function kindOf(value: unknown): string {
  if (isPlainMap(value) || value instanceof Map) return "map";
  return value instanceof Header
    ? "Header"
    : isList(value) && !(value instanceof Set)
      ? "list"
      : describe(value).type;
}

/** The parts in which values are compared. Undefined for scalars and arrays. */
export function facetsOf(value: unknown): Parts | undefined {
  if (value instanceof Header) return keywordsOf(value);
  if (value instanceof Set) return new Map([...value].map((member) => [String(member), true]));
  if (Table.is(value)) {
    const parts: Parts = new Map(value.columns.map((column) => [column.name, column]));
    return parts.set(parts.has("meta") ? "(meta)" : "meta", value.meta);
  }
  const parts = partsOf(value);
  // A quantity has the column's unit itself.
  if (Column.is(value) && Quantity.is(value.content)) parts?.delete("unit");
  else if (Column.is(value) && value.unit !== undefined) parts?.set("unit", new Unit(String(value.unit)));
  // Keys that are objects, such as timestamps, are never the same object in two files.
  return value instanceof Map
    ? new Map([...(parts ?? [])].map(([key, part]) => [keyText(key), part]))
    : parts;
}

function keyText(key: unknown): unknown {
  return key instanceof Date
    ? key.toJSON()
    : typeof key === "object" && key !== null
      ? String(unwrapText(key))
      : key;
}

/** Blank cards are only spacing, and are left out. */
function keywordsOf(header: Header): Parts {
  const keywords = new Map<string, Keyword>();
  for (const card of header) {
    if (card.keyword === "" && !card.value) continue;
    const name = card.keyword.toUpperCase();
    const keyword = keywords.get(name) ?? new Keyword();
    keyword.cards.push(card);
    keywords.set(name, keyword);
  }
  return keywords;
}

/** The root, with the history in one form whether the file has none, an old list or a map. */
export function normalRoot(tree: unknown): Parts {
  const root = facetsOf(tree) ?? new Map();
  const history = root.get("history") ?? {};
  if (Array.isArray(history)) return root.set("history", { entries: history });
  return root.set("history", isPlainMap(history) ? { entries: [], ...history } : history);
}
