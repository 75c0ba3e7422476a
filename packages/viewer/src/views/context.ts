import type { AnswerOf, Details, Question, RequestOf } from "../protocol.ts";
import type { Address } from "../widgets/address.ts";
import type { Client } from "../widgets/client.ts";
import { coalesced } from "../widgets/client.ts";
import { h } from "../widgets/dom.ts";
import { clamp } from "../widgets/numbers.ts";

/** What every view has: its node, a frame that shows work and failures, and a signal for its end. */
export class ViewContext {
  readonly #alert = h("p", { role: "alert", class: "notice" });
  readonly element: HTMLElement = h("div", { class: "view" }, this.#alert);
  readonly id: number;
  readonly unit: string;
  readonly signal: AbortSignal;
  readonly address: Address;
  readonly #client: Client;
  #running = 0;

  constructor(client: Client, address: Address, { id, unit }: Details, signal: AbortSignal) {
    this.#client = client;
    this.address = address;
    this.id = id;
    this.unit = unit;
    this.signal = signal;
  }

  ask<Q extends Question>(question: Q, request: Omit<RequestOf<Q>, "id">): Promise<AnswerOf<Q>> {
    return this.#client.ask(question, { ...request, id: this.id } as RequestOf<Q>, this.signal);
  }

  /** Makes a function that runs `work`. If that fails, `clear` takes away what could pass for its result. */
  task(work: () => Promise<void>, clear: () => void): () => void {
    let failure: string | undefined;
    return coalesced(async () => {
      this.#setBusy(1);
      try {
        await work();
        if (this.#alert.textContent === failure) this.#alert.textContent = "";
      } catch (error) {
        if (this.signal.aborted) return;
        clear();
        failure = (error as Error).message;
        this.#alert.textContent = failure;
      } finally {
        this.#setBusy(-1);
      }
    });
  }

  /** The position along each leading axis that the address gave, or else the first. */
  startingIndex(axes: number[]): number[] {
    const given = this.address.givenNumbers("plane");
    return axes.map((length, axis) => clamp(Math.round(given[axis] ?? 0), 0, length - 1));
  }

  /** Spells what the worker says of one element, such as `[3, 4] = 1.5 Jy`. */
  async describeElement(index: number[]): Promise<string> {
    const text = await this.ask("element", { index });
    return `[${index.join(", ")}] = ${text === null ? "masked" : `${text} ${this.unit}`.trimEnd()}`;
  }

  #setBusy(change: number): void {
    this.#running += change;
    this.element.setAttribute("aria-busy", String(this.#running > 0));
  }
}

/** A slider for each leading axis that has more than one position. They start at `index`, and change it in place. */
export function axisSliders(axes: number[], index: number[], onChange: () => void): HTMLElement {
  const sliders = axes.map((length, axis) => {
    const range = { min: 0, max: length - 1, value: index[axis] };
    const slider = h("input", { type: "range", ...range, "aria-label": `Axis ${axis}` });
    const field = h("input", { type: "number", ...range, "aria-label": `Index along axis ${axis}` });
    const follow = (input: HTMLInputElement) => (): void => {
      index[axis] = clamp(Math.round(input.valueAsNumber || 0), 0, length - 1);
      slider.valueAsNumber = field.valueAsNumber = index[axis];
      onChange();
    };
    slider.addEventListener("input", follow(slider));
    field.addEventListener("change", follow(field));
    const parts = [h("span", {}, `Axis ${axis}`), slider, field, h("span", {}, `of 0–${length - 1}`)];
    return length > 1 && h("div", {}, ...parts);
  });
  return h("div", { class: "sliders" }, ...sliders);
}
