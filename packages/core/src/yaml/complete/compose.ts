import type { CST, Document, YAMLError } from "yaml";
import type { FormatError } from "../../errors.ts";
import type { TreeBuilder } from "../build/tree-builder.ts";
import type { YamlSource } from "../source.ts";

export type Library = typeof import("yaml");

/** Hides the `%` of tags from `yaml`, which decodes it in some forms of tag only. No source holds a NUL. */
export const PERCENT = "\0";
/** With these, `yaml` gives every scalar as text, and skips its quadratic search for repeated keys. */
const OPTIONS = { schema: "failsafe", merge: false, resolveKnownTags: false, uniqueKeys: false } as const;

/** Parses a builder's source with the library, and adds the offset of each scalar and alias to `leaves`. */
export function compose(yaml: Library, tree: TreeBuilder, leaves: Set<number>): Document.Parsed {
  const { source } = tree;
  const tokens = tokenize(yaml, tree, leaves);
  const [document, second] = new yaml.Composer(OPTIONS).compose(tokens, true, source.text.length);
  // A damaged %TAG line is only a warning to the library, yet it changes every tag.
  const error = document.errors[0] ?? document.warnings.find(({ code }) => code === "BAD_DIRECTIVE");
  if (error?.code === "RESOURCE_EXHAUSTION") throw new RangeError(error.message);
  if (error) throw syntaxError(source, error);
  if (second)
    throw source.error("yaml-syntax", "invalid YAML: a second document starts here", second.range[0]);
  return document;
}

/** Drives the parser by hand, to stop at deep nesting before anything recurses into it. */
function* tokenize(yaml: Library, tree: TreeBuilder, leaves: Set<number>): Generator<CST.Token> {
  const parser = new yaml.Parser();
  const text = tree.source.text.replace(/[\u2028\u2029]/g, "\n");
  let type: string | null = null;
  let inBlockScalar = false;
  for (const lexeme of new yaml.Lexer().lex(text)) {
    const at = parser.offset;
    // The lexer announces a plain or block scalar's text, which could otherwise look like any token.
    type = type === "scalar" ? "text" : yaml.CST.tokenType(lexeme);
    const isPlain = type === "text" && !inBlockScalar && lexeme !== "";
    if (isPlain || type === "alias" || type?.endsWith("quoted-scalar")) leaves.add(at);
    if (type === "text" || type === "block-scalar-header") inBlockScalar = type !== "text";
    if (type === "tag" && /[^\s,\]}]/.test(text.charAt(at + lexeme.length))) {
      tree.fail("yaml-syntax", "invalid YAML: a tag has a character that needs a percent escape", at);
    }
    if (type === "tag" && text[at + lexeme.length] === ",") {
      tree.fail(
        "yaml-syntax",
        "invalid YAML: YAML 1.1 takes this comma for a part of the tag; add a space",
        at,
      );
    }
    const holdsTag = type === "tag" || type === "directive-line";
    yield* parser.next(holdsTag ? lexeme[0] + lexeme.slice(1).replaceAll("%", PERCENT) : lexeme);
    // Besides collections, the stack holds the document and perhaps a scalar.
    tree.limit("maxDepth", parser.stack.length - 2, "the nesting of the tree", at);
  }
  yield* parser.end();
}

function syntaxError(source: YamlSource, { code, message, pos: [offset] }: YAMLError): FormatError {
  const { text } = source;
  const line = text.slice(offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0);
  if (code === "TAB_AS_INDENT" || /^ *\t/.test(line)) {
    return source.error(
      "yaml-tab-indentation",
      "invalid YAML: a tab is used as indentation; use spaces",
      offset,
    );
  }
  if (/^[^\n:]*:\u00a0|^ *-?\u00a0/.test(line)) {
    const reason = "invalid YAML: a no-break space (U+00A0) stands where an ordinary space is needed";
    return source.error("yaml-syntax", reason, offset);
  }
  const reason = message.length > 200 ? `${message.slice(0, 200)}…` : message;
  const printable = reason.replaceAll(PERCENT, "%").replace(/\p{Cc}/gu, " ");
  return source.error("yaml-syntax", `invalid YAML: ${printable}`, Math.min(offset, text.length - 1));
}
