import { printable } from "../base/errors.ts";
import { formatPath, pathOf, type Trail } from "../base/path.ts";
import { mayBeConverted } from "../convert/node-of.ts";
import type { TreeView } from "../convert/view.ts";
import { STANDARD_TAG_PREFIX } from "../standard/uris.ts";
import { isFloat } from "../tree/scalars.ts";
import { getTag } from "../tree/tags.ts";
import { type Description, describe, describeWithNode } from "./describe.ts";

/** Options of `info`. `Infinity` lifts a limit. */
export interface InfoOptions {
  /** The most lines. Shallow nodes are shown in preference to deep ones. By default 48. */
  maxRows?: number;
  /** The most characters in a line. By default 120. */
  maxCols?: number;
  /** Whether scalars show their values. By default true. */
  showValues?: boolean;
  /** Whether nodes show the titles that their schemas give them. By default true. */
  showTitles?: boolean;
  /** Whether the first line says what the file is, if a model near its root can tell. By default true. */
  showSummary?: boolean;
  /** Keys at the top whose contents are not shown, such as `history`. */
  fold?: readonly string[];
  /** A part of the tree to draw in place of all of it, and what to call that. */
  root?: { name: string; value: unknown };
}

/** The titles of nodes, and of their children by key. */
export type Titles = Map<object, { title?: string; children: Map<unknown, string> }>;

interface Row {
  value: unknown;
  trail: Trail;
  description: Description;
  title: string | undefined;
  /** Where the same object was shown first. */
  first: Row | undefined;
  shown: Row[];
  /** How many of its children are not shown. */
  hidden: number;
}

/** Draws a tree as text. */
export function renderInfo(tree: unknown, titles: Titles, options: InfoOptions, view: TreeView): string {
  const { maxCols = 120 } = options;
  const lines: string[] = [];
  const draw = (row: Row, lead: string, indent: string): void => {
    lines.push(clip(lead + printable(label(row, options)), maxCols));
    for (const [index, child] of row.shown.entries()) {
      const isLast = index === row.shown.length - 1;
      draw(child, `${indent}${isLast ? "└─" : "├─"}`, `${indent}${isLast ? "  " : "│ "}`);
    }
  };
  draw(chooseRows(options.root ? options.root.value : tree, titles, options, view), "", "");
  return lines.join("\n");
}

/**
 * Goes level by level. Within a level parents take turns, so that one long list cannot use up all rows.
 * The file's own bookkeeping gets the rows that are left.
 */
function chooseRows(
  tree: unknown,
  titles: Titles,
  { maxRows = 48, fold = [] }: InfoOptions,
  view: TreeView,
): Row {
  const firsts = new Map<unknown, Row>();
  const makeRow = (value: unknown, trail: Trail, parent?: object): Row => {
    const node = view.shown(value) as object;
    const description = mayBeConverted(value)
      ? describeWithNode(value, node === value ? undefined : node)
      : describe(value, parent !== undefined && isFloat(parent, trail?.key));
    const title =
      titles.get(view.shown(parent) as object)?.children.get(trail?.key) ?? titles.get(node)?.title;
    const first = firsts.get(value);
    const hidden = first ? 0 : (description.children?.size ?? 0);
    const row = { value, trail, description, title, first, shown: [], hidden };
    if (hidden > 0) firsts.set(value, row);
    return row;
  };
  let budget = maxRows - 1;
  const expand = (level: Row[]): Row[] => {
    const turns = level
      .filter(({ hidden }) => hidden > 0)
      .map((row) => ({ row, rest: row.description.children?.entries() }));
    for (const turn of turns) {
      if (budget-- <= 0) break;
      const { row, rest } = turn;
      const [key, child] = rest?.next().value ?? [];
      row.shown.push(makeRow(view.original(child), { parent: row.trail, key }, row.value as object));
      if (--row.hidden > 0) turns.push(turn);
    }
    return level.flatMap(({ shown }) => shown);
  };
  const root = makeRow(tree, undefined);
  const top = expand([root]).filter(({ trail }) => !fold.includes(trail?.key as string));
  const bookkeeping = top.filter(({ trail }) => trail?.key === "asdf_library" || trail?.key === "history");
  for (let level of [top.filter((row) => !bookkeeping.includes(row)), bookkeeping]) {
    while (level.length > 0) level = expand(level);
  }
  return root;
}

function label(
  { value, trail, description, title, first, shown, hidden }: Row,
  { showValues = true, showTitles = true, root }: InfoOptions,
): string {
  const { type, summary } = description;
  const key = !trail
    ? (root?.name ?? "root")
    : typeof trail.key === "string"
      ? trail.key
      : `[${String(trail.key)}]`;
  const tag = ["map", "list", "string"].includes(type)
    ? getTag(value)?.replace(STANDARD_TAG_PREFIX, "")
    : undefined;
  const isScalar = /^[a-z]/.test(type);
  return [
    `${key} (${tag ?? type})`,
    summary !== undefined && (showValues || !isScalar) ? `: ${summary}` : "",
    first ? ` = ${formatPath(pathOf(first.trail))}` : "",
    hidden > 0 ? ` … ${hidden} ${shown.length > 0 ? "more" : "not shown"}` : "",
    title && showTitles ? `  # ${title.trim()}` : "",
  ].join("");
}

function clip(line: string, width: number): string {
  if (line.length <= width) return line;
  const characters = [...line.slice(0, 2 * width + 2)];
  return characters.length <= width ? line : `${characters.slice(0, Math.max(0, width - 1)).join("")}…`;
}
