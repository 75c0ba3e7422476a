import { Complex, isBinary, isFloat, isList, partsOf, type TaskOptions } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import { elementAt, flatten, pieceLength } from "../arrays/elements.ts";
import { gistOf, timestampText, unwrapText } from "../arrays/scalars.ts";
import { keyText, type Syntax } from "./syntax.ts";

/** Text is passed on once this much has gathered. */
const CHUNK_LENGTH = 2 ** 16;

type Chunks = AsyncGenerator<string>;

/** Writes a value as JSON or YAML, in pieces and in bounded memory. */
export class TextWriter {
  readonly #options: TaskOptions;
  readonly #syntax: Syntax;
  /** The maps and lists being written, each with its JSON Pointer. */
  readonly #ancestors = new Map<unknown, string>();
  #text = "";

  constructor(syntax: Syntax, options: TaskOptions) {
    this.#syntax = syntax;
    this.#options = options;
  }

  /** `float` says that a lone whole number is a float. */
  async *document(value: unknown, float: boolean): Chunks {
    yield* this.#value(value, float, "#", "\n") ?? [];
    yield `${this.#text}\n`;
  }

  /** The text so far, which is then dropped. */
  #take(): string {
    const text = this.#text;
    this.#text = "";
    return text;
  }

  /** Adds a scalar, or gives the writer of anything larger. `newline` ends a line and indents the next to this level. */
  #value(value: unknown, float: boolean, pointer: string, newline: string): Chunks | undefined {
    if (Column.is(value)) return this.#value(value.content, false, pointer, newline);
    if (NDArray.is(value) || (ArrayBuffer.isView(value) && !isBinary(value)))
      return this.#array(NDArray.from(value), newline);
    if (RaggedArray.is(value)) return this.#rows(new Table({ cell: value }), newline, ({ cell }) => cell);
    if (Table.is(value) && value.columns.every(({ length }) => length !== undefined)) {
      const { columnNames } = value.expand();
      return this.#rows(value, newline, (row) => new Map(columnNames.map((name) => [name, row[name]])));
    }
    const parts = partsOf(value);
    if (this.#ancestors.has(value))
      this.#text += `{"$ref": ${this.#syntax.string(this.#ancestors.get(value) ?? "")}}`;
    else if (parts) return this.#collection(value as object, parts, pointer, newline);
    else if (value instanceof Date) this.#text += this.#syntax.timestamp(timestampText(value));
    else this.#text += this.#inline(value, float);
    return undefined;
  }

  async *#collection(value: object, parts: Map<unknown, unknown>, pointer: string, newline: string): Chunks {
    const isMap = !isList(value);
    let isFirst = true;
    this.#ancestors.set(value, pointer);
    for (const [key, part] of parts) {
      this.#text = this.#syntax.entry(this.#text, {
        isFirst,
        newline,
        key: isMap ? this.#syntax.key(key) : undefined,
      });
      const step = keyText(key).replaceAll("~", "~0").replaceAll("/", "~1");
      const chunks = this.#value(part, isFloat(value, key), `${pointer}/${step}`, `${newline}  `);
      if (chunks) yield* chunks;
      if (this.#text.length >= CHUNK_LENGTH) yield this.#take();
      isFirst = false;
    }
    if (isFirst) this.#text += isMap ? "{}" : "[]";
    else this.#text += this.#syntax.end(isMap ? "}" : "]", newline);
    this.#ancestors.delete(value);
  }

  async *#rows(table: Table, newline: string, pick: (row: Record<string, unknown>) => unknown): Chunks {
    let isFirst = true;
    for await (const row of table.rows(this.#options)) {
      this.#text = this.#syntax.entry(this.#text, { isFirst, newline }) + this.#inline(pick(row));
      isFirst = false;
      if (this.#text.length >= CHUNK_LENGTH) yield this.#take();
    }
    this.#text += isFirst ? "[]" : this.#syntax.end("]", newline);
  }

  /** Nested lists, with the last axis on one line. */
  async *#array(array: NDArray, newline: string): Chunks {
    const { shape, datatype } = array;
    const pieces = (await flatten(array)).pieces({ ...this.#options, rows: pieceLength(array) });
    let [piece, index] = [(await pieces.next()).value, 0];
    async function* list(this: TextWriter, axis: number, newline: string): Chunks {
      const length = shape[axis] ?? 1;
      const isLast = axis >= shape.length - 1 || length === 0;
      if (isLast && shape.length > 0) this.#text += "[";
      for (let item = 0; item < length; item++) {
        if (isLast) {
          if (index === piece.shape[0]) [piece, index] = [(await pieces.next()).value, 0];
          this.#text += (item > 0 ? ", " : "") + this.#inline(elementAt(piece, index++, datatype));
        } else {
          this.#text = this.#syntax.entry(this.#text, { isFirst: item === 0, newline });
          yield* list.call(this, axis + 1, `${newline}  `);
        }
        if (this.#text.length >= CHUNK_LENGTH) yield this.#take();
      }
      if (shape.length > 0) this.#text += isLast ? "]" : this.#syntax.end("]", newline);
    }
    try {
      yield* list.call(this, 0, newline);
      // The end of a block is where a wrong size or checksum shows.
      await pieces.next();
    } finally {
      await pieces.return(undefined);
    }
  }

  /** A scalar, or a cell of an array or table, on one line. */
  #inline(given: unknown, float = false): string {
    if (typeof given === "number") return this.#number(given, float);
    const value = unwrapText(given);
    if (typeof value === "string") return this.#syntax.string(value);
    if (typeof value !== "object" || value === null) return String(value ?? null);
    if (Complex.is(value)) return this.#inline({ real: value.real, imag: value.imag });
    if (isBinary(value))
      return this.#syntax.binary(btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join("")));
    if (Array.isArray(value) || ArrayBuffer.isView(value))
      return `[${Array.from(value as unknown[], (item) => this.#inline(item)).join(", ")}]`;
    const parts = partsOf(value);
    if (!parts) return this.#syntax.string(gistOf(value));
    return `{${Array.from(parts, ([key, part]) => `${this.#syntax.key(key)}: ${this.#inline(part)}`).join(", ")}}`;
  }

  #number(value: number, float: boolean): string {
    // Without its point, a reader that has big integers would take a large float's digits for exact.
    const isWhole =
      (float || !Number.isSafeInteger(value)) && Number.isInteger(value) && Math.abs(value) < 1e21;
    return this.#syntax.number(value, Object.is(value, -0) ? "-0.0" : isWhole ? `${value}.0` : String(value));
  }
}
