import {
  accessOf,
  type CommonOptions,
  dataOf,
  describe,
  findModels,
  getConfig,
  isAsdfError,
  isPlainMap,
  nodeOf,
  placesIn,
  UsageError,
  viewTree,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { RaggedArray, Table } from "@asdf-ts/ext-table";
import { fieldsOf } from "./elements.ts";
import { checkExpansion } from "./expansion.ts";

/**
 * The array or table that a value is, wraps, or spells out as a list. A map gives its model's array, or the only
 * array or table that it holds. `purpose` is for the error.
 */
export async function arrayOrTable(
  selected: unknown,
  purpose: string,
  options: CommonOptions,
): Promise<NDArray | Table> {
  const value = dataOf(nodeOf(selected));
  if (NDArray.is(value) || Table.is(value)) return value;
  if (RaggedArray.is(value)) return new Table({ value });
  const refusal = `${purpose} needs an array or a table, and this is a ${describe(value).type}`;
  if (typeof value === "object" && !Array.isArray(value) && !ArrayBuffer.isView(value)) {
    const held = value === null ? [] : await arraysIn(value, options);
    if (held.length === 1) return arrayOrTable(held[0], purpose, options);
    throw new UsageError(
      "not-an-array",
      held.length > 0 ? `${refusal} that holds ${held.length}; choose one` : refusal,
    );
  }
  checkExpansion(value, { ...getConfig().settings.limits, ...options.limits });
  try {
    const list = (await viewTree(value, options)).tree;
    const isRows = Array.isArray(list) && list.length > 0 && list.every(isPlainMap);
    return isRows ? Table.fromRows(list) : NDArray.from(list);
  } catch (error) {
    throw isAsdfError(error) ? new UsageError("not-an-array", `${refusal}: ${error.reason}`) : error;
  }
}

async function arraysIn(value: object, options: CommonOptions): Promise<unknown[]> {
  const model = (await findModels(value, { ...options, depth: 1 })).find(
    ({ array, failure }) => array ?? failure,
  );
  if (model?.failure) throw model.failure;
  if (model) return [model.array];
  const isData = (one: unknown): boolean => Object(accessOf(one)).data === one;
  const places = placesIn((await viewTree(value, options)).tree, (place) => !isData(place.value));
  return Array.from(places, (place) => place.value).filter(isData);
}

export async function tableOf(value: unknown, purpose: string, options: CommonOptions): Promise<Table> {
  const data = await arrayOrTable(value, purpose, options);
  if (!NDArray.is(data)) return data;
  if (fieldsOf(data.datatype)) return Table.fromRecords(data);
  throw new UsageError("not-a-table", `${purpose} needs a table or records`);
}
