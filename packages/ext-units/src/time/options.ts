import { UsageError } from "@asdf-ts/core";
import { kindOf, type Series, seriesOf, toArray } from "../arrays/series.ts";

/** Returns `value` if it is one of `choices`, and otherwise throws an error that lists them. */
export function oneOf<T extends string>(value: unknown, choices: readonly T[], what: "format" | "scale"): T {
  if (choices.includes(value as T)) return value as T;
  const shown = typeof value === "string" ? JSON.stringify(value) : `a value of type ${typeof value}`;
  throw new UsageError(`unknown-time-${what}`, `${shown} is not a ${what}; use ${choices.join(", ")}`);
}

/** A number, or an array of real numbers in any form. */
export function realSeries(value: unknown, what: string): Series<number> {
  const operand = typeof value === "number" ? value : toArray(value, what);
  if (kindOf(operand) === "real") return seriesOf<number>(operand);
  throw new UsageError("bad-value", `${what} must be real numbers`);
}
