/** Joining this many pieces at a time lets them die young, which halves the time spent collecting them. */
const PIECES_IN_CHUNK = 2048;

/** Text that grows at its end, and knows its column. */
export class Output {
  /** Right only on a line that holds no block scalar, and no other line is ever folded. */
  column = 0;
  private readonly chunks: string[] = [];
  private pieces: string[] = [];
  private readonly breaks = new Map<number, string>();

  write(piece: string): void {
    this.column += piece.length;
    this.pieces.push(piece);
  }

  newLine(indent: number): void {
    if (this.pieces.length >= PIECES_IN_CHUNK) {
      this.chunks.push(this.pieces.join(""));
      this.pieces = [];
    }
    if (!this.breaks.has(indent)) this.breaks.set(indent, `\n${" ".repeat(indent)}`);
    this.pieces.push(this.breaks.get(indent) as string);
    this.column = indent;
  }

  toString(): string {
    return this.chunks.concat(this.pieces).join("");
  }
}
