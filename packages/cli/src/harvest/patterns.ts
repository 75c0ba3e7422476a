import { accessOf, isFloat, isList, partsOf, type TreePath } from "@asdf-ts/core";
import { parsePath } from "../values/path.ts";

/** A value that a pattern has chosen. */
export interface Match {
  path: TreePath;
  value: unknown;
  /** Whether it is a float, which a whole number does not show. */
  float: boolean;
}

/** One key, the keys that fit an expression, or any number of keys. */
type Step = string | RegExp | typeof ANY_KEYS;

const ANY_KEYS = Symbol("**");
const BOOKKEEPING = ["asdf_library", "history"];

/** A path with `*` and `**`, or a regular expression for keys as `search` takes. */
export function parsePattern(text: string): Step[] {
  if (/^\^|\$$|[|\\]/.test(text)) return [ANY_KEYS, new RegExp(text, "i")];
  return parsePath(text).map((step) => {
    const key = String(step);
    if (key === "**") return ANY_KEYS;
    return key.includes("*") ? new RegExp(`^${key.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*")}$`) : key;
  });
}

/** Whether a value fills one cell: a scalar, a time, a quantity, an array, or a list of scalars. */
function isCell(value: unknown): boolean {
  const parts = partsOf(value);
  if (!parts || accessOf(value)?.slice || accessOf(value)?.data === value) return true;
  return isList(value) && [...parts.values()].every((part) => typeof part !== "object" || part === null);
}

/** The values that a pattern chooses under some roots. `**` does not lead into `closed` nodes or a file's history. */
export function matchesOf(roots: unknown[], pattern: Step[], closed: Set<unknown>): Match[] {
  // A map that the pattern leads to gives all the values in it.
  const steps = pattern.at(-1) === ANY_KEYS ? pattern : [...pattern, ANY_KEYS as Step];
  /** The objects that each `**` has entered, so that aliases and cycles cost nothing. */
  const entered = steps.map(() => new Set<unknown>());
  function* visit(at: Match, index: number): Generator<Match> {
    const { value, path } = at;
    const step = steps[index];
    if (step === ANY_KEYS) {
      const isLast = index === steps.length - 1;
      if (!isLast) yield* visit(at, index + 1);
      if (isCell(value)) return yield* isLast ? [at] : [];
      if (closed.has(value) || entered[index].has(value)) return;
      entered[index].add(value);
    }
    for (const [key, part] of partsFor(value, step)) {
      if (typeof step !== "string" && path.length === 0 && BOOKKEEPING.includes(key as string)) continue;
      const child = {
        path: [...path, key],
        value: part instanceof Number ? Number(part) : part,
        float: isFloatIn(Object(value), key, part),
      };
      yield* visit(child, step === ANY_KEYS ? index : index + 1);
    }
  }
  const matches: Match[] = [];
  for (const root of roots) {
    // A list of HDUs is a root only for a pattern that starts with an HDU's name.
    if (!root || (isList(root) && (matches.length > 0 || typeof pattern[0] !== "string"))) continue;
    for (const match of visit({ path: [], value: root, float: false }, 0)) matches.push(match);
  }
  return matches.length > 0 || pattern[0] === ANY_KEYS
    ? matches
    : matchesOf(roots, [ANY_KEYS, ...pattern], closed);
}

/** The parts of a value that one step leads to. */
function partsFor(value: unknown, step: Step): [key: unknown, part: unknown][] {
  const found = typeof step === "string" ? accessOf(value)?.find?.(step) : undefined;
  if (found !== undefined) return [[/^\d+$/.test(String(step)) ? Number(step) : step, found]];
  const fits = (key: string): boolean =>
    step === ANY_KEYS || (typeof step === "string" ? step === key : step.test(key));
  return [...(partsOf(value) ?? [])].filter(([key]) => fits(String(key)));
}

function isFloatIn(parent: object, key: unknown, part: unknown): boolean {
  if (typeof part !== "number") return part instanceof Number;
  return isFloat(parent, key) || accessOf(parent)?.find?.(String(key)) instanceof Number;
}
