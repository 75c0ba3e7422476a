import {
  accessOf,
  describe,
  findModels,
  formatPath,
  getTag,
  isAsdfError,
  isFloat,
  isList,
  nodeOf,
  partsOf,
  UsageError,
} from "@asdf-ts/core";
import { fieldsOf } from "@asdf-ts/ext-formats/tools";
import { type AxisSlice, NDArray } from "@asdf-ts/ext-ndarray";
import { RaggedArray, Table } from "@asdf-ts/ext-table";
import { type Step, sliceText } from "../values/path.ts";
import { type Input, rootsOf } from "./input.ts";

const KEYS_SHOWN = 12;

/** What a path leads to. */
export interface Selection {
  value: unknown;
  /** Whether it is a float, which a whole number does not show. */
  float: boolean;
}

/** Follows a path. It may also start in what is around an ASDF tree, and in FITS with an HDU's name or number. */
export async function select(input: Input, steps: Step[]): Promise<Selection> {
  const starts = [...rootsOf(input), input.fits];
  const start = steps.length > 0 && starts.find((root) => child(root, String(steps[0])));
  let selection: Selection = { value: start || input.tree, float: false };
  for (const [index, step] of steps.entries()) {
    try {
      selection = await follow(selection.value, step, input);
    } catch (error) {
      // A key that is not a string is shown in brackets.
      const path = steps.slice(0, index).map((one) => (Array.isArray(one) ? [sliceText(one)] : one));
      throw isAsdfError(error) ? error.at({ file: input.source.name, path }) : error;
    }
  }
  return selection;
}

async function follow(value: unknown, step: Step, { file }: Input): Promise<Selection> {
  const slice = Array.isArray(step) ? step : /^-?\d+$/.test(step) ? [Number(step)] : undefined;
  // In brackets, a number is a row of a table even if a column has it for a name.
  const found =
    Array.isArray(step) && accessOf(value)
      ? undefined
      : child(value, Array.isArray(step) ? sliceText(step) : step);
  if (found) return found;
  let part = slice && (await sliceOf(value, slice));
  if (slice && part === undefined && getTag(nodeOf(value)) !== undefined) {
    const modelled = (await findModels(file)).find(({ node }) => node === value);
    if (modelled?.failure) throw modelled.failure;
    part = await sliceOf(modelled?.array, slice);
  }
  if (part === undefined) throw noSuchPart(value, step);
  return { value: part, float: false };
}

/** A converted object has the keys of its node, and beside them those that `describe` gives it. */
function child(value: unknown, name: string): Selection | undefined {
  const access = accessOf(value);
  const found = access?.find?.(name);
  if (found !== undefined)
    return found instanceof Number ? { value: Number(found), float: true } : { value: found, float: false };
  for (const [key, part] of (access ? partsOf(value) : describe(value).children) ?? []) {
    if (String(key) === name) return { value: part, float: isFloat(value as object, key) };
  }
  return undefined;
}

async function sliceOf(value: unknown, slice: AxisSlice[]): Promise<unknown> {
  if (NDArray.is(value)) return value.slice(slice);
  const access = accessOf(value);
  if (access?.slice) return access.slice(slice);
  if (access?.data !== undefined && access.data !== value) return sliceOf(access.data, slice);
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
  const parts = [...(partsOf(value) ?? [])].map(
    ([key, part]) => (accessOf(value) && Object(part).name) || key,
  );
  const keys = NDArray.is(value) ? fieldsOf(value.datatype)?.map(({ name }) => name) : parts;
  const shown = keys?.slice(0, KEYS_SHOWN).map(String).join(", ");
  const hint = shown ? `; it has ${shown}${(keys?.length ?? 0) > KEYS_SHOWN ? ", …" : ""}` : "";
  const wanted = Array.isArray(step) ? `[${sliceText(step)}]` : formatPath([step]);
  return new UsageError("no-such-path", `this ${describe(nodeOf(value)).type} has no ${wanted}${hint}`);
}
