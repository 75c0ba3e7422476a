import { isPlainMap, type PlainMap } from "../tree/collections.ts";
import { numberOf, viewOf } from "./values.ts";

/** The keywords of draft 4 and YAML Schema that decide a verdict, in a schema that spells them properly. */
export interface Keywords {
  $ref?: string;
  tag?: string;
  type?: string | string[];
  format?: string;
  enum?: unknown[];
  minimum?: number | bigint;
  maximum?: number | bigint;
  exclusiveMinimum?: boolean;
  exclusiveMaximum?: boolean;
  multipleOf?: number | bigint;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  items?: PlainMap | PlainMap[];
  additionalItems?: PlainMap | boolean;
  minProperties?: number;
  maxProperties?: number;
  required?: string[];
  properties?: PlainMap;
  patternProperties?: PlainMap;
  additionalProperties?: PlainMap | boolean;
  dependencies?: PlainMap;
  allOf?: unknown[];
  anyOf?: unknown[];
  oneOf?: unknown[];
  not?: PlainMap;
}

type Shape = (value: unknown) => boolean;

const isString: Shape = (value) => typeof value === "string";
const isBoolean: Shape = (value) => typeof value === "boolean";
const isNumber: Shape = (value) => numberOf(value) !== undefined;
const isCount: Shape = Number.isSafeInteger;
const isStrings: Shape = (value) => Array.isArray(value) && value.every(isString);
const isBranches: Shape = (value) => Array.isArray(value) && value.length > 0;
const isSchemaOrBoolean: Shape = (value) => isPlainMap(value) || isBoolean(value);

const SHAPES: Record<keyof Keywords, Shape> = {
  $ref: isString,
  tag: isString,
  type: (value) => isString(value) || isStrings(value),
  format: isString,
  enum: Array.isArray,
  minimum: isNumber,
  maximum: isNumber,
  exclusiveMinimum: isBoolean,
  exclusiveMaximum: isBoolean,
  multipleOf: (value) => isNumber(value) && (value as number) > 0,
  minLength: isCount,
  maxLength: isCount,
  pattern: isString,
  minItems: isCount,
  maxItems: isCount,
  uniqueItems: isBoolean,
  items: (value) => isPlainMap(value) || Array.isArray(value),
  additionalItems: isSchemaOrBoolean,
  minProperties: isCount,
  maxProperties: isCount,
  required: isStrings,
  properties: isPlainMap,
  patternProperties: isPlainMap,
  additionalProperties: isSchemaOrBoolean,
  dependencies: isPlainMap,
  allOf: isBranches,
  anyOf: isBranches,
  oneOf: isBranches,
  not: isPlainMap,
};

/** Picks a schema's keywords. Unknown ones are left out, and so are malformed ones, which are reported. */
export function readKeywords(schema: PlainMap, onMalformed: (keyword: string) => void): Keywords {
  const keywords: PlainMap = {};
  for (const [keyword, raw] of Object.entries(schema)) {
    if (!Object.hasOwn(SHAPES, keyword) || raw === undefined) continue;
    const value = raw instanceof Map ? viewOf(raw) : raw;
    if (SHAPES[keyword as keyof Keywords](value)) keywords[keyword] = value;
    else onMalformed(keyword);
  }
  return keywords;
}
