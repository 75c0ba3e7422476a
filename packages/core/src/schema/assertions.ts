import { uriMatch } from "../standard/uris.ts";
import { isPlainMap } from "../tree/collections.ts";
import { getTag } from "../tree/tags.ts";
import { areEqual, firstRepeat, scalarOf } from "./equality.ts";
import type { Keywords } from "./keywords.ts";
import { pythonRegex } from "./python-regex.ts";
import { effectiveTag, isBareDate, type NodeTest, numberOf, textOf, typeOf, viewOf } from "./values.ts";
import { count, describeNode, describeType, quote, shorten, shortTag } from "./wording.ts";

/** A rule about one node that involves no other schema. */
export interface Assertion {
  readonly keyword: string;
  readonly holds: NodeTest;
  /** What would pass: any one of these. */
  expected(): string[];
  /** What was there instead, where describing the node would not say. */
  found?(value: unknown): string;
}

type Rule = Omit<Assertion, "keyword">;
type Builders = { [K in keyof Keywords]?: (argument: NonNullable<Keywords[K]>, all: Keywords) => Rule[] };

const BUILDERS: Builders = {
  type: (type, { format }) => [typeRule([type].flat(), format === "date-time")],
  tag: (pattern) => [tagRule(pattern)],
  enum: (members) => [enumRule(members)],
  minimum: (limit, { exclusiveMinimum }) => [
    // Written as negations because NaN passes every bound in Python.
    exclusiveMinimum
      ? numberRule(`a number above ${limit}`, (value) => !(value <= limit))
      : numberRule(`${limit} or more`, (value) => !(value < limit)),
  ],
  maximum: (limit, { exclusiveMaximum }) => [
    exclusiveMaximum
      ? numberRule(`a number below ${limit}`, (value) => !(value >= limit))
      : numberRule(`${limit} or less`, (value) => !(value > limit)),
  ],
  multipleOf: (step) => [numberRule(`a multiple of ${step}`, (value) => isMultiple(value, step))],
  pattern: (pattern) => [patternRule(pattern)],
  minLength: (limit) => [sizeRule("at least", limit, "character", codePoints)],
  maxLength: (limit) => [sizeRule("at most", limit, "character", codePoints)],
  minItems: (limit) => [sizeRule("at least", limit, "item", itemCount)],
  maxItems: (limit) => [sizeRule("at most", limit, "item", itemCount)],
  minProperties: (limit) => [sizeRule("at least", limit, "key", keyCount)],
  maxProperties: (limit) => [sizeRule("at most", limit, "key", keyCount)],
  uniqueItems: (unique) => (unique ? [uniqueRule()] : []),
  required: (names) => names.map((name) => keyRule(name)),
  dependencies: (all) =>
    Object.entries(all).flatMap(([cause, names]) =>
      Array.isArray(names) ? names.map((name) => keyRule(String(name), cause)) : [],
    ),
};

/** The assertions that a schema makes, apart from those under the keywords in `except`. */
export function assertionsOf(keywords: Keywords, except: object = {}): Assertion[] {
  return Object.entries(keywords).flatMap(([keyword, argument]) => {
    const build = keyword in except ? undefined : BUILDERS[keyword as keyof Keywords];
    return build?.(argument as never, keywords).map((rule) => ({ keyword, ...rule })) ?? [];
  });
}

function typeRule(types: string[], dateTime: boolean): Rule {
  const allowed = new Set(types.filter((type) => type !== "timestamp" && type !== "binary"));
  if (allowed.has("number")) allowed.add("integer");
  const timestamps = dateTime && allowed.has("string");
  return {
    holds: (value, parent, key) =>
      allowed.has(typeOf(value, parent, key)) || (timestamps && value instanceof Date && !isBareDate(value)),
    expected: () => [...(timestamps ? ["a timestamp"] : []), ...types.map(describeType)],
  };
}

function tagRule(pattern: string): Rule {
  return {
    holds: (value, parent, key) => uriMatch(pattern, effectiveTag(value, parent, key)),
    expected: () => [`the tag ${shortTag(pattern)}`],
    found: (value) => `${describeNode(value)}${getTag(value) === undefined ? " with no tag" : ""}`,
  };
}

function enumRule(members: unknown[]): Rule {
  const scalars = new Set(members.map(scalarOf));
  const others = [...scalars].filter((member) => typeof member === "object" && member !== null);
  return {
    holds: (value) =>
      scalars.has(scalarOf(value)) ||
      (typeof value === "object" && others.some((member) => areEqual(member, value))),
    expected: () => members.map((member, index) => describeMember(member, members, index)),
  };
}

function describeMember(member: unknown, members: unknown[], index: number): string {
  const isFlatList = Array.isArray(member) && member.every((item) => typeof item !== "object");
  if (isFlatList) return shorten(`[${member.map((item, at) => describeNode(item, member, at)).join(", ")}]`);
  const description = describeNode(member, members, index);
  return Array.isArray(member) || isPlainMap(member) ? description.replace("a ", "a certain ") : description;
}

function numberRule(expected: string, test: (value: number | bigint) => boolean): Rule {
  return {
    holds(value) {
      const number = numberOf(value);
      return number === undefined || test(number);
    },
    expected: () => [expected],
  };
}

function isMultiple(value: number | bigint, step: number | bigint): boolean {
  const isWhole = (number: number | bigint): boolean =>
    typeof number === "bigint" || Number.isInteger(number);
  if (isWhole(value) && isWhole(step)) return BigInt(value) % BigInt(step) === 0n;
  return Number.isInteger(Number(value) / Number(step));
}

function patternRule(pattern: string): Rule {
  let expression: RegExp | undefined;
  return {
    holds(value) {
      const text = textOf(value);
      if (text === undefined) return true;
      expression ??= pythonRegex(pattern);
      return expression.test(text);
    },
    expected: () => [`text that matches /${shorten(pattern).replaceAll("\n", "\\n")}/`],
  };
}

function sizeRule(
  bound: "at least" | "at most",
  limit: number,
  unit: string,
  measure: (value: unknown) => number | undefined,
): Rule {
  return {
    holds(value) {
      const size = measure(value);
      return size === undefined || (bound === "at least" ? size >= limit : size <= limit);
    },
    expected: () => [`${bound} ${count(limit, unit)}`],
    found: (value) => count(measure(value) as number, unit),
  };
}

function codePoints(value: unknown): number | undefined {
  return textOf(value)?.replace(/[\ud800-\udbff][\udc00-\udfff]/g, " ").length;
}

function itemCount(value: unknown): number | undefined {
  return Array.isArray(value) ? value.length : undefined;
}

function keyCount(value: unknown): number | undefined {
  return typeOf(value) === "object" ? Object.keys(viewOf(value) as object).length : undefined;
}

function uniqueRule(): Rule {
  return {
    holds: (value) => !Array.isArray(value) || firstRepeat(value) < 0,
    expected: () => ["items that all differ"],
    found: (value) => `a repeat at index ${firstRepeat(value as unknown[])}`,
  };
}

/** Demands the key `name`: always, or where the key `cause` is present. */
function keyRule(name: string, cause?: string): Rule {
  return {
    holds(value) {
      if (typeOf(value) !== "object") return true;
      const map = viewOf(value) as object;
      return Object.hasOwn(map, name) || (cause !== undefined && !Object.hasOwn(map, cause));
    },
    expected: () => [`the key ${quote(name)}${cause === undefined ? "" : ` beside ${quote(cause)}`}`],
    found: () => "no such key",
  };
}
