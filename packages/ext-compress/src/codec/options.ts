import { type CompressionOptions, UsageError } from "@asdf-ts/core";

/** What one option may be: an integer in a range, or one of some words. */
type Rule = ({ min: number; max: number } | { oneOf: readonly string[] }) & {
  /** Python's name for it, where that differs. */
  alias?: string;
};

type Values<Rules> = { [Name in keyof Rules]?: Rules[Name] extends { min: number } ? number : string };

/** Checks `options` against `rules`, and returns those that are given, under their main names. */
export function readOptions<Rules extends Record<string, Rule>>(
  label: string,
  options: CompressionOptions,
  rules: Rules,
): Values<Rules> {
  const values: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const refuse = (problem: string): UsageError =>
      new UsageError("invalid-compression-option", `the ${label} option "${key}" ${problem}`);
    const found = Object.entries(rules).find(([name, rule]) => key === name || key === rule.alias);
    if (!found) throw refuse(`does not exist; ${label} takes ${Object.keys(rules).join(", ")}`);
    const [name, rule] = found;
    if (!allows(rule, value)) throw refuse(`must be ${describe(rule)}, not ${show(value)}`);
    if (name in values && values[name] !== value)
      throw refuse(`has two values, as ${name} and ${rule.alias}`);
    values[name] = value;
  }
  return values as Values<Rules>;
}

function allows(rule: Rule, value: unknown): boolean {
  if ("oneOf" in rule) return typeof value === "string" && rule.oneOf.includes(value);
  return typeof value === "number" && Number.isInteger(value) && value >= rule.min && value <= rule.max;
}

function describe(rule: Rule): string {
  return "oneOf" in rule ? `one of ${rule.oneOf.join(", ")}` : `an integer from ${rule.min} to ${rule.max}`;
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "number" || value === null ? String(value) : `a value of type ${typeof value}`;
}
