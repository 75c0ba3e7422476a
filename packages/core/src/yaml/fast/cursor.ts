import type { TreeBuilder } from "../build/tree-builder.ts";
import { codesOf, DASH, DOT, END, HASH, isBlank, NEWLINE, SPACE } from "./characters.ts";

/** Thrown to give the text to the complete reader. It never leaves the YAML folder. */
export class HandOver extends Error {}

/** The `indent` past the last line of a document: less than that of any collection. */
export const NO_LINE = -1;
/** Stands for a parent's indentation between brackets, where every line is far enough to the right. */
export const IN_FLOW = -2;

/** The fast reader's place in the text, and the moves over space and comments. */
export class Cursor {
  readonly tree: TreeBuilder;
  readonly text: string;
  readonly codes: Uint8Array;
  at = 0;
  lineStart = 0;
  /** The indentation of the current line. */
  indent = 0;
  /** Tag handles and their prefixes. */
  readonly handles = new Map<string, string>();
  /** The URI for each spelling of a tag met so far. */
  readonly tags = new Map<string, string>();

  constructor(tree: TreeBuilder) {
    this.tree = tree;
    this.text = tree.source.text;
    this.codes = codesOf(this.text);
  }

  peek(): number {
    return this.codes[this.at];
  }

  /** Whether this character stands here on its own, as `-`, `?` and `:` do when they are syntax. */
  isAtIndicator(code: number): boolean {
    return this.codes[this.at] === code && isBlank(this.codes[this.at + 1]);
  }

  /** Skips spaces and a comment, and says whether the line ends there. */
  skipSpaces(): boolean {
    const codes = this.codes;
    let at = this.at;
    let code = codes[at];
    while (code === SPACE) code = codes[++at];
    if (code === HASH && (at === 0 || isBlank(codes[at - 1]))) {
      while (code !== NEWLINE && code !== END) code = codes[++at];
    }
    this.at = at;
    return code === NEWLINE || code === END;
  }

  /** From the start or the end of a line, moves to the next token. */
  skipEmptyLines(): void {
    const { codes } = this;
    do {
      if (codes[this.at] === NEWLINE) this.lineStart = ++this.at;
    } while (this.skipSpaces() && codes[this.at] !== END);
    const isOver = codes[this.at] === END || (this.at === this.lineStart && this.isMarker(this.at));
    this.indent = isOver ? NO_LINE : this.at - this.lineStart;
  }

  /** Moves on from a node that must be the last thing on its line. */
  finishLine(): void {
    if (!this.skipSpaces()) this.handOver("more text after a value");
    this.skipEmptyLines();
  }

  /** Whether `---` or `...` stands at the start of this line. */
  isMarker(lineStart: number): boolean {
    const codes = this.codes;
    const code = codes[lineStart];
    const isTriple =
      (code === DASH || code === DOT) && codes[lineStart + 1] === code && codes[lineStart + 2] === code;
    return isTriple && isBlank(codes[lineStart + 3]);
  }

  /** Matches a sticky pattern here, and moves past the match. */
  take(pattern: RegExp): string | undefined {
    const start = this.at;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return undefined;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  handOver(reason: string): never {
    throw new HandOver(`${reason} at offset ${this.at}`);
  }
}
