import { type Converter, float, type SerializationContext, standardTag } from "@asdf-ts/core";
import { Quantity } from "../unit/quantity.ts";
import { meaningOf } from "../unit/unit.ts";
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
  toTree(quantity, tag, ctx) {
    const { value, unit } = quantity;
    if (meaningOf(unit)?.logarithm) {
      const advice = "convert it to a linear unit, or make it a table's Column with that unit";
      ctx.warn("python-differs", `Python cannot open a file with a quantity in ${unit}; ${advice}`);
    }
    const unchanged = unchangedNode(quantity, tag);
    if (unchanged) return unchanged;
    if (typeof value === "object" && value.hasMask && ctx.version < "1.6.0") {
      ctx.warn("python-differs", "asdf-astropy before 0.8 drops the mask of a quantity");
    }
    const kept = otherKeys(quantity, ["value"]);
    const wasUntagged = typeof kept.unit === "string";
    return { ...kept, value: asFloat(value), unit: wasUntagged ? kept.unit : asTextUnit(unit) };
  },
  fromTree: reading("quantity", (node, _tag, ctx) => readQuantity(node, ctx)),
};
