import type { ParsedNode, Scalar, YAMLMap, YAMLSeq } from "yaml";
import type { Properties, TreeBuilder } from "../build/tree-builder.ts";
import { foldLines, unquoteDouble, unquoteSingle } from "../scalars/folding.ts";
import { excerpt } from "../source.ts";
import { unescapeTag } from "../tag-uri.ts";
import { compose, type Library, PERCENT } from "./compose.ts";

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
  private readonly yaml: Library;
  private readonly tree: TreeBuilder;
  private readonly unread: Set<number>;

  constructor(yaml: Library, tree: TreeBuilder, unread: Set<number>) {
    this.unread = unread;
    this.yaml = yaml;
    this.tree = tree;
  }

  read(node: ParsedNode | null, inFlow: boolean): unknown {
    if (node === null) return null;
    const { yaml, tree } = this;
    if (yaml.isMap(node)) return this.readMap(node);
    if (yaml.isSeq(node)) return this.readList(node);
    if (node.range[1] > node.range[0]) this.unread.delete(node.range[0]);
    if (yaml.isAlias(node)) return tree.alias(node.source, node.range[0]);
    const plain = node.type === "PLAIN";
    if (plain && inFlow && node.source.startsWith("?")) this.refuseAmbiguous(node.source, node);
    return tree.scalar(this.textOf(node), plain, this.propertiesOf(node), node.range[0]);
  }

  private readMap(node: YAMLMap.Parsed): object {
    const properties = this.propertiesOf(node);
    // In `!t : 1` the library gives the tag to the map, and PyYAML gives it to the empty key.
    if (
      properties &&
      this.tree.source.text[node.range[0]] === ":" &&
      !(node.items[0].key as Scalar)?.source
    ) {
      this.fail("a tag or anchor before an empty key is ambiguous; write the key as ''", node);
    }
    const map = this.tree.openMap(properties, node.range[0]);
    const inFlow = node.flow === true;
    for (const { key, value } of node.items) {
      map.add(this.read(key, inFlow), this.read(value, inFlow), (key ?? node).range[0]);
    }
    return map.close();
  }

  private readList(node: YAMLSeq.Parsed): object {
    const list = this.tree.openList(this.propertiesOf(node), node.range[0]);
    for (const item of node.items) list.add(this.read(item, node.flow === true), item.range[0]);
    return list.close();
  }

  private propertiesOf(node: ParsedNode): Properties | undefined {
    const { tag, anchor } = node;
    if (anchor !== undefined && /^[\w-]+[?:%@`]/.test(anchor)) this.refuseAmbiguous(`&${anchor}`, node);
    if (tag === undefined) return anchor === undefined ? undefined : { tag, anchor };
    const escaped = tag.replaceAll(PERCENT, "%");
    const uri = unescapeTag(escaped);
    if (uri === undefined) this.fail(`the tag ${excerpt(escaped)} has a bad percent escape`, node);
    return { tag: uri, anchor };
  }

  /** The library follows YAML 1.2, where U+2028 and U+2029 do not break lines, so we fold lines ourselves. */
  private textOf(node: Scalar.Parsed): string {
    const source = this.tree.source.text.slice(node.range[0], node.range[1]);
    if (node.type === "BLOCK_LITERAL" || node.type === "BLOCK_FOLDED") return this.blockText(node, source);
    if (!/[\n\u2028\u2029]/.test(source)) return node.source;
    if (node.type === "PLAIN") return foldLines(source);
    const inner = source.slice(1, -1);
    const text = node.type === "QUOTE_SINGLE" ? unquoteSingle(inner) : unquoteDouble(inner);
    return text ?? this.fail("a quoted string has a bad escape", node);
  }

  private blockText(node: Scalar.Parsed, source: string): string {
    // The library drops lines of spaces where no line has text, though they may be the value.
    if (/^.[-+]?\d/.test(source) && node.source.trim() === "" && source.includes("\n ")) {
      this.fail("a block scalar of nothing but spaces cannot be read; write it in quotes", node);
    }
    if (!SEPARATORS.test(source)) return node.source;
    if (node.type === "BLOCK_FOLDED") this.fail("U+2028 and U+2029 cannot be read in a folded scalar", node);
    // The first break ends the header, and the others are the text's own.
    const breaks = source.match(/[\n\u2028\u2029]/g) ?? [];
    let index = 1;
    return node.source.replace(/\n/g, () => breaks[index++] ?? "\n");
  }

  private refuseAmbiguous(text: string, node: ParsedNode): never {
    return this.fail(
      `${excerpt(text)} means different things in YAML 1.1 and 1.2; add a space or quotes`,
      node,
    );
  }

  private fail(reason: string, node: ParsedNode): never {
    return this.tree.fail("yaml-syntax", `invalid YAML: ${reason}`, node.range[0]);
  }
}
