import { isAsdfError, isList, partsOf } from "@asdf-ts/core";
import { gistOf, timestampText, unwrapText } from "@asdf-ts/ext-formats/tools";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { type AnyColumn, Column, Table } from "@asdf-ts/ext-table";
import { Quantity, Time, TimeDelta } from "@asdf-ts/ext-units";
import type { Match } from "./patterns.ts";

/** A value as a row keeps it, with no tie to its file. A time or a quantity is made again only for its column. */
export type Cell =
  | null
  | boolean
  | number
  | bigint
  | string
  | { time: string; scale: Time["scale"] }
  | { value: number; unit: string };

/** Turns the values of trees into cells, and those into columns. */
export class Cells {
  readonly #texts = new Map<string, string>();

  /** A string cut from a file's YAML would keep all that text in memory, so each is copied, once. */
  text(text: string): string {
    const copy = this.#texts.get(text) ?? Buffer.from(text, "utf16le").toString("utf16le");
    this.#texts.set(copy, copy);
    return copy;
  }

  of({ value: given, float }: Match): Cell {
    const value = TimeDelta.is(given) ? given.to(given.unit) : unwrapText(given);
    if (typeof value === "number") return !float && Number.isSafeInteger(value) ? BigInt(value) : value;
    if (typeof value === "string") return this.text(value);
    if (typeof value !== "object" || value === null) return value as Cell;
    if (value instanceof Date)
      return { time: this.text(timestampText(value).replace("Z", "")), scale: "utc" };
    if (Quantity.is(value) && typeof value.value === "number")
      return { value: value.value, unit: this.text(String(value.unit)) };
    if (Time.is(value) && value.shape.length === 0) {
      const time = inUtcIfPossible(value);
      return { time: this.text(time.value as string), scale: time.scale };
    }
    const items = isList(value) && [...(partsOf(value)?.values() ?? [])];
    return this.text(
      items
        ? `[${items.map((item) => (typeof item === "string" ? JSON.stringify(item) : String(item))).join(", ")}]`
        : gistOf(value),
    );
  }
}

function inUtcIfPossible(time: Time): Time {
  try {
    return time.toScale("utc").toFormat("isot");
  } catch (error) {
    if (isAsdfError(error)) return time.toFormat("isot");
    throw error;
  }
}

/** The column of some cells. If no one type holds them all, it is text, and `warn` hears why. */
export function columnOf(name: string, cells: Cell[], warn: (reason: string) => void): AnyColumn {
  const kinds = new Set(
    cells.flatMap((cell) =>
      cell === null ? [] : typeof cell === "object" ? Object.keys(cell)[0] : typeof cell,
    ),
  );
  const isNumbers = kinds.size === 2 && kinds.has("number") && kinds.has("bigint");
  const fits = (cell: Cell): boolean => typeof cell !== "bigint" || BigInt(Number(cell)) === cell;
  try {
    if (kinds.size === 0) return new Column(name, NDArray.from(cells, undefined, { datatype: ["ucs4", 1] }));
    if (kinds.size === 1 || (isNumbers && cells.every(fits))) {
      const rows = cells.map((cell) => ({
        [name]: isNumbers && cell !== null ? Number(cell) : revived(cell),
      }));
      return Table.fromRows(rows).columns[0];
    }
    warn(`the column ${name} is text, since the files have values of different types there`);
  } catch (error) {
    if (!isAsdfError(error)) throw error;
    warn(`${error.reason}; so that column is text`);
  }
  return new Column(
    name,
    cells.map((cell) => (cell === null ? null : String(revived(cell)))),
  );
}

function revived(cell: Cell): unknown {
  if (typeof cell !== "object" || cell === null) return cell;
  return "time" in cell
    ? new Time(cell.time, { format: "isot", scale: cell.scale })
    : new Quantity(cell.value, cell.unit);
}
