import { FormatError, getTag, isPlainMap, splitTagVersion, type Tree } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity, Unit, type UnitLike } from "@asdf-ts/ext-units";
import type { Value } from "../engine/graph.ts";

/** Numbers in C order, however the file holds them. */
export interface NumberArray {
  data: Float64Array;
  shape: number[];
  unit: Unit | undefined;
}

/** The last word of a node's tag, without the version: "shift" or "celestial_frame". */
export function kindOf(node: unknown): string {
  return splitTagVersion(getTag(node) ?? "")[0].replace(/^.*[/:]/, "");
}

/** What stands under a key of a map, an ordered map or a list. */
export function entry(container: unknown, key: string | number): Tree[string] {
  if (container instanceof Map) return container.get(key);
  const isCollection = isPlainMap(container) || Array.isArray(container);
  return isCollection && Object.hasOwn(container, key) ? (container as Tree)[key] : undefined;
}

export function unitOf(node: unknown): Unit | undefined {
  if (node == null) return undefined;
  return Unit.is(node) ? node : new Unit(String(node));
}

/** The value and unit of a quantity, or of a map of the same form, such as an angle. */
export function splitQuantity(node: unknown): { value: unknown; unit: Unit | undefined } {
  const hasUnit = Quantity.is(node) || (isPlainMap(node) && "value" in node && "unit" in node);
  return hasUnit ? { value: node.value, unit: unitOf(node.unit) } : { value: node, unit: undefined };
}

export const isNumber = (value: unknown): boolean =>
  typeof value === "number" || typeof value === "bigint" || typeof Object(value).valueOf?.() === "number";

/** More numbers than this in a list in the tree can only come of aliases. */
const MAX_LISTED = 2e6;

/** Reads a number, a list, an array or a quantity of one. `what` names it in errors. */
export async function readNumbers(node: unknown, what: string, wanted?: UnitLike): Promise<NumberArray> {
  const refuse = (): FormatError => new FormatError("bad-transform", `${what} must be an array of numbers`);
  const { value, unit } = splitQuantity(node);
  const factor = unit && wanted !== undefined ? unit.to(wanted) : 1;
  const finalUnit = unit && unitOf(wanted ?? unit);
  if (NDArray.is(value)) {
    if (typeof value.datatype !== "string" || value.datatype.startsWith("complex")) throw refuse();
    const { data, shape, mask } = await value.read();
    const numbers = new Float64Array(data.length);
    for (let i = 0; i < numbers.length; i++) numbers[i] = mask?.[i] ? Number.NaN : Number(data[i]) * factor;
    return { data: numbers, shape, unit: finalUnit };
  }
  const shape: number[] = [];
  let level: unknown[] = [ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value];
  while (Array.isArray(level[0])) {
    const { length } = level[0];
    const isEven = level.every((row) => Array.isArray(row) && row.length === length);
    if (!isEven || shape.push(length) > 32 || level.length * length > MAX_LISTED) throw refuse();
    level = level.flat();
  }
  // The items of a list may each be a quantity.
  const items = level.map(splitQuantity);
  if (!items.every((item) => isNumber(item.value))) throw refuse();
  const common = finalUnit ?? (items[0]?.unit && unitOf(wanted ?? items[0].unit));
  const data = Float64Array.from(
    items,
    (item) => Number(item.value) * (common && item.unit ? item.unit.to(common) : factor),
  );
  return { data, shape, unit: common };
}

export function rowsOf({ data, shape }: NumberArray): number[][] {
  const width = shape[1] ?? 1;
  return Array.from({ length: shape[0] }, (_, row) => [...data.subarray(row * width, (row + 1) * width)]);
}

/** Reads one of astropy's lists of equivalencies. */
export function readEquivalencies(list: unknown): Value["equivalencies"] {
  if (!Array.isArray(list)) return undefined;
  return list.map((one: Tree) => {
    const name = String(entry(one, "name"));
    const scale = entry(entry(one, "kwargs_values"), 0);
    const isRatio =
      /^(pixel|plate)_scale$/.test(name) && Quantity.is(scale) && typeof scale.value === "number";
    return { name, scale: isRatio ? (scale as Quantity<number>) : undefined };
  });
}
