import { float } from "@asdf-ts/core";
import { readStored } from "../array/read.ts";
import type { ArrayState } from "../array/state.ts";
import { countOf } from "../bytes/layout.ts";
import { decodeValues, nest } from "../elements/decode.ts";
import { type Element, valuesIn } from "../elements/element.ts";

/** Whether the standard allows an integer as a YAML literal. */
export function fitsLiteral(value: bigint): boolean {
  return value >= -(2n ** 63n - 2n) && value <= 2n ** 63n - 1n;
}

/** Whether nested lists can show a shape: they cannot show no axes, nor axes below an empty one. */
export function fitsLists(shape: readonly number[]): boolean {
  return shape.length > 0 && !shape.slice(0, -1).includes(0);
}

/** The nested lists of an inline array, or undefined if YAML cannot hold one of its values. */
export async function inlineData(state: ArrayState, nulls: ArrayState | undefined): Promise<unknown> {
  const { element, layout } = state;
  const bytes = await readStored(state, {}, valuesIn(layout.shape, element));
  const flags = nulls && (await readStored(nulls, {}));
  const literals = [];
  for (const [index, value] of decodeValues(bytes, element, countOf(layout.shape), true).entries()) {
    const literal = flags?.[index] ? null : toLiteral(value, element);
    if (literal === undefined) return undefined;
    literals.push(literal);
  }
  return nest(literals, layout.shape);
}

function toLiteral(value: unknown, element: Element, depth = 0): unknown {
  if (depth > 0 || element.kind === "record") {
    const literals = (value as unknown[]).map((item, index) => {
      if (depth > 0 || element.kind !== "record") return toLiteral(item, element, depth - 1);
      return toLiteral(item, element.members[index].element, element.members[index].shape.length);
    });
    return literals.includes(undefined) ? undefined : literals;
  }
  if (element.kind === "string") {
    const unwritable = element.datatype[0] === "ascii" ? /[^\p{ASCII}]/u : /\p{Surrogate}/u;
    return unwritable.test(value as string) ? undefined : value;
  }
  if (typeof value === "bigint") return fitsLiteral(value) ? value : undefined;
  return element.type.family === "float" && Number.isInteger(value) ? float(value as number) : value;
}
