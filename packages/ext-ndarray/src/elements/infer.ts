import { Complex, isFloat, isPlainMap, isTaggedString, UsageError } from "@asdf-ts/core";
import { MAX_AXES } from "../bytes/layout.ts";
import type { Datatype } from "./datatype.ts";
import type { Element } from "./element.ts";
import { isList, type List, textOf } from "./encode.ts";

const LADDER = ["bool8", "int64", "float64", "complex128"] as const;

function tooDeep(): UsageError {
  return new UsageError(
    "bad-shape",
    `the data has more than ${MAX_AXES} levels of lists, or contains itself`,
  );
}

/**
 * The datatype of lists that declare none: ucs4 if any item is a string, else the highest on the ladder.
 * A list that aliases repeat is looked at once.
 */
export function inferDatatype(data: unknown): Datatype {
  const seen = new Set<List>();
  const visit = (list: List, depth: number): void => {
    if (depth > MAX_AXES) throw tooDeep();
    seen.add(list);
    for (let key = 0; key < list.length; key++) {
      const item = list[key];
      if (typeof item === "string") hasText = true;
      else if (!isList(item)) rank = Math.max(rank, rankOf(list, key));
      else if (!seen.has(item)) visit(item, depth + 1);
    }
  };
  let [rank, hasText] = [0, false];
  visit([data], 0);
  return hasText ? ["ucs4", widestText(seen)] : LADDER[rank];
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
    if (shape.push(level.length) > 2 * MAX_AXES) throw tooDeep();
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
