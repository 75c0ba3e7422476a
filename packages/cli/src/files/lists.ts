import { UsageError } from "@asdf-ts/core";
import { openTextTable, type TextColumn, type TextTable } from "@asdf-ts/ext-table";
import {
  findPositionColumns,
  type PositionColumns,
  type PositionOptions,
  type SkyFrame,
} from "@asdf-ts/ext-wcs";
import type { OpenFlags } from "../terminal/options.ts";
import { settingsOf } from "./input.ts";

/** Opens the text table that `--csv` names: a path, a URL or `-`. */
export function openList(name: string, flags: OpenFlags): Promise<TextTable> {
  return openTextTable(name === "-" ? process.stdin : name, { ...settingsOf(flags), name });
}

/** Where the columns with these names are, in any letter case and with or without a unit. Undefined if one is missing. */
export function findColumns(columns: readonly TextColumn[], names: readonly string[]): number[] | undefined {
  const spellings = columns.map(({ name }) =>
    [name, name.replace(/\s*[[(].*[\])]$/, "")].map((one) => one.toLowerCase()),
  );
  const places = names.map((name) => spellings.findIndex((both) => both.includes(name.toLowerCase())));
  return places.includes(-1) ? undefined : places;
}

/**
 * The columns of a list that hold positions. `asked` is the frame of `--frame`, which must agree with what the names
 * say. Names that leave the frame open are in that frame, or else in the image's `own`.
 */
export function positionsIn(
  { columns }: TextTable,
  options: Omit<PositionOptions, "frame">,
  asked: SkyFrame["name"] | "ecliptic" | undefined,
  own: SkyFrame | undefined,
): PositionColumns | undefined {
  const found = findPositionColumns(columns, { ...options, frame: asked ?? own });
  if (!found?.frame || asked === undefined) return found;
  const name = asked === "ecliptic" ? "barycentricmeanecliptic" : asked;
  if (found.frame.name === name) return found;
  if (options.columns || [name, found.frame.name].every(isEquatorial)) return { ...found, frame: { name } };
  const names = found.columns.map((at) => columns[at].name).join(" and ");
  throw new UsageError(
    "bad-csv",
    `the columns ${names} are not ${asked}; leave out --frame, and they are converted`,
  );
}

export function isEquatorial(frame: string | undefined): boolean {
  return /^(icrs|fk)/.test(frame ?? "");
}
