import type { Span, View } from "../protocol.ts";
import { choice, h, labelled, onDrag, onKeys, onResize, onWheel, pointIn } from "../widgets/dom.ts";
import { clamp, grouped } from "../widgets/numbers.ts";
import { Chart, zoomButtons } from "./chart.ts";
import { type Ask, axisSliders, type ViewContext } from "./context.ts";

const HELP = "Plot. Arrow keys move the cursor, and with Shift they pan. Plus and minus zoom, and 0 fits.";
const MIN_SHOWN = 4;

/** A line plot along the last axis of an array, against its index or a world coordinate. */
export class PlotView {
  readonly elements: HTMLElement[];
  readonly #stage = h("div", { class: "plot", role: "application", "aria-label": HELP, tabindex: 0 });
  readonly #readout = h("output", { "aria-label": "Value" });
  readonly #notes = h("span", { class: "notes" });
  readonly #against = h("div");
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
  #usesWorld: boolean;
  /** The index of the row that is drawn, as text. */
  #drawn = "";

  constructor({ axes, length }: View & { kind: "plot" }, context: ViewContext) {
    this.#context = context;
    this.#length = this.#shown = length;
    this.#index = context.startingIndex(axes);
    this.#usesWorld = context.address.given("x") !== "index";
    const [start, stop] = context.address.givenNumbers("range");
    if (start < stop) {
      this.#shown = Math.min(length, Math.max(MIN_SHOWN, stop - start));
      this.#start = clamp(start, 0, length - this.#shown);
    }
    const clear = (): void => {
      for (const element of [this.#stage, this.#readout]) element.replaceChildren();
    };
    const whenSlow = (): unknown => this.#drawn !== String(this.#index) && clear();
    this.#refresh = context.task((ask) => this.#load(ask), { clear, whenSlow });
    this.#probe = context.task((ask) => this.#readValue(ask), {
      clear: () => this.#readout.replaceChildren(),
    });
    this.elements = [
      h(
        "div",
        { class: "toolbar" },
        this.#against,
        zoomButtons(
          (factor) => this.#zoom(factor),
          () => this.#look(0, length),
        ),
      ),
      this.#stage,
      axisSliders(axes, this.#index, this.#refresh),
      h("footer", { class: "readouts" }, this.#readout, this.#notes),
    ];
    this.#listen();
  }

  #listen(): void {
    const stage = this.#stage;
    const indexAt = (event: MouseEvent): number =>
      (this.#chart?.valueAt(pointIn(stage, event)[0]) ?? 0) + 0.5;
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

  async #readValue(ask: Ask): Promise<void> {
    if (this.#cursor === undefined) return;
    const index = [...this.#index, this.#cursor];
    this.#chart?.mark(this.#cursor);
    const [value, { world }] = await Promise.all([
      this.#context.describeElement(ask, index),
      ask("probe", { index, frame: "" }),
    ]);
    this.#readout.value = world ? `${value} · ${world}` : value;
  }

  async #load(ask: Ask): Promise<void> {
    const [span, index, { clientWidth, clientHeight }] = [this.#span(), [...this.#index], this.#stage];
    const isWhole = span[1] - span[0] === this.#length;
    this.#context.address.keep({
      plane: String(index),
      range: isWhole ? "" : String(span),
      x: this.#usesWorld ? "" : "index",
    });
    const [{ start, step, lows, highs }, world] = await Promise.all([
      ask("envelope", { index, span, bins: 2 * clientWidth }),
      ask("worldAxis", { index, span }),
    ]);
    if (world && !this.#against.firstChild) this.#offer(world.label);
    const xs = lows.map((_, bin) => Math.min(start + bin * step + (step - 1) / 2, span[1] - 1));
    const labels =
      world && this.#usesWorld
        ? { label: world.label, world: { values: world.values, span: [span[0], span[1] - 1] as Span } }
        : { label: "index", isWhole: true };
    this.#chart = new Chart(
      { xs, lows, highs, isJoined: true },
      { range: [span[0] - 0.5, span[1] - 0.5], ...labels },
      this.#context.unit,
      [clientWidth, clientHeight],
    );
    this.#drawn = String(index);
    this.#stage.replaceChildren(this.#chart.element);
    const runs = step > 1 ? `, as the min and max of every ${grouped(step)}` : "";
    this.#notes.textContent = `Elements ${grouped(span[0])}–${grouped(span[1] - 1)}${runs}`;
    this.#probe();
  }

  #offer(worldLabel: string): void {
    const select = choice(
      [
        [true, worldLabel],
        [false, "index"],
      ],
      this.#usesWorld,
      (usesWorld) => {
        this.#usesWorld = usesWorld;
        this.#refresh();
      },
    );
    this.#against.append(labelled("X", select));
  }
}
