import { FormatError, LimitError, type Place } from "../../base/errors.ts";

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
const CONTROL = /[\0-\x08\x0b\x0c\x0e-\x1f]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
const UNUSUAL = /[\0-\x08\x0b-\x1f\x85\u2028\u2029\ufeff]/;

/** YAML text with its line breaks made uniform, and the way from an offset in it to a place in the file. */
export class YamlSource {
  readonly text: string;
  /** Whether the text holds U+2028 or U+2029, which break lines in YAML 1.1, or a stray byte-order mark. */
  readonly hasSeparators: boolean = false;
  readonly #file: string | undefined;
  readonly #firstLine: number;

  constructor(text: string, { file, firstLine = 1 }: { file?: string; firstLine?: number } = {}) {
    this.#file = file;
    this.#firstLine = firstLine;
    this.text = text;
    if (!UNUSUAL.test(text)) return;
    this.text = text.replace(/^\ufeff/, "").replace(/\r\n?|\x85/g, "\n");
    this.hasSeparators = /[\u2028\u2029\ufeff]/.test(this.text);
    const control = CONTROL.exec(this.text);
    if (control) {
      const code = control[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
      const reason = `the YAML holds the control character U+${code}, so it is damaged or is not text`;
      throw this.error("yaml-control-character", reason, control.index);
    }
  }

  placeOf(offset: number): Place {
    const [line] = this.linesOf([offset]);
    return this.#file === undefined ? { line } : { file: this.#file, line };
  }

  /** The line of each offset, found in one pass over the text. */
  linesOf(offsets: number[]): number[] {
    const lines = new Map<number, number>();
    let line = this.#firstLine;
    let end = this.text.indexOf("\n");
    for (const offset of offsets.toSorted((a, b) => a - b)) {
      for (; end !== -1 && end < offset; end = this.text.indexOf("\n", end + 1)) line++;
      lines.set(offset, line);
    }
    return offsets.map((offset) => lines.get(offset) as number);
  }

  error(code: string, reason: string, offset: number): FormatError {
    return new FormatError(code, reason, this.placeOf(offset));
  }
}

/** A piece of the file, short and with its control characters escaped, to show in a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** Turns the engine's complaint of a full stack, string or Map into a LimitError. Other errors pass. */
export function explainExhaustion(error: unknown, place: Place = {}): unknown {
  // Firefox reports a full stack as an InternalError.
  if (!(error instanceof Error) || (error.name !== "RangeError" && error.name !== "InternalError"))
    return error;
  const reason = `the tree is too deep or too large for this JavaScript engine (${error.message})`;
  return new LimitError("limit-exceeded", reason, { ...place, cause: error });
}
