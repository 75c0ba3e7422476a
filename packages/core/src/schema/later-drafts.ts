// What the drafts of JSON Schema after the fourth have added. ASDF's schemas are draft 4.
import { isPlainMap, type PlainMap } from "../tree/collections.ts";

/** The later keywords that would decide a verdict. */
const LATER =
  /^(const|contains|m(in|ax)Contains|propertyNames|if|then|else|prefixItems|dependent(Required|Schemas)|unevaluated(Items|Properties)|\$(dynamic|recursive)Ref)$/;
/** The keywords whose value is a schema or a list of them, and those whose value maps names to schemas. */
const HOLDS_SCHEMAS = /^(items|prefixItems|additional(Items|Properties)|not|(all|any|one)Of)$/;
const NAMES_SCHEMAS = /^(properties|patternProperties|definitions|\$defs|dependencies)$/;

/** Whether a draft 4 validator passes over this keyword, which a later one would check. */
export function isLaterKeyword(keyword: string): boolean {
  return LATER.test(keyword);
}

/** A copy of a schema, in which each subschema is replaced by what `change` makes of it. */
export function mapSubschemas(
  schema: PlainMap,
  change: (subschema: unknown, keyword: string) => unknown,
): PlainMap {
  const changed = Object.entries(schema).map(([keyword, value]) => {
    const one = (subschema: unknown): unknown => change(subschema, keyword);
    if (HOLDS_SCHEMAS.test(keyword)) return [keyword, Array.isArray(value) ? value.map(one) : one(value)];
    if (!NAMES_SCHEMAS.test(keyword) || !isPlainMap(value)) return [keyword, value];
    return [
      keyword,
      Object.fromEntries(Object.entries(value).map(([name, subschema]) => [name, one(subschema)])),
    ];
  });
  return Object.fromEntries(changed);
}

/** The later keywords anywhere in a schema. A draft 4 keyword with a later draft's value counts as malformed instead. */
export function laterKeywordsIn(root: PlainMap): string[] {
  const found = new Set<string>();
  const schemas = new Set([root]);
  for (const schema of schemas) {
    for (const keyword of Object.keys(schema).filter(isLaterKeyword)) found.add(keyword);
    mapSubschemas(schema, (subschema) => isPlainMap(subschema) && schemas.add(subschema));
  }
  return [...found];
}
