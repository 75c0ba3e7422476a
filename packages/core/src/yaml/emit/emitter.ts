import { looksLikeInteger } from "../../tree/scalars.ts";
import { getTag, isTaggedString } from "../../tree/tags.ts";
import { floatType, intType } from "../scalars/numbers.ts";
import { binaryType, boolType, nullType, timestampType, YAML_TAG } from "../scalars/scalar-types.ts";
import { isScalar, layOut, type NodeLayout, prefersFlow } from "./layout.ts";
import { doubleQuoted, spellBlock, spellString, type TagSpeller } from "./strings.ts";

const WIDTH = 80;
/** Deep nesting leaves each line at least this much room. */
const MIN_ROOM = 40;
const STEP = 2;
/** Longer keys are written after `?`. Parsers look only so far ahead for a colon. */
const MAX_SIMPLE_KEY = 128;
/** Keys repeat, so their spellings are kept, but not for a tree of ever new ones. */
const MAX_KEPT_KEYS = 4096;

/** What a block node follows: `---`, a key's colon, or one of `-`, `?` and a lone `:`. */
type Position = "root" | "value" | "item";

/** Writes a tagged tree in the layout that Python gives it. */
export class Emitter {
  readonly #shared: Set<object>;
  readonly #tags: TagSpeller;
  readonly #anchors = new Map<unknown, string>();
  readonly #keySpellings = new Map<unknown, string>();
  readonly #output = new TextOutput();

  constructor(shared: Set<object>, tags: TagSpeller) {
    this.#shared = shared;
    this.#tags = tags;
  }

  /** The text from `---` to the end of the tree's last line. */
  emit(root: unknown): string {
    this.#output.write("---");
    this.#blockNode(root, 0, "root", undefined);
    return this.#output.toString();
  }

  /** Writes a node after an indicator or key that stands at column `indent`. */
  #blockNode(node: unknown, indent: number, position: Position, style: string | undefined): void {
    if (isScalar(node) || this.#anchors.has(node)) {
      this.#output.write(` ${this.#scalar(node, indent + STEP, style)}`);
      return;
    }
    const layout = layOut(node as object);
    const properties = this.#properties(node as object, layout.tag);
    if (position === "root") layout.flow ??= false;
    if (prefersFlow(layout)) {
      this.#output.write(` ${properties}`);
      this.#flowCollection(layout, indent + STEP);
      return;
    }
    const isCompact = position === "item" && properties === "";
    const isIndented = position === "item" || (position === "value" && layout.keys !== undefined);
    if (properties !== "") this.#output.write(` ${properties.slice(0, -1)}`);
    this.#blockCollection(layout, isIndented ? indent + STEP : indent, isCompact);
  }

  #blockCollection({ keys, values, styles }: NodeLayout, indent: number, isCompact: boolean): void {
    for (let index = 0; index < values.length; index++) {
      if (isCompact && index === 0) this.#output.write(" ");
      else this.#output.newLine(indent);
      if (keys) this.#blockEntry(keys[index], values[index], indent, styles?.get(keys[index]));
      else {
        this.#output.write("-");
        this.#blockNode(values[index], indent, "item", styles?.get(index));
      }
    }
  }

  #blockEntry(key: unknown, value: unknown, indent: number, style: string | undefined): void {
    const spelling = this.#key(key);
    const isExplicit = spelling[0] === "?";
    if (isExplicit) {
      this.#output.write(spelling);
      this.#output.newLine(indent);
    }
    const head = isExplicit ? ":" : `${spelling}:`;
    if (typeof value !== "object") {
      this.#output.write(`${head} ${this.#scalar(value, indent + STEP, style)}`);
      return;
    }
    this.#output.write(head);
    this.#blockNode(value, indent, isExplicit ? "item" : "value", style);
  }

  #flowCollection({ keys, values, styles }: NodeLayout, indent: number): void {
    this.#output.write(keys ? "{" : "[");
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      const spelling = keys && this.#key(keys[index]);
      const key = spelling === undefined ? "" : spelling + (spelling[0] === "?" ? " : " : ": ");
      if (typeof value !== "object" || isScalar(value) || this.#anchors.has(value)) {
        this.#flowEntry(
          key + this.#scalar(value, undefined, styles?.get(keys ? keys[index] : index)),
          index,
          indent,
        );
      } else {
        const layout = layOut(value as object);
        this.#flowEntry(key + this.#properties(value as object, layout.tag), index, indent);
        this.#flowCollection(layout, indent + STEP);
      }
    }
    this.#output.write(keys ? "}" : "]");
  }

  #flowEntry(entry: string, index: number, indent: number): void {
    const output = this.#output;
    const end = output.column + entry.length + ", ,".length;
    if (index === 0 || end <= WIDTH || end <= indent + MIN_ROOM) {
      output.write(index === 0 ? entry : `, ${entry}`);
      return;
    }
    output.write(",");
    output.newLine(indent);
    output.write(entry);
  }

  /** Spells a key so that it suits both styles, with a `?` before it if it needs one. */
  #key(key: unknown): string {
    let spelling = this.#keySpellings.get(key);
    if (spelling !== undefined) return spelling;
    spelling = this.#scalar(key, undefined, undefined);
    if (typeof key === "object" && key !== null) return `? ${spelling}`;
    if (spelling.length > MAX_SIMPLE_KEY) spelling = `? ${spelling}`;
    if (this.#keySpellings.size < MAX_KEPT_KEYS) this.#keySpellings.set(key, spelling);
    return spelling;
  }

  /** Spells a scalar or an alias. `indent` is for the lines of a block scalar, and undefined in flow style. */
  #scalar(node: unknown, indent: number | undefined, style: string | undefined): string {
    if (typeof node === "string") return this.#string(node, indent, style);
    if (typeof node === "number") return looksLikeInteger(node) ? `${node}` : floatType.format(node);
    if (typeof node === "bigint") return intType.format(node);
    if (typeof node === "boolean") return boolType.format(node);
    if (typeof node !== "object" || node === null) return nullType.format(null);
    const anchor = this.#anchors.get(node);
    if (anchor !== undefined) return `*${anchor}`;
    if (isTaggedString(node))
      return this.#properties(node, getTag(node)) + this.#string(node.value, indent, style);
    if (node instanceof Date) return this.#timestamp(node, indent === undefined);
    if (!(node instanceof Uint8Array)) return floatType.format(Number(node));
    return (
      this.#properties(node, YAML_TAG + binaryType.name) +
      this.#string(binaryType.format(node), indent, "literal")
    );
  }

  #string(text: string, indent: number | undefined, style: string | undefined): string {
    if (style === undefined) return spellString(text, indent === undefined);
    if (style === "inline" || indent === undefined) return doubleQuoted(text);
    const room = Math.max(WIDTH - indent, MIN_ROOM);
    return spellBlock(text, style === "folded", " ".repeat(indent), room) ?? doubleQuoted(text);
  }

  #timestamp(date: Date, inFlow: boolean): string {
    const text = timestampType.format(date);
    // Older parsers refuse a colon in a plain scalar in flow style.
    const isPlain =
      timestampType.implicit?.test(text) && !text.includes("\t") && !(inFlow && text.includes(":"));
    if (isPlain) return this.#properties(date, undefined) + text;
    return this.#properties(date, YAML_TAG + timestampType.name) + spellString(text, true);
  }

  /** The anchor and tag of a node that is written for the first time, each followed by a space. */
  #properties(node: object, tag: string | undefined): string {
    const spelledTag = tag === undefined ? "" : `${this.#tags.spell(tag)} `;
    if (!this.#shared.has(node)) return spelledTag;
    const anchor = `id${String(this.#anchors.size + 1).padStart(3, "0")}`;
    this.#anchors.set(node, anchor);
    return `&${anchor} ${spelledTag}`;
  }
}

/** Flattening the text at this length lets its pieces die young, which halves the time spent collecting them. */
const CHUNK_LENGTH = 16_384;

/** Text that grows at its end, and knows its column. */
class TextOutput {
  /** Right only on a line that holds no block scalar, and no other line is ever folded. */
  column = 0;
  readonly #chunks: string[] = [];
  #text = "";
  readonly #breaks: string[] = [];

  write(piece: string): void {
    this.column += piece.length;
    this.#text += piece;
  }

  newLine(indent: number): void {
    if (this.#text.length >= CHUNK_LENGTH) {
      // Looking into the text makes the engine join its pieces.
      this.#chunks.push(this.#text.trimStart() && this.#text);
      this.#text = "";
    }
    this.#breaks[indent] ??= `\n${" ".repeat(indent)}`;
    this.#text += this.#breaks[indent];
    this.column = indent;
  }

  toString(): string {
    return this.#chunks.join("") + this.#text;
  }
}
