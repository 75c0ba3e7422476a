import type { Span, View } from "../protocol.ts";
import { button, h, onDrag, onKeys, onResize, onWheel, pointIn } from "../widgets/dom.ts";
import { clamp, grouped } from "../widgets/numbers.ts";
import { Chart } from "./chart.ts";
import { axisSliders, type ViewContext } from "./context.ts";

const HELP = "Plot. Arrow keys move the cursor, and with Shift they pan. Plus and minus zoom, and 0 fits.";
const MIN_SHOWN = 4;

/** A line plot along the last axis of an array. */
export class PlotView {
  readonly elements: HTMLElement[];
  readonly #stage = h("div", { class: "plot", role: "application", "aria-label": HELP, tabindex: 0 });
  readonly #readout = h("output", { "aria-label": "Value" });
  readonly #notes = h("span", { class: "notes" });
  readonly #context: ViewContext;
  readonly #length: number;
  readonly #index: number[];
  readonly #refresh: () => void;
  readonly #probe: () => void;
  /** The indices in sight. They keep their fractions, so that small moves add up. */
  #start = 0;
  #shown: number;
  #chart: Chart | undefined;
  #cursor: number | undefined;

  constructor({ axes, length }: View & { kind: "plot" }, context: ViewContext) {
    this.#context = context;
    this.#length = this.#shown = length;
    this.#index = context.startingIndex(axes);
    this.#refresh = context.task(
      () => this.#load(),
      () => this.#stage.replaceChildren(),
    );
    this.#probe = context.task(
      () => this.#readValue(),
      () => this.#readout.replaceChildren(),
    );
    const zoomButtons = h(
      "div",
      { class: "group", role: "group", "aria-label": "Zoom" },
      button("−", () => this.#zoom(0.5), { "aria-label": "Zoom out" }),
      button("+", () => this.#zoom(2), { "aria-label": "Zoom in" }),
      button("Fit", () => this.#look(0, length)),
    );
    this.elements = [
      h("div", { class: "toolbar" }, zoomButtons),
      this.#stage,
      axisSliders(axes, this.#index, this.#refresh),
      h("footer", {}, this.#readout, this.#notes),
    ];
    this.#listen();
  }

  #listen(): void {
    const stage = this.#stage;
    const indexAt = (event: MouseEvent): number => this.#chart?.indexAt(pointIn(stage, event)[0]) ?? 0;
    onResize(stage, this.#refresh, this.#context.signal);
    onWheel(stage, (factor, event) => this.#zoom(factor, indexAt(event)));
    onDrag(stage, (dx) => this.#look(this.#start - (dx / stage.clientWidth) * this.#shown));
    stage.addEventListener("pointermove", (event) => {
      const [start, stop] = this.#span();
      this.#point(clamp(indexAt(event), start, stop - 1));
    });
    onKeys(stage, {
      ArrowLeft: (event) => this.#step(-1, event),
      ArrowRight: (event) => this.#step(1, event),
      "+": () => this.#zoom(2, this.#cursor),
      "=": () => this.#zoom(2, this.#cursor),
      "-": () => this.#zoom(0.5, this.#cursor),
      0: () => this.#look(0, this.#length),
    });
  }

  #span(): Span {
    return [Math.round(this.#start), Math.round(this.#start + this.#shown)];
  }

  #look(start: number, shown: number = this.#shown): void {
    const before = String(this.#span());
    this.#shown = shown;
    this.#start = clamp(start, 0, this.#length - shown);
    if (String(this.#span()) !== before) this.#refresh();
  }

  #zoom(factor: number, around: number = this.#start + this.#shown / 2): void {
    const shown = Math.min(this.#length, Math.max(MIN_SHOWN, this.#shown / factor));
    this.#look(around - ((around - this.#start) * shown) / this.#shown, shown);
  }

  #step(direction: number, { shiftKey }: KeyboardEvent): void {
    if (shiftKey) {
      this.#look(this.#start + (direction * this.#shown) / 5);
      return;
    }
    const distance = direction * Math.ceil(this.#shown / this.#stage.clientWidth);
    const target = clamp(
      this.#cursor === undefined ? this.#span()[0] : this.#cursor + distance,
      0,
      this.#length - 1,
    );
    this.#point(target);
    this.#look(clamp(this.#start, target + 1 - this.#shown, target));
  }

  #point(index: number): void {
    this.#cursor = Math.floor(index);
    this.#probe();
  }

  async #readValue(): Promise<void> {
    if (this.#cursor === undefined) return;
    const [start, stop] = this.#span();
    this.#stage.querySelector(".marker")?.remove();
    if (this.#cursor >= start && this.#cursor < stop)
      this.#chart?.element.append(this.#chart.marker(this.#cursor));
    this.#readout.value = await this.#context.describeElement([...this.#index, this.#cursor]);
  }

  async #load(): Promise<void> {
    const [span, { clientWidth, clientHeight }] = [this.#span(), this.#stage];
    this.#context.address.keep({ plane: String(this.#index) });
    const envelope = await this.#context.ask("envelope", { index: this.#index, span, bins: 2 * clientWidth });
    this.#chart = new Chart(envelope, span, [clientWidth, clientHeight], this.#context.unit);
    this.#stage.replaceChildren(this.#chart.element);
    const runs = envelope.step > 1 ? `, as the min and max of every ${grouped(envelope.step)}` : "";
    this.#notes.textContent = `Elements ${grouped(span[0])}–${grouped(span[1] - 1)}${runs}`;
    this.#probe();
  }
}
