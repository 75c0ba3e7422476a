import { isAsdfError, type Tree, UsageError } from "@asdf-ts/core";
import { type Datatype, NDArray } from "@asdf-ts/ext-ndarray";
import { type Content, isWrapper } from "./content.ts";

/**
 * The content of a column whose cells are given one by one. Quantities get the unit of the first, and times its scale
 * and format. Those classes belong to ext-units, which need not be installed, so each is reached through a cell.
 */
export function contentOfCells(name: string, cells: unknown[], datatype: Datatype | undefined): Content {
  try {
    const first = cells.find((cell) => cell !== null);
    if (typeof first === "object" && first !== null && isWrapper(first))
      return wrapped(first, cells, datatype);
    return NDArray.from(
      cells.map((cell) => (cell instanceof Date ? cell.toISOString() : cell)),
      undefined,
      { datatype },
    );
  } catch (error) {
    throw isAsdfError(error)
      ? new UsageError(error.code, `the column ${name}: ${error.reason}`, { cause: error })
      : error;
  }
}

function wrapped(first: Tree, cells: unknown[], datatype: Datatype | undefined): Content {
  const Wrapper = first.constructor as new (values: NDArray, more: unknown) => Tree;
  const { unit, format, scale, location } = first;
  const valuesOf = (value: (cell: Tree) => unknown, type = datatype): NDArray => {
    const values = cells.map((cell, row) => {
      if (cell === null) return null;
      const isAlike =
        typeof cell === "object" &&
        isWrapper(cell) &&
        cell.shape.length === 0 &&
        kindOf(cell) === kindOf(first);
      if (isAlike) return value(cell as Tree);
      throw new UsageError(
        "bad-column",
        `row ${row} holds ${cell}, which is not a single ${kindOf(first)} as the first is`,
      );
    });
    return NDArray.from(values, undefined, { datatype: type });
  };
  if (kindOf(first) === "quantity")
    return new Wrapper(
      valuesOf((cell) => cell.to(unit).value),
      unit,
    );
  if (kindOf(first) === "interval")
    return new Wrapper(
      valuesOf((cell) => cell.toFormat(format).value),
      { format, scale },
    );
  const place = (time: Tree): string =>
    JSON.stringify(time.location && Object.values(time.location).map(String));
  if (cells.some((cell) => kindOf(Object(cell)) === "time" && place(cell as Tree) !== place(first)))
    throw new UsageError("bad-column", "its times were taken at different locations");
  const isVerbatim = (cell: Tree): boolean =>
    typeof cell.value === "string" && cell.format === format && cell.scale === scale;
  if (cells.every((cell) => cell === null || isVerbatim(Object(cell))))
    return new Wrapper(
      valuesOf((cell) => cell.value),
      { format, scale, location },
    );
  // One float cannot hold a time exactly, and text with nine digits can.
  const texts = valuesOf((cell) => cell.toScale(scale).toFormat("isot", 9).value, undefined);
  return new Wrapper(texts, { format: "isot", scale, location }).toFormat(format);
}

function kindOf(wrapper: object): "time" | "interval" | "quantity" {
  return "toScale" in wrapper ? "time" : "toFormat" in wrapper ? "interval" : "quantity";
}
