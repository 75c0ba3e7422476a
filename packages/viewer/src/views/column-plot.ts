import type { Range } from "../image/index.ts";
import type { PlotColumn, Points, View } from "../protocol.ts";
import { h, labelled, onDrag, onKeys, onResize, onWheel, pointIn } from "../widgets/dom.ts";
import { clamp, plural, rounded } from "../widgets/numbers.ts";
import { Chart, zoomButtons } from "./chart.ts";
import { type Ask, axisSliders, type ViewContext } from "./context.ts";

const HELP = "Plot. Arrow keys move the cursor, and with Shift they pan. Plus and minus zoom, and 0 fits.";

/** One column of a table against another. Columns of vectors are plotted one row at a time. */
export class ColumnPlot {
  readonly elements: HTMLElement[];
  readonly #stage = h("div", { class: "plot", role: "application", "aria-label": HELP, tabindex: 0 });
  readonly #readout = h("output", { "aria-label": "Value" });
  readonly #notes = h("span", { class: "notes" });
  readonly #x = h("select");
  readonly #y = h("select");
  readonly #slider: HTMLElement;
  readonly #context: ViewContext;
  readonly #columns: PlotColumn[];
  /** The row whose vectors are plotted, which the slider changes in place. */
  readonly #row: number[];
  readonly #refresh: () => void;
  /** The values of x in sight. Undefined for all. */
  #range: Range | undefined;
  #shown: { points: Points; chart: Chart } | undefined;
  /** A position among the points, or -1. */
  #cursor = -1;
  /** The request that is drawn, as text. */
  #drawn = "";

  constructor({ columns, rowCount }: View & { kind: "columns" }, context: ViewContext) {
    const { address } = context;
    this.#context = context;
    this.#columns = columns;
    this.#row = context.startingIndex([rowCount]);
    const clear = (): void => this.#clear();
    this.#refresh = context.task((ask) => this.#load(ask), { clear, whenSlow: clear });
    const fit = (): void => this.#look(undefined);
    this.#slider = axisSliders([rowCount], this.#row, fit, ["Row"]);

    const [first, second = first] = columns.filter(({ isVector }) => isVector === columns[0].isVector);
    const givenY = columns.find(({ name }) => name === address.given("y"));
    this.#y.append(...columns.map(({ name }) => new Option(name, name)));
    this.#y.value = (givenY ?? second).name;
    this.#offerX(givenY ? (address.given("x") ?? "") : first === second ? "" : first.name);
    const [low, high] = address.givenNumbers("range");
    if (low < high) this.#range = [low, high];
    this.#y.addEventListener("change", () => this.#offerX(this.#x.value));
    for (const select of [this.#x, this.#y]) select.addEventListener("change", fit);

    this.elements = [
      h(
        "div",
        { class: "toolbar" },
        labelled("Y", this.#y),
        labelled("X", this.#x),
        zoomButtons((factor) => this.#zoom(factor), fit),
      ),
      this.#stage,
      this.#slider,
      h("footer", { class: "readouts" }, this.#readout, this.#notes),
    ];
    this.#listen();
  }

  #column({ value }: HTMLSelectElement): PlotColumn | undefined {
    return this.#columns.find(({ name }) => name === value);
  }

  /** x is the index, or a column of the same kind as y. */
  #offerX(wanted: string): void {
    const isVector = this.#column(this.#y)?.isVector;
    const names = this.#columns.filter((column) => column.isVector === isVector).map(({ name }) => name);
    this.#x.replaceChildren(
      new Option(isVector ? "index" : "row", ""),
      ...names.map((name) => new Option(name, name)),
    );
    this.#x.value = names.includes(wanted) ? wanted : "";
    this.#slider.hidden = !isVector;
  }

  #listen(): void {
    const stage = this.#stage;
    const zoom = (factor: number) => (): void => this.#zoom(factor, this.#shown?.points.xs[this.#cursor]);
    const step =
      (direction: number) =>
      (event: KeyboardEvent): void =>
        event.shiftKey ? this.#pan(direction / 5) : this.#point(this.#cursor + direction);
    onResize(stage, this.#refresh, this.#context.signal);
    onWheel(stage, (factor, event) =>
      this.#zoom(factor, this.#shown?.chart.valueAt(pointIn(stage, event)[0])),
    );
    onDrag(stage, (dx) => this.#pan(-dx / stage.clientWidth));
    stage.addEventListener("pointermove", (event) =>
      this.#point(this.#shown?.chart.nearest(pointIn(stage, event)) ?? 0),
    );
    onKeys(stage, {
      ArrowLeft: step(-1),
      ArrowRight: step(1),
      "+": zoom(2),
      "=": zoom(2),
      "-": zoom(0.5),
      0: () => this.#look(undefined),
    });
  }

  #inSight(): Range {
    return this.#range ?? this.#shown?.points.extent ?? [0, 1];
  }

  #zoom(factor: number, around?: number): void {
    const [low, high] = this.#inSight();
    const middle = around ?? (low + high) / 2;
    this.#look([middle - (middle - low) / factor, middle + (high - middle) / factor]);
  }

  #pan(share: number): void {
    const [low, high] = this.#inSight();
    this.#look([low + share * (high - low), high + share * (high - low)]);
  }

  /** Keeps the range within the points. */
  #look(range: Range | undefined): void {
    const [least, most] = this.#shown?.points.extent ?? [-Infinity, Infinity];
    const width = range ? range[1] - range[0] : Infinity;
    const low = clamp(range?.[0] ?? 0, least, most - width);
    this.#range = width > 0 && width < most - least ? [low, low + width] : undefined;
    this.#refresh();
  }

  #point(position: number): void {
    if (!this.#shown?.points.xs.length) return;
    const { points, chart } = this.#shown;
    const at = clamp(position, 0, points.xs.length - 1);
    this.#cursor = at;
    const [x, y] = [this.#column(this.#x), this.#column(this.#y)];
    const text = (column: PlotColumn | undefined, value: number, [low, high]: Range): string | undefined =>
      column &&
      `${column.name} = ${Number.isFinite(value) ? rounded(value, (high - low) / 1e5) : "none"} ${column.unit}`.trimEnd();
    chart.mark(points.xs[at], points.ys[at]);
    const parts = [
      `${y?.isVector ? "Index" : "Row"} ${points.indices[at]}`,
      text(x, points.xs[at], this.#inSight()),
      text(y, points.ys[at], chart.limits),
    ];
    this.#readout.value = parts.filter(Boolean).join(" · ");
  }

  #clear(): void {
    for (const element of [this.#stage, this.#readout, this.#notes]) element.replaceChildren();
  }

  async #load(ask: Ask): Promise<void> {
    const { clientWidth, clientHeight } = this.#stage;
    const [x, y, range] = [this.#column(this.#x), this.#column(this.#y), this.#range];
    const request = { x: this.#x.value, y: this.#y.value, row: this.#row[0], range, bins: clientWidth };
    this.#context.address.keep({
      x: request.x,
      y: request.y,
      plane: y?.isVector ? request.row : "",
      range: String(range ?? ""),
    });
    const points = await ask("points", request);
    const { xs, ys, isJoined, count } = points;
    const label = (column: PlotColumn): string =>
      column.unit ? `${column.name} (${column.unit})` : column.name;
    const [low, high] = range ?? points.extent;
    const margin = range ? 0 : (high - low) / 50;
    const chart = new Chart(
      { xs, lows: ys, highs: ys, isJoined },
      { range: [low - margin, high + margin], label: x ? label(x) : this.#x.options[0].text, isWhole: !x },
      y ? label(y) : "",
      [clientWidth, clientHeight],
    );
    this.#shown = { points, chart };
    this.#stage.replaceChildren(chart.element);
    // A resize gives the same points again, and must keep the readout, which may have caused it by wrapping.
    const key = JSON.stringify({ ...request, bins: 0 });
    if (key !== this.#drawn) [this.#cursor, this.#readout.value] = [-1, ""];
    this.#drawn = key;
    this.#notes.textContent = plural(count, "point");
  }
}
