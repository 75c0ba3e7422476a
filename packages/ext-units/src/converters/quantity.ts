import { type Converter, float, type SerializationContext, standardTag } from "@asdf-ts/core";
import { Quantity } from "../unit/quantity.ts";
import { checkedValue, expectMap, otherKeys, reading, unchangedNode } from "./source.ts";
import { asTextUnit, readUnit } from "./unit.ts";

/** The quantity that a map of `value` and `unit` stands for. */
export function readQuantity(node: unknown, ctx: SerializationContext): Quantity {
  const { value, unit } = expectMap(node, "the quantity");
  return new Quantity(checkedValue(value, ctx) as number, readUnit(unit, ctx));
}

/** A number is written as a float, as astropy does. */
export function asFloat<T>(value: T): T | object {
  return typeof value === "number" ? float(value) : value;
}

export const quantityConverter: Converter<Quantity, unknown> = {
  tags: [standardTag("unit/quantity", "*")],
  types: [Quantity],
  canConvert: Quantity.is,
  toTree(quantity, tag) {
    const unchanged = unchangedNode(quantity, tag);
    if (unchanged) return unchanged;
    const { value, unit } = quantity;
    const kept = otherKeys(quantity, ["value"]);
    const wasUntagged = typeof kept.unit === "string";
    return { ...kept, value: asFloat(value), unit: wasUntagged ? kept.unit : asTextUnit(unit) };
  },
  fromTree: reading("quantity", (node, _tag, ctx) => readQuantity(node, ctx)),
};
