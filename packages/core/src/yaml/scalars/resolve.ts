import { floatType, intType, mayBeNumeric } from "./numbers.ts";
import {
  binaryType,
  boolType,
  nullType,
  type ScalarType,
  strType,
  timestampType,
  YAML_TAG,
} from "./scalar-types.ts";

const NUMERIC_TYPES: ScalarType[] = [floatType, intType, timestampType];
const TYPES: ScalarType[] = [strType, nullType, boolType, binaryType, ...NUMERIC_TYPES];
const LONGEST_WORD = "false".length;
const WORD_STARTS = "tfnyoTFNYO~";

/** The type of a plain scalar with no tag. */
export function implicitType(text: string): ScalarType {
  if (text === "") return nullType;
  if (mayBeNumeric(text)) return NUMERIC_TYPES.find((type) => type.implicit?.test(text)) ?? strType;
  if (text.length > LONGEST_WORD || !WORD_STARTS.includes(text[0])) return strType;
  if (boolType.implicit?.test(text)) return boolType;
  return nullType.implicit?.test(text) ? nullType : strType;
}

/** The type that a tag names, if it is one of YAML's own scalar types. */
export function taggedType(tag: string): ScalarType | undefined {
  const name = yamlTypeName(tag);
  return name === undefined ? undefined : TYPES.find((type) => type.name === name);
}

/** The name of the YAML type that a tag stands for. Any other tag is a custom one, and gives undefined. */
export function yamlTypeName(tag: string): string | undefined {
  if (!tag.startsWith(YAML_TAG)) return undefined;
  const name = tag.slice(YAML_TAG.length);
  return /^(?:map|seq|set|omap|pairs|merge)$/.test(name) || TYPES.some((type) => type.name === name)
    ? name
    : undefined;
}
