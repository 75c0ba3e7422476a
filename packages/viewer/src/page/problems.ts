import type { IdPath, Problem } from "../protocol.ts";
import type { Client } from "../widgets/client.ts";
import { button, h } from "../widgets/dom.ts";
import { plural } from "../widgets/numbers.ts";

/** The list of a file's problems, what has not been checked, and the button that checks the rest. */
export class Problems {
  readonly #summary = h("summary");
  readonly #list = h("ul", { "aria-label": "Problems" });
  readonly #details = h("details", {}, this.#summary, this.#list);
  readonly #unchecked = h("p", { role: "status" });
  readonly #button = button("Check all data", () => this.#toggleFullCheck(), {
    title: "Reads the whole file, and verifies its checksums",
  });
  readonly element: HTMLElement = h(
    "div",
    { class: "problems" },
    this.#details,
    h("div", { class: "unchecked" }, this.#unchecked, this.#button),
  );
  readonly #all: Problem[] = [];
  readonly #client: Client;
  readonly #reveal: (idPath: IdPath) => void;
  #state: "checking" | "partial" | "full" = "checking";
  #fullCheck: AbortController | undefined;

  constructor(client: Client, reveal: (idPath: IdPath) => void) {
    this.#client = client;
    this.#reveal = reveal;
    this.#summarize();
    this.#check(false);
  }

  add(problems: Problem[]): void {
    if (problems.length === 0) return;
    this.#all.push(...problems);
    const [errors, warnings] = [this.#all.filter(isError), this.#all.filter((problem) => !isError(problem))];
    this.#details.dataset.severity = errors.length > 0 ? "error" : "warning";
    this.#details.open ||= problems.some(isError);
    this.#list.replaceChildren(...[...errors, ...warnings].map((problem) => this.#render(problem)));
    this.#summarize();
  }

  /** The problems of one node. */
  at(id: number): Problem[] {
    return this.#all.filter(({ idPath }) => idPath?.at(-1) === id);
  }

  async #toggleFullCheck(): Promise<void> {
    if (this.#fullCheck) return this.#fullCheck.abort();
    const [label, note] = [this.#button.textContent, this.#unchecked.textContent];
    this.#fullCheck = new AbortController();
    this.#button.textContent = "Stop";
    this.#unchecked.textContent = "Reading the whole file…";
    if (!(await this.#check(true, this.#fullCheck.signal))) this.#unchecked.textContent = note;
    this.#button.textContent = label;
    this.#fullCheck = undefined;
  }

  /** Says whether the check ran to its end. The worker lists what it finds, and its own failure, among the problems. */
  async #check(isFull: boolean, signal?: AbortSignal): Promise<boolean> {
    const unchecked = await this.#client.ask("check", { isFull }, signal).catch(() => undefined);
    if (!unchecked || this.#state === "full") return unchecked !== undefined;
    this.#state = isFull ? "full" : "partial";
    const sentences = [
      isFull && "The full check is done.",
      unchecked.length > 0 && `Not checked: ${unchecked.join("; ")}.`,
    ];
    this.#unchecked.textContent = sentences.filter(Boolean).join(" ");
    this.#summarize();
    return true;
  }

  #summarize(): void {
    const errors = this.#all.filter(isError).length;
    const warnings = this.#all.length - errors;
    const counts = [errors > 0 && plural(errors, "problem"), warnings > 0 && plural(warnings, "warning")];
    const none = { checking: "Checking…", partial: "No problems found so far", full: "No problems found" };
    this.#summary.textContent = counts.filter(Boolean).join(", ") || none[this.#state];
  }

  #render({ severity, place, message, idPath }: Problem): HTMLElement {
    const where = idPath ? button(place, () => this.#reveal(idPath), { class: "link" }) : place;
    return h("li", { "data-severity": severity }, where, h("p", {}, message));
  }
}

function isError({ severity }: Problem): boolean {
  return severity === "error";
}
