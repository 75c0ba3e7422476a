import { UsageError } from "@asdf-ts/core";
import { parsePath } from "../values/path.ts";

/** What is left of each pattern at some place in a tree. `*` is any one key, and `**` any number of keys. */
export class Ignored {
  readonly #patterns: string[][];

  private constructor(patterns: string[][]) {
    const skipping = (pattern: string[]): string[][] =>
      pattern[0] === "**" ? [pattern, ...skipping(pattern.slice(1))] : [pattern];
    this.#patterns = [
      ...new Map(patterns.flatMap(skipping).map((one) => [JSON.stringify(one), one])).values(),
    ];
  }

  static parse(texts: readonly string[]): Ignored {
    const keysOf = (text: string): string[] =>
      parsePath(text).map((step) => {
        if (
          typeof step === "string" ||
          (step.length === 1 && Number.isInteger(step[0]) && Number(step[0]) >= 0)
        )
          return String(step);
        throw new UsageError(
          "bad-path",
          `cannot ignore ${text}: a path to ignore has keys, indices from 0, * and **, but no slices`,
        );
      });
    return new Ignored(texts.map(keysOf));
  }

  /** Whether this place is ignored. */
  get isAll(): boolean {
    return this.#patterns.some(({ length }) => length === 0);
  }

  /** Equal for two places under which the same is ignored. */
  get identity(): string {
    return this.#patterns.length === 0 ? "" : JSON.stringify(this.#patterns);
  }

  under(key: unknown): Ignored {
    if (this.#patterns.length === 0) return this;
    const rest = (pattern: string[]): string[][] => {
      if (pattern[0] === "**") return [pattern];
      return pattern[0] === "*" || pattern[0] === String(key) ? [pattern.slice(1)] : [];
    };
    return new Ignored(this.#patterns.flatMap(rest));
  }
}
