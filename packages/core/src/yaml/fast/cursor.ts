import type { TreeBuilder } from "../build/tree-builder.ts";
import { END, HASH, isBlank, NEWLINE, SPACE } from "./characters.ts";

/** Thrown to give the text to the complete reader. It never leaves the YAML folder. */
export class HandOver extends Error {}

/** The `indent` past the last line of a document: less than that of any collection. */
export const NO_LINE = -1;

/** The fast reader's place in the text, and the moves over space and comments. */
export class Cursor {
  readonly tree: TreeBuilder;
  readonly text: string;
  at = 0;
  lineStart = 0;
  /** The indentation of the current line. */
  indent = 0;
  /** Tag handles and their prefixes. */
  readonly handles = new Map<string, string>();
  /** The URI for each spelling of a tag met so far. */
  readonly tags = new Map<string, string>();
  /** Recent plain keys, by a hash of their text. */
  readonly keys: string[] = new Array(1024).fill("");

  constructor(tree: TreeBuilder) {
    this.tree = tree;
    // Unlike +, join makes a flat string, which is quicker to index.
    this.text = [tree.source.text, "\0"].join("");
  }

  peek(): number {
    return this.text.charCodeAt(this.at);
  }

  /** Whether this character stands here on its own, as `-`, `?` and `:` do when they are syntax. */
  isAtIndicator(code: number): boolean {
    return this.peek() === code && isBlank(this.text.charCodeAt(this.at + 1));
  }

  /** Skips spaces and a comment, and says whether the line ends there. */
  skipSpaces(): boolean {
    const { text } = this;
    let at = this.at;
    let code = text.charCodeAt(at);
    while (code === SPACE) code = text.charCodeAt(++at);
    if (code === HASH && (at === 0 || isBlank(text.charCodeAt(at - 1)))) {
      while (code !== NEWLINE && code !== END) code = text.charCodeAt(++at);
    }
    this.at = at;
    return code === NEWLINE || code === END;
  }

  /** From the start or the end of a line, moves to the next token. */
  skipEmptyLines(): void {
    do {
      if (this.peek() === NEWLINE) this.lineStart = ++this.at;
    } while (this.skipSpaces() && this.peek() !== END);
    const isOver = this.peek() === END || (this.at === this.lineStart && this.isMarker(this.at));
    this.indent = isOver ? NO_LINE : this.at - this.lineStart;
  }

  /** Moves on from a node that must be the last thing on its line. */
  finishLine(): void {
    if (!this.skipSpaces()) this.handOver("more text after a value");
    this.skipEmptyLines();
  }

  /** Whether `---` or `...` stands at the start of this line. */
  isMarker(lineStart: number): boolean {
    const { text } = this;
    const isTriple = text.startsWith("---", lineStart) || text.startsWith("...", lineStart);
    return isTriple && isBlank(text.charCodeAt(lineStart + 3));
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
