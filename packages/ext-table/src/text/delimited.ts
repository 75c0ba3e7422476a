// Works out the layout of a table that declares none: CSV and its kin, as people and spreadsheets write them.
import { FormatError } from "@asdf-ts/core";
import { isMissing, isNumeric, splitCells, splitSpaced, unitIn } from "./cells.ts";
import type { Layout, TextColumn } from "./layout.ts";
import type { Line } from "./lines.ts";

/** Of those that fit equally well, the first is taken. */
const DELIMITERS = ["\t", ";", ",", "|", " "];

interface Row extends Line {
  cells: string[];
}

const splitter =
  (delimiter: string) =>
  (record: string): string[] | undefined =>
    delimiter === " " ? splitSpaced(record) : splitCells(record, delimiter);

/** Whether a line holds no row: it is empty, a comment, a rule of dashes or a spreadsheet's `sep=`. */
export function isFiller(text: string): boolean {
  return /^[\s,;]*$|^\s*#|^"?sep=.?"?$|^[\s|,;:+]*[-=]{3}[-=\s|,;:+]*$/.test(text);
}

function rowsOf(lines: Line[], delimiter: string): Row[] {
  return lines.map((line) => ({ ...line, cells: splitter(delimiter)(line.text) ?? [] }));
}

/** The number of cells that most rows have, and how many have it. Rows with no number in them count for little. */
function usualWidth(rows: Row[]): [width: number, weight: number] {
  const weights = new Map<number, number>();
  for (const { cells } of rows)
    weights.set(cells.length, (weights.get(cells.length) ?? 0) + (cells.some(isNumeric) ? 1 : 0.01));
  return [...weights].reduce((best, one) => (one[1] > best[1] ? one : best), [1, 0]);
}

function delimiterOf(head: Line[], lines: Line[]): string {
  const stated = /^"?sep=(.)/.exec(head[0]?.text ?? "")?.[1];
  if (stated) return stated;
  const weights = DELIMITERS.map((delimiter) => {
    // White space beside a comma only lines the columns up.
    const tidied = /\s/.test(delimiter)
      ? lines.map((one) => ({ ...one, text: one.text.replace(/[ \t]*,[ \t]*/g, ",") }))
      : lines;
    const [width, weight] = usualWidth(rowsOf(tidied, delimiter).filter(({ cells }) => cells.length > 1));
    // Sexagesimal angles have spaces in them, so white space must fit clearly better than any other delimiter.
    return width > 1 ? weight * (delimiter === " " ? 0.49 : 1) : 0;
  });
  const best = Math.max(...weights);
  return best > 0 ? DELIMITERS[weights.findIndex((weight) => weight >= 0.6 * best)] : ",";
}

/** The rows before the first whose cells are numbers where most rows' are. */
function rowsAboveData(rows: Row[], width: number): Row[] {
  const full = rows.filter(({ cells }) => cells.some(isNumeric));
  const numeric = Array.from({ length: width }, (_, at) => at).filter(
    (at) => 2 * full.filter(({ cells }) => isNumeric(cells[at] ?? "")).length >= Math.max(1, full.length),
  );
  if (numeric.length === 0) return rows.slice(0, 1);
  const isValue = (cell = ""): boolean => isNumeric(cell) || /^nan$/i.test(cell);
  const first = rows.findIndex(({ cells }) => {
    const values = numeric.filter((at) => isValue(cells[at])).length;
    return cells.length > width / 2 && values > numeric.length / 2;
  });
  return first < 0 ? rows.slice(0, 1) : rows.slice(0, first);
}

/** The row with the most different words. A title has fewer, and of equals the one below an empty line wins. */
function namesAmong(rows: Row[], width: number, head: Line[]): Row | undefined {
  const score = ({ cells, line }: Row): number => {
    const words = new Set(cells.filter((cell) => !isMissing(cell) && !isNumeric(cell))).size;
    if (words < Math.min(2, width) || (cells.slice(width).some(Boolean) && words > 2 * width)) return 0;
    return (
      Math.min(words, width) +
      (cells.length === width ? 1 : 0) +
      (/^[\s,;]*$/.test(head[line - 2]?.text ?? "-") ? 0.5 : 0)
    );
  };
  return rows.reduce<Row | undefined>(
    (best, row) => (score(row) > (best ? score(best) : 0) ? row : best),
    undefined,
  );
}

function isUnits(row: Row | undefined): row is Row {
  const cells = row?.cells ?? [];
  return cells.some(unitIn) && !cells.some((cell) => isNumeric(cell) && cell !== "1");
}

export function delimitedLayout(head: Line[], file: string, given?: string): Layout {
  const lines = head.filter(({ text }) => !isFiller(text));
  const delimiter = given ?? delimiterOf(head, lines);
  const rows = rowsOf(lines, delimiter);
  const [usual] = usualWidth(rows);
  const above = rowsAboveData(rows, usual);
  const start = rows[above.length]?.line ?? Infinity;
  const uncommented = head.flatMap(({ text, line }) =>
    line < start && /^\s*#/.test(text) ? { text: text.replace(/^\s*#+/, ""), line } : [],
  );
  const comments = rowsOf(
    uncommented.filter(({ text }) => !isFiller(text)),
    delimiter,
  )
    .slice(-2)
    .filter(({ cells }) => cells.length === usual);
  const inRow = namesAmong(above, usual, head);
  const names =
    inRow ??
    namesAmong(
      comments.filter((row, at) => (at === comments.length - 1 ? !isUnits(row) : isUnits(comments.at(-1)))),
      usual,
      head,
    );
  const stray = above.find(({ cells }) => !cells.every(isMissing) && !cells.some(isNumeric));
  if (!names && stray && rows.length > above.length && stray.cells.length !== usual) {
    const reason = `this line has ${stray.cells.length} cells and the rows below it ${usual}, so it cannot be their names; put # before a title`;
    throw new FormatError("bad-csv", reason, { file, line: stray.line });
  }
  const next = (inRow ? above : comments).find(({ line }) => names && line > names.line);
  const units = isUnits(next) ? next : undefined;
  const columns = Array.from({ length: names?.cells.length ?? usual }, (_, at): TextColumn => {
    const name = names?.cells[at] || `col${at + 1}`;
    const inName = /[[(]([^\])]+)[\])]$|\/\s*(\w+)$/.exec(name);
    const stated =
      units?.cells.length === names?.cells.length ? units?.cells[at].replace(/^[[(]|[\])]$/g, "") : undefined;
    return { name, unit: stated && !isMissing(stated) ? stated : unitIn(inName?.[1] ?? inName?.[2] ?? "") };
  });
  // Spreadsheets use semicolons or tabs where the comma is the decimal mark.
  const hasPoints = rows
    .slice(above.length)
    .some(({ cells }) => cells.some((cell) => /^[-+]?\d*\.\d+$/.test(cell)));
  const isCommaDecimal = delimiter === ";" || (delimiter !== "," && !hasPoints);
  const split = (record: string): string[] | undefined => {
    const cells = splitter(delimiter)(record);
    return isCommaDecimal
      ? cells?.map((cell) => cell.replace(/^([-+−]?[\d: ]+),(?=\d+(e[-+]?\d+)?$)/i, "$1."))
      : cells;
  };
  const firstLine = inRow ? (units ?? inRow).line + 1 : 1;
  return {
    columns,
    names: inRow ? "row" : names ? "comment" : "none",
    delimiter,
    firstLine,
    meta: {},
    split,
  };
}
