import { Complex, isFloat, isPlainMap, isTaggedString, UsageError } from "@asdf-ts/core";
import { MAX_AXES } from "../bytes/layout.ts";
import type { Datatype } from "./datatype.ts";
import type { Element } from "./element.ts";
import { isList, type List, textOf } from "./encode.ts";

const LADDER = ["bool8", "int64", "float64", "complex128"] as const;

/** Each list in the data, once however often aliases repeat it. The first holds the data itself. */
function listsIn(data: unknown): Set<List> {
  const lists = new Set<List>([[data]]);
  for (const list of lists) {
    if (Array.isArray(list)) for (const item of list) if (isList(item)) lists.add(item);
  }
  return lists;
}

function someItem(lists: Set<List>, type: string): boolean {
  return [...lists].some((list) => Array.prototype.some.call(list, (item) => typeof item === type));
}

/** The datatype of inline data that declares none: ucs4 if any item is a string, else by the ladder. */
export function inferDatatype(data: unknown): Datatype {
  const lists = listsIn(data);
  if (someItem(lists, "string")) return ["ucs4", widestText(lists)];
  let rank = 0;
  for (const list of lists) {
    for (let key = 0; key < list.length; key++) rank = Math.max(rank, rankOf(list, key));
  }
  return LADDER[rank];
}

/** The same for a caller's values. JavaScript's numbers are all floats, so only bigints make integers. */
export function inferCallerDatatype(values: unknown): Datatype {
  const datatype = inferDatatype(values);
  if (datatype !== "int64" && datatype !== "bool8") return datatype;
  return someItem(listsIn(values), datatype === "int64" ? "bigint" : "boolean") ? datatype : "float64";
}

function rankOf(list: List, key: number): number {
  const item = list[key];
  // Validators see complex numbers before they are converted.
  if (Complex.is(item) || isTaggedString(item)) return 3;
  if (isFloat(list, key)) return 2;
  return typeof item === "number" || typeof item === "bigint" ? 1 : 0;
}

function widestText(lists: Iterable<List>): number {
  let width = 0;
  for (const list of lists) {
    for (let key = 0; key < list.length; key++) {
      const text = textOf(list, key) ?? "";
      if (text.length > width) width = Math.max(width, [...text].length);
    }
  }
  return width;
}

/** The shape of nested lists, going by their first items. The lists that make up a record do not count. */
export function inferShape(data: unknown, element?: Element): number[] {
  const shape: number[] = [];
  let level = data;
  for (; isList(level); level = firstPresent(level)) {
    if (shape.push(level.length) > 2 * MAX_AXES) {
      throw new UsageError("bad-shape", "the lists of the data nest too deep, or contain themselves");
    }
  }
  const holdsLists = element && level !== undefined && !isPlainMap(level);
  if (!holdsLists || (level === null && shape.length <= listDepth(element))) return shape;
  return shape.slice(0, Math.max(shape.length - listDepth(element), 0));
}

/** A null may stand for a whole record, so it says nothing of the depth while a list is beside it. */
function firstPresent(list: List): unknown {
  if (list[0] !== null) return list[0];
  const next = (list as unknown[]).find((item) => item !== null);
  return isPlainMap(next) || isList(next) ? next : null;
}

/** The levels of lists in one element, along its first fields. */
function listDepth(element: Element): number {
  if (element.kind !== "record") return 0;
  const [first] = element.members;
  return first ? 1 + first.shape.length + listDepth(first.element) : 1;
}
