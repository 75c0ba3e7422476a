import { LimitError } from "@asdf-ts/core";

/** One unit of work is about a microsecond. This allows some 75,000 simple transforms. */
const MAX_WORK = 1_000_000;

/** Counts the work of laying a model out and evaluating it at one point. Aliases let a small file ask for a lot. */
export class Budget {
  #spent = 0;
  readonly #report: ((spent: number) => void) | undefined;

  constructor(report?: (spent: number) => void) {
    this.#report = report;
  }

  spend(work: number): void {
    this.#spent += work;
    if (this.#spent > MAX_WORK) throw tooLarge("needs too much work for one point, counting aliases");
    this.#report?.(this.#spent);
  }

  /** Makes budgets for cases of which each point takes only one. This budget pays for the costliest. */
  alternatives(): () => Budget {
    let highest = 0;
    return () =>
      new Budget((spent) => {
        const more = spent - highest;
        if (more <= 0) return;
        highest = spent;
        this.spend(more);
      });
  }
}

export function tooLarge(how: string): LimitError {
  return new LimitError("transform-too-large", `the model ${how}`);
}
