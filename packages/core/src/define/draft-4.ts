import { ExtensionError, messageOf } from "../base/errors.ts";
import { isLaterKeyword, mapSubschemas } from "../schema/later-drafts.ts";
import { isPlainMap, type PlainMap } from "../tree/collections.ts";
import type { ConvertibleSchema } from "./types.ts";

/** The nearer to draft 4, the less has to be translated. */
const TARGETS = ["draft-04", "draft-07", "draft-2020-12"];

/** How Zod, Valibot and ArkType are told to leave out what JSON Schema cannot hold, where they would throw. */
const LENIENT = {
  unrepresentable: "any",
  errorMode: "ignore",
  fallback: ({ base }: { base: unknown }): unknown => base,
};

/** These mean something else in an ASDF schema, or nothing. */
const DROPPED = /^(\$schema|\$?id|examples|readOnly|writeOnly|deprecated|content(Encoding|MediaType))$/;
/** Syntax that Python's regular expressions lack: Unicode properties, code points and named groups. */
const JAVASCRIPT_ONLY = /\\[pPu]\{|\(\?<\w/;

/** The draft 4 form of a Standard Schema. What is left out of it is still checked by the Standard Schema itself. */
export function draft4Of(schema: ConvertibleSchema, name: string): PlainMap {
  let cause: unknown;
  for (const target of TARGETS) {
    try {
      return translate(schema["~standard"].jsonSchema.input({ target, libraryOptions: LENIENT }) as PlainMap);
    } catch (error) {
      cause = error;
    }
  }
  throw new ExtensionError("bad-schema", `the schema of ${name} gives no JSON Schema: ${messageOf(cause)}`, {
    cause,
  });
}

function translate(later: PlainMap): PlainMap {
  const schema = mapSubschemas(later, (subschema, keyword) => {
    if (isPlainMap(subschema)) return translate(subschema);
    if (typeof subschema !== "boolean" || keyword.startsWith("additional")) return subschema;
    return subschema ? {} : keyword === "items" && later.prefixItems ? false : { not: {} };
  });
  if ("const" in schema) schema.enum = [schema.const];
  if (schema.prefixItems) Object.assign(schema, { additionalItems: schema.items, items: schema.prefixItems });
  if (schema.$defs) Object.assign(schema, { definitions: schema.$defs, $defs: undefined });
  if (typeof schema.$ref === "string") schema.$ref = schema.$ref.replace("#/$defs/", "#/definitions/");
  if (typeof schema.pattern === "string" && JAVASCRIPT_ONLY.test(schema.pattern)) schema.pattern = undefined;
  if (Array.isArray(schema.required) && schema.required.length === 0) schema.required = undefined;
  translateBound(schema, "minimum", "exclusiveMinimum", 1);
  translateBound(schema, "maximum", "exclusiveMaximum", -1);
  const isKept = ([keyword, value]: [string, unknown]): boolean =>
    value !== undefined && !DROPPED.test(keyword) && !isLaterKeyword(keyword);
  return Object.fromEntries(Object.entries(schema).filter(isKept));
}

/** In draft 4 an exclusive bound is a flag on the inclusive one. Of the two, the tighter is kept. */
function translateBound(schema: PlainMap, inclusive: string, exclusive: string, sign: number): void {
  const [closed, open] = [schema[inclusive], schema[exclusive]];
  if (typeof open !== "number") return;
  const isLooser = typeof closed === "number" && sign * closed > sign * open;
  Object.assign(schema, isLooser ? { [exclusive]: undefined } : { [inclusive]: open, [exclusive]: true });
}
