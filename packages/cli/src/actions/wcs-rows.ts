// `wcs --csv`: converts each row of a list.
import { isAsdfError, UsageError } from "@asdf-ts/core";
import type { TextColumn, TextRow, TextTable } from "@asdf-ts/ext-table";
import { Unit } from "@asdf-ts/ext-units";
import { convertSky, type PositionColumns, type Wcs } from "@asdf-ts/ext-wcs";
import { findColumns, openList, positionsIn } from "../files/lists.ts";
import { Exit } from "../terminal/exit.ts";
import { reportError } from "../terminal/messages.ts";
import { writeData } from "../terminal/output.ts";
import { type Direction, directionTo, type WcsFlags } from "./wcs-directions.ts";

/** How the rows of one list are converted. */
interface Plan {
  /** The names of the results. */
  to: string[];
  /** A row's inputs. It throws if the row has none. */
  read(cells: readonly string[]): number[];
  convert(columns: Float64Array[]): Float64Array[];
}

/** Prints each row with its results as more columns or, for `--json`, a line of JSON for each. */
export async function convertRows(file: string, wcs: Wcs, flags: WcsFlags): Promise<void> {
  const list = await openList(file, flags);
  let plan: Plan | undefined;
  let hasFailed = false;
  const inputsOf = ({ cells, fault, line }: TextRow, { read }: Plan): number[] => {
    try {
      if (fault) throw new UsageError("bad-csv", fault);
      return read(cells);
    } catch (error) {
      if (!isAsdfError(error)) throw error;
      reportError(error.at({ file, line }));
      hasFailed = true;
      return [];
    }
  };
  for await (const rows of list.batches) {
    if (rows.length === 0 && (plan || list.names === "none")) continue;
    if (!plan) {
      plan = planFor(list, wcs, flags, file);
      if (list.names !== "none" && !flags.json) await writeData(headerOf(list, plan.to));
    }
    const points = rows.map((row) => inputsOf(row, plan as Plan));
    const count = points.find(({ length }) => length > 0)?.length ?? 0;
    const given = Array.from({ length: count }, (_, axis) =>
      Float64Array.from(points, (point) => point[axis]),
    );
    const results =
      count > 0 ? plan.convert(given) : plan.to.map(() => new Float64Array(rows.length).fill(Number.NaN));
    const lines = rows.map(({ text, cells, fault }, at) => {
      const [from, to] = [given, results].map((columns) => columns.map((column) => column[at]));
      if (flags.json)
        return JSON.stringify(flags.to === "world" ? { pixel: from, world: to } : { pixel: to, world: from });
      const own = list.delimiter === " " && !fault ? cells.map((cell) => quoted(cell, " ")) : [text];
      return [...own, ...to].join(list.delimiter);
    });
    await writeData(lines.map((line) => `${line}\n`).join(""));
  }
  if (!plan) throw new UsageError("bad-csv", "it has no rows", { file });
  if (hasFailed) throw new Exit(1);
}

function quoted(cell: string, delimiter: string): string {
  return cell === "" || cell.includes(delimiter) || /["\n]/.test(cell)
    ? `"${cell.replaceAll('"', '""')}"`
    : cell;
}

/** The output has one line of names, so a unit that stood elsewhere joins its name. */
function headerOf({ columns, delimiter }: TextTable, added: string[]): string {
  const own = columns.map(({ name, unit }) =>
    !unit || unit === "deg" || (name.includes(unit) && /[[(/]/.test(name)) ? name : `${name}[${unit}]`,
  );
  const results = added.map((name) => (findColumns(columns, [name]) ? `${name}_wcs` : name));
  return `${[...own, ...results].map((name) => quoted(name, delimiter)).join(delimiter)}\n`;
}

function planFor(list: TextTable, wcs: Wcs, flags: WcsFlags, file: string): Plan {
  try {
    return choosePlan(list, wcs, flags);
  } catch (error) {
    throw isAsdfError(error) ? error.at({ file }) : error;
  }
}

/** The columns are those of `--columns`, or those with the names of positions or of the axes, or the only ones. */
function choosePlan(list: TextTable, wcs: Wcs, flags: WcsFlags): Plan {
  const { columns } = list;
  const kind = flags.to === "world" ? "pixel" : "sky";
  const own = wcs.worldFrame.sky?.frame;
  let direction = directionTo(flags.to, wcs, flags);
  const chosen = flags.columns?.split(",").map((name) => name.trim());
  let places = findColumns(columns, chosen ?? direction.from);
  const usual =
    chosen || !direction.pair || (kind === "sky" && places && !own)
      ? undefined
      : positionsIn(list, { kind }, flags.frame, own);
  if (usual) {
    const { from, pair = [] } = direction;
    places = from.map(
      (name, axis) => usual.columns[pair.indexOf(axis)] ?? findColumns(columns, [name])?.[0] ?? -1,
    );
    // A cube's other axes are taken at its centre if the list has only positions.
    if (kind === "sky" && places.includes(-1))
      [direction, places] = [directionTo("pixel", wcs, flags, true), [...usual.columns]];
  }
  // Among more columns than axes, the first are as likely to be a running number as a coordinate.
  const { from, pair } = direction;
  if (!places && !chosen && (list.names !== "row" || columns.length === from.length))
    places = from.map((_, axis) => axis);
  if (places?.length !== from.length || places.some((at) => !columns[at])) {
    const names = list.names === "none" ? "no names" : columns.map(({ name }) => name).join(", ");
    throw new UsageError(
      "bad-csv",
      `name a column for each of ${from.join(", ")} with --columns; there are ${names}`,
    );
  }
  const two = pair && ([places[pair[0]], places[pair[1]]] as const);
  const position = usual ?? (two && positionsIn(list, { kind, columns: two }, flags.frame, own));
  const frame = flags.frame ?? own;
  if (usual?.frame && !frame)
    throw new UsageError(
      "bad-csv",
      `the list is in the frame ${usual.frame.name}, and the image's frame is not known`,
    );
  const readers = places.map((at, axis) => readerFor(columns[at], axis, direction, position));
  return {
    to: direction.to,
    read: (cells) => places.map((at, axis) => readers[axis](cells[at])),
    convert(given) {
      if (!pair || !position?.frame || !frame || isSameFrame(position.frame, frame))
        return direction.convert(given);
      const turned = convertSky([given[pair[0]], given[pair[1]]], position.frame, frame);
      return direction.convert(given.map((values, axis) => turned[pair.indexOf(axis)] ?? values));
    },
  };
}

function isSameFrame(a: object, b: object | string): boolean {
  return JSON.stringify(a) === JSON.stringify(typeof b === "string" ? { name: b } : b);
}

function readerFor(
  { name, unit }: TextColumn,
  axis: number,
  direction: Direction,
  position: PositionColumns | undefined,
): (cell: string) => number {
  const side = direction.pair?.indexOf(axis) ?? -1;
  const wanted = direction.units[axis];
  const factor =
    (position && side >= 0) || !unit || !wanted || unit === wanted ? 1 : new Unit(unit).to(wanted);
  return (cell) => {
    if (cell === "") throw new UsageError("bad-csv", `the row has no value for ${name}`);
    return position && side >= 0 ? position.read(cell, side) : factor * direction.parse(cell, axis);
  };
}
