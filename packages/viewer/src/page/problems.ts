import type { Problem, Trail } from "../protocol.ts";
import { button, h } from "../widgets/dom.ts";
import { plural } from "../widgets/numbers.ts";

/** The list of a file's validation problems and warnings. */
export class Problems {
  readonly #summary = h("summary", {}, "No problems found");
  readonly #list = h("ul", { "aria-label": "Problems" });
  readonly element: HTMLDetailsElement = h("details", { class: "problems" }, this.#summary, this.#list);
  readonly #all: Problem[] = [];
  readonly #reveal: (trail: Trail) => void;

  constructor(reveal: (trail: Trail) => void) {
    this.#reveal = reveal;
  }

  add(problems: Problem[]): void {
    if (problems.length === 0) return;
    this.#all.push(...problems);
    const errors = this.#all.filter(isError);
    const warnings = this.#all.filter((problem) => !isError(problem));
    const counts = [
      errors.length > 0 && plural(errors.length, "problem"),
      warnings.length > 0 && plural(warnings.length, "warning"),
    ];
    this.#summary.textContent = counts.filter(Boolean).join(", ");
    this.element.dataset.severity = errors.length > 0 ? "error" : "warning";
    this.element.open ||= problems.some(isError);
    this.#list.replaceChildren(...[...errors, ...warnings].map((problem) => this.#render(problem)));
  }

  /** The problems of one node. */
  at(id: number): Problem[] {
    return this.#all.filter(({ trail }) => trail?.at(-1) === id);
  }

  #render({ severity, place, message, trail }: Problem): HTMLElement {
    const where = trail ? button(place, () => this.#reveal(trail), { class: "link" }) : place;
    return h("li", { "data-severity": severity }, where, h("p", {}, message));
  }
}

function isError({ severity }: Problem): boolean {
  return severity === "error";
}
