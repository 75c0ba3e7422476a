import { describe, formatPath, isAsdfError, isFloat, UsageError } from "@asdf-ts/core";
import { FitsFile, Hdu, Header } from "@asdf-ts/ext-fits";
import { type AxisSlice, NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import { Quantity, Time, TimeDelta } from "@asdf-ts/ext-units";
import { fieldsOf } from "../values/arrays.ts";
import { isList, partsOf } from "../values/parts.ts";
import { type Step, sliceText } from "../values/path.ts";
import type { Input } from "./input.ts";

const KEYS_SHOWN = 12;

/** What a path leads to. */
export interface Selection {
  value: unknown;
  /** Whether it is a float, which a whole number does not show. */
  float: boolean;
}

/** Follows a path. In a FITS file it may also start at `hdus`, or with an HDU's name or number. */
export async function select({ tree, fits, source }: Input, steps: Step[]): Promise<Selection> {
  let selection: Selection = { value: tree, float: false };
  if (fits && steps.length > 0 && child(tree, String(steps[0])) === undefined) {
    if (steps[0] === "hdus") selection.value = { hdus: fits };
    else if (findHdu(fits, String(steps[0]))) selection.value = fits;
  }
  for (const [index, step] of steps.entries()) {
    try {
      selection = await follow(selection.value, step);
    } catch (error) {
      // A key that is not a string is shown in brackets.
      const path = steps.slice(0, index).map((one) => (Array.isArray(one) ? [sliceText(one)] : one));
      throw isAsdfError(error) ? error.at({ file: source.name, path }) : error;
    }
  }
  return selection;
}

async function follow(value: unknown, step: Step): Promise<Selection> {
  const slice = Array.isArray(step) ? step : /^-?\d+$/.test(step) ? [Number(step)] : undefined;
  const key = Array.isArray(step) ? sliceText(step) : step;
  const isPosition = Array.isArray(step) && (Table.is(value) || FitsFile.is(value));
  const found = isPosition ? undefined : child(value, key);
  if (found) return found;
  const part = slice && (await sliceOf(value, slice));
  if (part === undefined) throw noSuchPart(value, step);
  return { value: part, float: false };
}

function child(value: unknown, name: string): Selection | undefined {
  const special = specialChild(value, name);
  if (special !== undefined)
    return { value: special, float: value instanceof Header && value.card(name)?.type === "float" };
  for (const [key, part] of partsOf(value) ?? []) {
    if (String(key) === name) return { value: part, float: isFloat(value as object, key) };
  }
  return undefined;
}

function specialChild(value: unknown, name: string): unknown {
  if (FitsFile.is(value)) return findHdu(value, name);
  if (Hdu.is(value)) return name === "header" ? value.header : undefined;
  if (Table.is(value)) {
    if (value.columnNames.includes(name)) return undefined;
    if (name === "meta") return value.meta;
    return value.columnNames.some((other) => other.toUpperCase() === name.toUpperCase())
      ? value.column(name)
      : undefined;
  }
  if (value instanceof Header) return partsOf(value)?.get(name.toUpperCase().replace(/^HIERARCH /, ""));
  if (!NDArray.is(value)) return undefined;
  if (fieldsOf(value.datatype)?.some((field) => field.name === name)) return value.field(name);
  const { shape, datatype, mask } = value;
  return new Map(Object.entries({ shape, datatype, mask })).get(name);
}

/** By position, `NAME` or `NAME,VERSION`. */
function findHdu({ hdus }: FitsFile, key: string): Hdu | undefined {
  if (/^-?\d+$/.test(key)) return hdus.at(Number(key));
  const wanted = key.toUpperCase().replace(/,\s+/, ",");
  return hdus.find(({ name, version }) =>
    [name, `${name},${version}`].some((one) => one.toUpperCase() === wanted),
  );
}

async function sliceOf(value: unknown, slice: AxisSlice[]): Promise<unknown> {
  if (NDArray.is(value) || Quantity.is(value) || Time.is(value) || TimeDelta.is(value))
    return value.slice(slice);
  if (Column.is(value)) return sliceOf(value.content, slice);
  if (Hdu.is(value)) return sliceOf(value.data, slice);
  const [axis, ...inner] = slice;
  const part = await sliceRows(value, axis);
  if (inner.length === 0 || part === undefined) return part;
  if (typeof axis === "number") return sliceOf(part, inner);
  throw new UsageError("bad-slice", "only an array can be sliced along more than one axis");
}

async function sliceRows(value: unknown, axis: AxisSlice): Promise<unknown> {
  if (RaggedArray.is(value)) {
    const part = await sliceRows(new Table({ rows: value }), axis);
    return Table.is(part) ? part.columns[0].content : (part as { rows: unknown } | undefined)?.rows;
  }
  const items = isList(value) ? [...(partsOf(value)?.values() ?? [])] : undefined;
  const length = Table.is(value) ? value.rowCount : items?.length;
  if (length === undefined) return undefined;
  if (typeof axis === "number") {
    const index = axis < 0 ? axis + length : axis;
    if (index < 0 || index >= length)
      throw new UsageError("bad-slice", `there is no [${axis}]; the length is ${length}`);
    return items ? items[index] : (await (value as Table).slice(index, index + 1).toRows())[0];
  }
  const [start, stop, step] = [axis?.[0] ?? 0, axis?.[1] ?? length, axis?.[2] ?? 1];
  if (step < 1) throw new UsageError("bad-slice", "the step through a list or a table must be positive");
  return (
    items?.slice(start, stop).filter((_, index) => index % step === 0) ??
    (value as Table).slice(start, stop, step)
  );
}

function noSuchPart(value: unknown, step: Step): UsageError {
  const keys = FitsFile.is(value)
    ? value.hdus.map(({ name }, index) => name || index)
    : NDArray.is(value)
      ? fieldsOf(value.datatype)?.map(({ name }) => name)
      : [...(partsOf(value)?.keys() ?? [])];
  const shown = keys?.slice(0, KEYS_SHOWN).map(String).join(", ");
  const hint = shown ? `; it has ${shown}${(keys?.length ?? 0) > KEYS_SHOWN ? ", …" : ""}` : "";
  const wanted = Array.isArray(step) ? `[${sliceText(step)}]` : formatPath([step]);
  return new UsageError("no-such-path", `this ${describe(value).type} has no ${wanted}${hint}`);
}
