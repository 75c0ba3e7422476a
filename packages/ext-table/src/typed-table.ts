import { FormatError, isAsdfError } from "@asdf-ts/core";
import { NDArray, type NumericDatatype } from "@asdf-ts/ext-ndarray";
import { Column } from "./columns/column.ts";
import { Table } from "./table.ts";
import { isMissing } from "./text/cells.ts";
import type { TextColumn, TextRow, TextTable } from "./text/layout.ts";

const INTEGER = /^[-+]?\d+$/;
const FLOAT = /^[-+]?((\d+\.?\d*|\.\d+)([ed][-+]?\d+)?|nan|inf(inity)?)$/i;
const BOOLEAN = /^(true|false)$/i;

const floatIn = (cell: string): number =>
  Number(cell.replace(/inf(inity)?/i, "Infinity").replace(/(?<=[\d.])d/i, "e"));

/** The rows of a text table as columns of numbers, booleans or text. */
export function typedTable({ columns, meta }: TextTable, rows: TextRow[], file: string): Table {
  const names = columns.map(({ name }) => name);
  const typed = columns.map((column, at) => {
    const { name, unit, description } = column;
    const unique = names.indexOf(name) === at ? name : `${name} (${at + 1})`;
    return new Column(unique, arrayOf(column, rows, at, file), { unit, description, meta: column.meta });
  });
  return new Table(typed, { meta });
}

/** Digits that a number would not keep, as in `007` or a long identifier, stay text. */
function datatypeOf(cells: string[]): string {
  const values = cells.filter((cell) => !isMissing(cell));
  if (values.length === 0 || values.some((cell) => /^0\d+$|^[-+]?\d{19,}$/.test(cell) && !fitsInt64(cell)))
    return "string";
  if (values.every((cell) => INTEGER.test(cell)))
    return values.every((cell) => Math.abs(Number(cell)) < 2 ** 31) ? "int32" : "int64";
  if (values.every((cell) => FLOAT.test(cell))) return "float64";
  return values.every((cell) => BOOLEAN.test(cell)) ? "bool" : "string";
}

function fitsInt64(cell: string): boolean {
  return !cell.startsWith("0") && BigInt.asIntN(64, BigInt(cell)) === BigInt(cell);
}

function arrayOf({ name, datatype: stated }: TextColumn, rows: TextRow[], at: number, file: string): NDArray {
  const type = stated ?? datatypeOf(rows.map(({ cells }) => cells[at]));
  const [pattern, parse, datatype]: [RegExp?, ((cell: string) => unknown)?, string?] = /^u?int\d+$/.test(type)
    ? [INTEGER, BigInt, type]
    : /^float(16|32|64)$/.test(type)
      ? [FLOAT, floatIn, type]
      : type === "bool"
        ? [BOOLEAN, (cell) => /^t/i.test(cell), "bool8"]
        : [];
  const values = rows.map(({ cells, line }) => {
    const cell = cells[at];
    if (!pattern || !parse) return cell === "" ? null : cell;
    if (isMissing(cell)) return null;
    if (pattern.test(cell)) return parse(cell);
    throw new FormatError("bad-csv", `${JSON.stringify(cell)} in the column ${name} is no ${type}`, {
      file,
      line,
    });
  });
  try {
    const isEmpty = values.every((value) => value === null);
    return NDArray.from(values, undefined, {
      datatype: (datatype as NumericDatatype) ?? (isEmpty ? ["ucs4", 1] : undefined),
    });
  } catch (error) {
    throw isAsdfError(error)
      ? new FormatError("bad-csv", `the column ${name}: ${error.reason}`, { file })
      : error;
  }
}
