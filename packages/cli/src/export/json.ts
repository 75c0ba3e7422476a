import { Complex, isBinary, isFloat, printable, type TaskOptions } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import type { Selection } from "../files/select.ts";
import { elementAt, flatten, pieceLength } from "../values/arrays.ts";
import { gistOf, isList, type Parts, partsOf, timestampText, unwrapText } from "../values/parts.ts";

/** Text is passed on once this much has gathered. */
const CHUNK_LENGTH = 2 ** 16;

/** How NaN and the infinities are spelled, since JSON has no word for them. */
export type NonFinite = "string" | "null" | "bare";

/** Writes a value as JSON, in pieces and in bounded memory. */
export class JsonWriter {
  readonly #write: (text: string) => Promise<void>;
  readonly #options: TaskOptions;
  readonly #nonFinite: NonFinite;
  /** The maps and lists being written, each with its JSON Pointer. */
  readonly #ancestors = new Map<unknown, string>();
  #text = "";

  constructor(
    write: (text: string) => Promise<void>,
    { nonFinite, ...options }: TaskOptions & { nonFinite: NonFinite },
  ) {
    this.#nonFinite = nonFinite;
    this.#write = write;
    this.#options = options;
  }

  async document({ value, float }: Selection): Promise<void> {
    await this.#value(value, float, "#", "\n");
    await this.#write(`${this.#text}\n`);
  }

  async #flush(): Promise<void> {
    if (this.#text.length < CHUNK_LENGTH) return;
    await this.#write(this.#text);
    this.#text = "";
  }

  /** `newline` ends a line and indents the next to this value's level. */
  async #value(value: unknown, float: boolean, pointer: string, newline: string): Promise<void> {
    if (Column.is(value)) return this.#value(value.content, false, pointer, newline);
    if (NDArray.is(value)) return this.#array(value, newline);
    if (RaggedArray.is(value)) return this.#rows(new Table({ cell: value }), newline, ({ cell }) => cell);
    if (Table.is(value) && value.columns.every(({ length }) => length !== undefined)) {
      const { columnNames } = value.expand();
      return this.#rows(value, newline, (row) => new Map(columnNames.map((name) => [name, row[name]])));
    }
    const parts = partsOf(value);
    if (this.#ancestors.has(value)) this.#text += `{"$ref": ${quote(this.#ancestors.get(value) ?? "")}}`;
    else if (parts) await this.#collection(value as object, parts, pointer, newline);
    else this.#text += this.#inline(value instanceof Date ? timestampText(value) : value, float);
  }

  async #collection(value: object, parts: Parts, pointer: string, newline: string): Promise<void> {
    const [start, end] = isList(value) ? "[]" : "{}";
    let separator = "";
    this.#ancestors.set(value, pointer);
    this.#text += start;
    for (const [key, part] of parts) {
      const name = key instanceof Date ? key.toJSON() : String(key);
      this.#text += `${separator}${newline}  ${start === "{" ? `${quote(name)}: ` : ""}`;
      const step = name.replaceAll("~", "~0").replaceAll("/", "~1");
      await this.#value(part, isFloat(value, key), `${pointer}/${step}`, `${newline}  `);
      await this.#flush();
      separator = ",";
    }
    this.#text += parts.size > 0 ? newline + end : end;
    this.#ancestors.delete(value);
  }

  async #rows(table: Table, newline: string, pick: (row: Record<string, unknown>) => unknown): Promise<void> {
    let separator = "";
    this.#text += "[";
    for await (const row of table.rows(this.#options)) {
      this.#text += `${separator}${newline}  ${this.#inline(pick(row))}`;
      separator = ",";
      await this.#flush();
    }
    this.#text += separator ? `${newline}]` : "]";
  }

  /** Nested lists, with the last axis on one line. */
  async #array(array: NDArray, newline: string): Promise<void> {
    const { shape, datatype } = array;
    const pieces = (await flatten(array)).pieces({ ...this.#options, rows: pieceLength(array) });
    let [piece, index] = [(await pieces.next()).value, 0];
    const list = async (axis: number, newline: string): Promise<void> => {
      const length = shape[axis] ?? 1;
      const isLast = axis >= shape.length - 1;
      if (shape.length > 0) this.#text += "[";
      for (let item = 0; item < length; item++) {
        if (isLast) {
          if (index === piece.shape[0]) [piece, index] = [(await pieces.next()).value, 0];
          this.#text += (item > 0 ? ", " : "") + this.#inline(elementAt(piece, index++, datatype));
        } else {
          this.#text += `${item > 0 ? "," : ""}${newline}  `;
          await list(axis + 1, `${newline}  `);
        }
        if (this.#text.length >= CHUNK_LENGTH) await this.#flush();
      }
      if (shape.length > 0) this.#text += isLast || length === 0 ? "]" : `${newline}]`;
    };
    try {
      await list(0, newline);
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
    if (typeof value === "string") return quote(value);
    if (typeof value !== "object" || value === null) return String(value ?? null);
    if (Complex.is(value)) return this.#inline({ real: value.real, imag: value.imag });
    if (isBinary(value)) return quote(Buffer.from(value).toString("base64"));
    if (Array.isArray(value) || ArrayBuffer.isView(value))
      return `[${Array.from(value as unknown[], (item) => this.#inline(item)).join(", ")}]`;
    const parts = partsOf(value);
    if (!parts) return quote(gistOf(value));
    return `{${Array.from(parts, ([key, part]) => `${quote(String(key))}: ${this.#inline(part)}`).join(", ")}}`;
  }

  #number(value: number, float: boolean): string {
    if (Object.is(value, -0)) return "-0.0";
    // Without its point, a reader that has big integers would take a large float's digits for exact.
    const isWhole =
      (float || !Number.isSafeInteger(value)) && Number.isInteger(value) && Math.abs(value) < 1e21;
    if (Number.isFinite(value)) return isWhole ? `${value}.0` : String(value);
    const nonFinite = this.#nonFinite;
    return nonFinite === "null" ? "null" : nonFinite === "bare" ? String(value) : `"${value}"`;
  }
}

/** What is unsafe on a terminal becomes an escape, which means the same to any reader of JSON. */
function quote(text: string): string {
  return printable(JSON.stringify(text));
}
