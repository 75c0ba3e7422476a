import { type FormatContext, UsageError, viewTree } from "@asdf-ts/core";
import { checkExpansion } from "../arrays/expansion.ts";
import { jsonSyntax, type NonFinite, YAML_SYNTAX } from "../text/syntax.ts";
import { TextWriter } from "../text/writer.ts";

/** JSON or YAML. The option `isFloat` says that a lone whole number is a float. */
export async function* writeText(value: unknown, { format, options }: FormatContext): AsyncGenerator<string> {
  const { nonFinite = "string", isFloat, signal, onProgress } = options;
  if (!["string", "null", "bare"].includes(nonFinite as string))
    throw new UsageError("bad-option", `nonFinite must be "string", "null" or "bare", not ${nonFinite}`);
  const { tree } = await viewTree(value, options);
  checkExpansion(tree, options.limits);
  const syntax = format === "json" ? jsonSyntax(nonFinite as NonFinite) : YAML_SYNTAX;
  yield* new TextWriter(syntax, { signal, onProgress }).document(tree, isFloat === true);
}
