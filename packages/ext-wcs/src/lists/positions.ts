import { checkOptions, dataOf, isAsdfError, UsageError } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import type { AnyColumn, Table } from "@asdf-ts/ext-table";
import type { SkyFrame } from "../sky/frames.ts";
import { findPositionColumns, holdsSkyCoord, type PositionColumns, type PositionOptions } from "./columns.ts";

/** The positions in a table, which have been found but not yet read. */
export interface TablePositions {
  readonly kind: "sky" | "pixel";
  /** Longitudes and latitudes in degrees, or x and y from 0. A cell that is masked or makes no sense is NaN. */
  read(): Promise<{ position: [Float64Array, Float64Array]; frame: SkyFrame | undefined }>;
}

/** Finds the positions in a table: in the columns that `findPositionColumns` picks, or in a SkyCoord. */
export function findPositions(
  table: Table,
  options: Omit<PositionOptions, "columns"> = {},
): TablePositions | undefined {
  options = checkOptions("findPositions", options, ["kind", "frame"]);
  const simple = table.columns.filter(
    (column) => Object(dataOf(column)).ndim === 1 && NDArray.is(dataOf(column)),
  );
  const found = findPositionColumns(simple, options);
  const skyCoord =
    options.kind === "pixel" || found?.kind === "sky" ? undefined : table.columns.find(holdsSkyCoord);
  if (skyCoord) return { kind: "sky", read: () => readCoordinates(skyCoord) };
  if (!found) return undefined;
  const read: TablePositions["read"] = async () => {
    const [first, second] = await Promise.all(
      found.columns.map((at, axis) => readColumn(simple[at], found, axis)),
    );
    return { position: [first, second], frame: found.frame };
  };
  return { kind: found.kind, read };
}

async function readCoordinates({ name, content }: AnyColumn): ReturnType<TablePositions["read"]> {
  const { position, frame } = await (await import("../nodes/sky.ts")).readPositions(content);
  if (!frame) throw new UsageError("unknown-frame", `the frame of the column ${name} is not known`);
  return { position: position as [Float64Array, Float64Array], frame };
}

async function readColumn(column: AnyColumn, found: PositionColumns, axis: number): Promise<Float64Array> {
  const { data, mask } = await (dataOf(column) as NDArray).read();
  return Float64Array.from(data as ArrayLike<unknown>, (cell, row) => {
    try {
      return mask?.[row] ? Number.NaN : found.read(typeof cell === "string" ? cell : Number(cell), axis);
    } catch (error) {
      if (isAsdfError(error)) return Number.NaN;
      throw error;
    }
  });
}
