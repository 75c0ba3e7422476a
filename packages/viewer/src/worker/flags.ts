import { type Flags, flagNames } from "@asdf-ts/core";
import type { NDArray } from "@asdf-ts/ext-ndarray";

/** An array of flags for an image, and its node. It may lack the image's first axes. */
export interface ImageFlags extends Flags {
  id: number;
  name: string;
  array: NDArray;
}

/** The name of each bit, from the lowest. An array of booleans has no bits to choose from. */
export function bitNames(flags: Flags): string[] {
  return flags.array.datatype === "bool8" ? [] : flagNames(flags, -1);
}

/** Such as `dq 6: SATURATED, JUMP_DET`, or `dq 6: bits 1, 2`. `value` is the text of one element, or null if it is masked. */
export function describeFlags(flags: ImageFlags, value: string | null): string {
  const { name, array } = flags;
  if (value === null || array.datatype === "bool8" || value === "0") return `${name} ${value ?? "masked"}`;
  const names = flagNames(flags, BigInt(value));
  const areNumbers = names.length > 1 && !flags.names;
  return `${name} ${value}: ${areNumbers ? `bits ${names.join(", ").replaceAll("bit ", "")}` : names.join(", ")}`;
}
