import type { AnswerOf, Details, Question, RequestOf } from "../protocol.ts";
import type { Address } from "../widgets/address.ts";
import type { Client } from "../widgets/client.ts";
import { coalesced } from "../widgets/client.ts";
import { button, h } from "../widgets/dom.ts";
import { clamp } from "../widgets/numbers.ts";

/** A run that is shorter than this may finish although a newer one waits, so that a dragged slider shows its frames. */
const PATIENCE_MS = 200;

/** Puts a question about the view's node to the worker. */
export type Ask = <Q extends Question>(
  question: Q,
  request: Omit<RequestOf<Q>, "id">,
) => Promise<AnswerOf<Q>>;

interface TaskOptions {
  /** Takes the last result off the page after a failure. */
  clear?(): void;
  /** Called when a run has taken so long that the last result could be mistaken for its own. */
  whenSlow?(): void;
  /** Keeps an error until the user dismisses it, even if a later run succeeds. */
  keepsError?: boolean;
}

/** What every view has: its node, an element that shows work and errors, and a signal that aborts when it closes. */
export class ViewContext {
  readonly #alerts = h("div");
  readonly element: HTMLElement = h("div", { class: "view" }, this.#alerts);
  readonly id: number;
  readonly unit: string;
  readonly signal: AbortSignal;
  readonly address: Address;
  readonly #client: Client;
  /** The error of each task that has one, by the function that runs the task. */
  readonly #errors = new Map<() => void, string>();
  #running = 0;

  constructor(client: Client, address: Address, { id, unit }: Details, signal: AbortSignal) {
    this.#client = client;
    this.address = address;
    this.id = id;
    this.unit = unit;
    this.signal = signal;
  }

  /** Makes a function that runs `work`. A call during a run cancels that run, unless it ends soon, and starts another. */
  task(work: (ask: Ask) => Promise<void>, { clear, whenSlow, keepsError }: TaskOptions = {}): () => void {
    let current: { controller: AbortController; isSlow: boolean; isOutdated: boolean } | undefined;
    const start = coalesced(async () => {
      const run = { controller: new AbortController(), isSlow: false, isOutdated: false };
      const signal = AbortSignal.any([this.signal, run.controller.signal]);
      const timer = setTimeout(() => {
        run.isSlow = true;
        whenSlow?.();
        if (run.isOutdated) run.controller.abort();
      }, PATIENCE_MS);
      current = run;
      this.#setBusy(1);
      try {
        await work((question, request) =>
          this.#client.ask(question, { ...request, id: this.id } as never, signal),
        );
        if (!keepsError && this.#errors.delete(restart)) this.#showErrors();
      } catch (error) {
        if (signal.aborted) return;
        clear?.();
        this.#errors.set(restart, (error as Error).message);
        this.#showErrors();
      } finally {
        clearTimeout(timer);
        this.#setBusy(-1);
      }
    });
    const restart = (): void => {
      if (current) current.isOutdated = true;
      if (current?.isSlow) current.controller.abort();
      start();
    };
    return restart;
  }

  /** The position along each leading axis that the address gave, or else the first. */
  startingIndex(axes: number[]): number[] {
    const given = this.address.givenNumbers("plane");
    return axes.map((length, axis) => clamp(Math.round(given[axis] ?? 0), 0, length - 1));
  }

  /** One element as text, such as `[3, 4] = 1.5 Jy`. */
  async describeElement(ask: Ask, index: number[]): Promise<string> {
    const text = await ask("element", { index });
    return `[${index.join(", ")}] = ${text === null ? "masked" : `${text} ${this.unit}`.trimEnd()}`;
  }

  /** Tasks that failed with the same message share one notice. */
  #showErrors(): void {
    const notices = [...new Set(this.#errors.values())].map((message) => {
      const tasks = [...this.#errors].flatMap(([task, text]) => (text === message ? task : []));
      const dismiss = (): void => {
        for (const task of tasks) this.#errors.delete(task);
        this.#showErrors();
      };
      const retry = (): void => {
        dismiss();
        for (const task of tasks) task();
      };
      const text = h("p", { role: "alert" }, message);
      return h(
        "div",
        { class: "notice failure" },
        text,
        button("Try again", retry),
        button("Dismiss", dismiss),
      );
    });
    this.#alerts.replaceChildren(...notices);
  }

  #setBusy(change: number): void {
    this.#running += change;
    this.element.setAttribute("aria-busy", String(this.#running > 0));
  }
}

/** A slider for each leading axis that has more than one position. They start at `index`, and change it in place. */
export function axisSliders(
  axes: number[],
  index: number[],
  onChange: () => void,
  names: string[] = [],
): HTMLElement {
  const sliders = axes.map((length, axis) => {
    const name = names[axis] ?? `Axis ${axis}`;
    const range = { min: 0, max: length - 1, value: index[axis] };
    const slider = h("input", { type: "range", ...range, "aria-label": name });
    const field = h("input", { type: "number", ...range, "aria-label": `Index along ${name.toLowerCase()}` });
    const follow = (input: HTMLInputElement) => (): void => {
      index[axis] = clamp(Math.round(input.valueAsNumber || 0), 0, length - 1);
      slider.valueAsNumber = field.valueAsNumber = index[axis];
      onChange();
    };
    slider.addEventListener("input", follow(slider));
    field.addEventListener("change", follow(field));
    const parts = [h("span", {}, name), slider, field, h("span", {}, `of 0–${length - 1}`)];
    return length > 1 && h("div", {}, ...parts);
  });
  return h("div", { class: "sliders" }, ...sliders);
}
