import type { CST, Document, ParsedNode, Scalar, YAMLError, YAMLMap, YAMLSeq } from "yaml";
import type { FormatError } from "../base/errors.ts";
import type { Properties, TreeBuilder } from "./build/tree-builder.ts";
import { foldLines, unquoteDouble, unquoteSingle } from "./text/folding.ts";
import { excerpt, type YamlSource } from "./text/source.ts";
import { unescapeTag } from "./text/tag-uri.ts";

const SEPARATORS = /[\u2028\u2029]/;

/** Loads the reader that knows all of YAML's syntax, and explains what is wrong with a text. */
export async function loadCompleteReader(): Promise<(tree: TreeBuilder) => void> {
  const yaml = await import("yaml");
  return (tree) => {
    const unread = new Set<number>();
    const { contents, directives, range } = compose(yaml, tree, unread);
    const start = directives.docStart || !contents ? range[0] : contents.range[0];
    tree.setRoot(new NodeWalker(yaml, tree, unread).read(contents, false), start);
    // The library silently drops some stray text, such as a second scalar after a `?` key.
    for (const at of unread)
      tree.fail("yaml-syntax", "invalid YAML: this text belongs to no key or item", at);
  };
}

/** Passes the library's nodes to a builder. Its own `toJS` is quadratic in aliases. */
class NodeWalker {
  readonly #yaml: Library;
  readonly #tree: TreeBuilder;
  readonly #unread: Set<number>;

  constructor(yaml: Library, tree: TreeBuilder, unread: Set<number>) {
    this.#unread = unread;
    this.#yaml = yaml;
    this.#tree = tree;
  }

  read(node: ParsedNode | null, inFlow: boolean): unknown {
    if (node === null) return null;
    const yaml = this.#yaml;
    const tree = this.#tree;
    if (yaml.isMap(node)) return this.#readMap(node);
    if (yaml.isSeq(node)) return this.#readList(node);
    if (node.range[1] > node.range[0]) this.#unread.delete(node.range[0]);
    if (yaml.isAlias(node)) return tree.alias(node.source, node.range[0]);
    const plain = node.type === "PLAIN";
    if (plain && inFlow && node.source.startsWith("?")) this.#refuseAmbiguous(node.source, node);
    return tree.scalar(this.#textOf(node), plain, this.#propertiesOf(node), node.range[0]);
  }

  #readMap(node: YAMLMap.Parsed): object {
    const properties = this.#propertiesOf(node);
    // In `!t : 1` the library gives the tag to the map, and PyYAML gives it to the empty key.
    if (
      properties &&
      this.#tree.source.text[node.range[0]] === ":" &&
      !(node.items[0].key as Scalar)?.source
    ) {
      this.#fail("a tag or anchor before an empty key is ambiguous; write the key as ''", node);
    }
    const map = this.#tree.openMap(properties, node.range[0]);
    const inFlow = node.flow === true;
    for (const { key, value } of node.items) {
      map.add(this.read(key, inFlow), this.read(value, inFlow), (key ?? node).range[0]);
    }
    return map.close();
  }

  #readList(node: YAMLSeq.Parsed): object {
    const list = this.#tree.openList(this.#propertiesOf(node), node.range[0]);
    for (const item of node.items) list.add(this.read(item, node.flow === true), item.range[0]);
    return list.close();
  }

  #propertiesOf(node: ParsedNode): Properties | undefined {
    const { tag, anchor } = node;
    if (anchor !== undefined && /^[\w-]+[?:%@`]/.test(anchor)) this.#refuseAmbiguous(`&${anchor}`, node);
    if (tag === undefined) return anchor === undefined ? undefined : { tag, anchor };
    const escaped = tag.replaceAll(PERCENT, "%");
    const uri = unescapeTag(escaped);
    if (uri === undefined) this.#fail(`the tag ${excerpt(escaped)} has a bad percent escape`, node);
    return { tag: uri, anchor };
  }

  /** The library follows YAML 1.2, where U+2028 and U+2029 do not break lines, so we fold lines ourselves. */
  #textOf(node: Scalar.Parsed): string {
    const source = this.#tree.source.text.slice(node.range[0], node.range[1]);
    if (node.type === "BLOCK_LITERAL" || node.type === "BLOCK_FOLDED") return this.#blockText(node, source);
    if (!/[\n\u2028\u2029]/.test(source)) return node.source;
    if (node.type === "PLAIN") return foldLines(source);
    const inner = source.slice(1, -1);
    const text = node.type === "QUOTE_SINGLE" ? unquoteSingle(inner) : unquoteDouble(inner);
    return text ?? this.#fail("a quoted string has a bad escape", node);
  }

  #blockText(node: Scalar.Parsed, source: string): string {
    // The library drops lines of spaces where no line has text, though they may be the value.
    if (/^.[-+]?\d/.test(source) && node.source.trim() === "" && source.includes("\n ")) {
      this.#fail("a block scalar of nothing but spaces cannot be read; write it in quotes", node);
    }
    if (!SEPARATORS.test(source)) return node.source;
    if (node.type === "BLOCK_FOLDED") this.#fail("U+2028 and U+2029 cannot be read in a folded scalar", node);
    // The first break ends the header, and the others are the text's own.
    const breaks = source.match(/[\n\u2028\u2029]/g) ?? [];
    let index = 1;
    return node.source.replace(/\n/g, () => breaks[index++] ?? "\n");
  }

  #refuseAmbiguous(text: string, node: ParsedNode): never {
    return this.#fail(
      `${excerpt(text)} means different things in YAML 1.1 and 1.2; add a space or quotes`,
      node,
    );
  }

  #fail(reason: string, node: ParsedNode): never {
    return this.#tree.fail("yaml-syntax", `invalid YAML: ${reason}`, node.range[0]);
  }
}

export type Library = typeof import("yaml");

/** Hides the `%` of tags from `yaml`, which decodes it in some forms of tag only. No source holds a NUL. */
const PERCENT = "\0";
/** With these, `yaml` gives every scalar as text, and skips its quadratic search for repeated keys. */
const OPTIONS = { schema: "failsafe", merge: false, resolveKnownTags: false, uniqueKeys: false } as const;

/** Parses a builder's source with the library, and adds the offset of each scalar and alias to `leaves`. */
function compose(yaml: Library, tree: TreeBuilder, leaves: Set<number>): Document.Parsed {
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
