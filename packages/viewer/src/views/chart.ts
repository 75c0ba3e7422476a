import type { Range } from "../image/index.ts";
import { button, h, svg } from "../widgets/dom.ts";
import { clamp, fractionOf, ticks } from "../widgets/numbers.ts";

const MARGIN = { top: 30, right: 28, bottom: 48 };
const CHARACTER_WIDTH = 7.5;
/** Up to this many points on a line each get a dot. */
const MAX_DOTS = 150;

/** What a chart draws: at each x, a stroke from a low to a high value. NaN leaves a gap. */
export interface Series {
  xs: ArrayLike<number>;
  lows: ArrayLike<number>;
  highs: ArrayLike<number>;
  isJoined: boolean;
}

export interface XAxis {
  /** The values of x at the left and the right edge. */
  range: Range;
  label: string;
  /** Whether ticks belong at whole numbers only. */
  isWhole?: boolean;
  /** Another coordinate to label the ticks with: its values at evenly spaced x from the start of `span` to its end. */
  world?: { values: Float64Array; span: Range };
}

/** A series on labelled axes, as SVG. */
export class Chart {
  readonly element: SVGElement;
  /** The least and the greatest value of the series. */
  readonly limits: Range;
  readonly #series: Series;
  readonly #range: Range;
  readonly #box: { left: number; right: number; top: number; bottom: number };
  readonly #marker = svg("path", { class: "marker" });

  constructor(series: Series, axis: XAxis, yLabel: string, [width, height]: [number, number]) {
    const finite = Float64Array.from([...Array.from(series.lows), ...Array.from(series.highs)])
      .filter(Number.isFinite)
      .sort();
    this.#series = series;
    this.#range = axis.range;
    this.limits = finite.length > 0 ? [finite[0], finite[finite.length - 1]] : [0, 1];
    const levels = ticks(...this.limits, Math.max(4, height / 60));
    const left = 24 + CHARACTER_WIDTH * Math.max(3, ...levels.map(([, label]) => label.length));
    this.#box = { left, right: width - MARGIN.right, top: MARGIN.top, bottom: height - MARGIN.bottom };
    const { right, top, bottom } = this.#box;
    this.element = svg(
      "svg",
      { width, height, "aria-hidden": true },
      ...levels.flatMap(([value, label]) => [
        svg("path", { class: "grid", d: `M${left} ${this.#y(value)}H${right}` }),
        svg("text", { x: left - 8, y: this.#y(value) + 4, "text-anchor": "end" }, label),
      ]),
      ...ticksOn(axis, Math.max(2, width / 130)).flatMap(([value, label]) => [
        svg("path", { class: "grid", d: `M${this.#x(value)} ${top}V${bottom}` }),
        svg("text", { x: this.#x(value), y: bottom + 18, "text-anchor": "middle" }, label),
      ]),
      svg("rect", {
        class: "frame",
        x: left,
        y: top,
        width: Math.max(0, right - left),
        height: Math.max(0, bottom - top),
      }),
      svg("text", { x: left, y: top - 10 }, finite.length > 0 ? yLabel : "No finite, unmasked values"),
      svg("text", { x: (left + right) / 2, y: bottom + 38, "text-anchor": "middle" }, axis.label),
      ...this.#curve(),
      this.#marker,
    );
  }

  /** The value of x at a place on screen. */
  valueAt(x: number): number {
    const [{ left, right }, [low, high]] = [this.#box, this.#range];
    return low + ((x - left) / (right - left)) * (high - low);
  }

  /** The position in the series of the point nearest to a place on screen. On a line, only x counts. */
  nearest([x, y]: [number, number]): number {
    const { xs, lows, isJoined } = this.#series;
    let [nearest, least] = [0, Infinity];
    for (let at = 0; at < xs.length; at++) {
      const distance = (this.#x(xs[at]) - x) ** 2 + (isJoined ? 0 : (this.#y(lows[at]) - y) ** 2);
      if (distance < least) [nearest, least] = [at, distance];
    }
    return nearest;
  }

  /** Draws a line across the plot at x, and one at y if that is given. */
  mark(x: number, y = Number.NaN): void {
    const { left, right, top, bottom } = this.#box;
    const across = Number.isFinite(y) ? `M${left} ${this.#y(y)}H${right}` : "";
    this.#marker.setAttribute(
      "d",
      x >= this.#range[0] && x <= this.#range[1] ? `M${this.#x(x)} ${top}V${bottom}${across}` : "",
    );
  }

  #x(value: number): number {
    const { left, right } = this.#box;
    return left + (right - left) * fractionOf(value, ...this.#range);
  }

  #y(value: number): number {
    const { top, bottom } = this.#box;
    return bottom - (bottom - top) * (0.04 + 0.92 * fractionOf(value, ...this.limits));
  }

  /** The line breaks where there are no values. A point that no line reaches gets a dot. */
  #curve(): SVGElement[] {
    const { xs, lows, highs, isJoined } = this.#series;
    let [line, dots] = ["", ""];
    const has = (at: number): boolean => Number.isFinite(lows[at]);
    for (let at = 0; at < lows.length; at++) {
      if (!has(at)) continue;
      const [x, low, high] = [this.#x(xs[at]), this.#y(lows[at]), this.#y(highs[at])].map((place) =>
        place.toFixed(1),
      );
      if (isJoined) line += `${has(at - 1) ? "L" : "M"}${x} ${low}V${high}`;
      if (!isJoined || lows.length <= MAX_DOTS || !(has(at - 1) || has(at + 1))) dots += `M${x} ${low}h0`;
    }
    const isCrowded = !isJoined && lows.length > MAX_DOTS;
    return [
      svg("path", { class: "line", d: line }),
      svg("path", { class: isCrowded ? "dots small" : "dots", d: dots }),
    ];
  }
}

/** The x and the label of each tick. */
function ticksOn({ range, isWhole, world }: XAxis, count: number): [x: number, label: string][] {
  if (!world)
    return ticks(...range, count, isWhole ? 1 : 0).map(([x, label]) => [x, isWhole ? String(x) : label]);
  const { values, span } = world;
  const last = values.length - 1;
  const sign = Math.sign(values[last] - values[0]);
  return ticks(Math.min(values[0], values[last]), Math.max(values[0], values[last]), count).map(
    ([value, label]) => {
      const before = clamp(
        values.findLastIndex((one) => sign * one <= sign * value),
        0,
        last - 1,
      );
      const position = before + fractionOf(value, values[before], values[before + 1]);
      return [span[0] + ((span[1] - span[0]) * position) / last, label];
    },
  );
}

export function zoomButtons(zoom: (factor: number) => void, fit: () => void): HTMLElement {
  return h(
    "div",
    { class: "group", role: "group", "aria-label": "Zoom" },
    button("−", () => zoom(0.5), { "aria-label": "Zoom out" }),
    button("+", () => zoom(2), { "aria-label": "Zoom in" }),
    button("Fit", fit),
  );
}
