import type { Envelope, Span } from "../protocol.ts";
import { svg } from "../widgets/dom.ts";
import { fractionOf, ticks } from "../widgets/numbers.ts";

const MARGIN = { top: 30, right: 28, bottom: 32 };
const CHARACTER_WIDTH = 7.5;
/** Up to this many points each get a dot. */
const MAX_DOTS = 150;

/** Draws an envelope on axes that span the given indices. */
export class Chart {
  readonly element: SVGElement;
  readonly #span: Span;
  readonly #limits: [number, number];
  readonly #box: { left: number; right: number; top: number; bottom: number };

  constructor(envelope: Envelope, span: Span, [width, height]: [number, number], unit: string) {
    const finite = [...envelope.lows, ...envelope.highs].filter(Number.isFinite);
    this.#span = span;
    this.#limits = finite.length > 0 ? [Math.min(...finite), Math.max(...finite)] : [0, 1];
    const levels = ticks(...this.#limits, Math.max(4, height / 60));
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
      ...ticks(span[0], span[1] - 1, Math.max(2, width / 130), 1).flatMap(([index]) => [
        svg("path", { class: "grid", d: `M${this.x(index)} ${top}V${bottom}` }),
        svg("text", { x: this.x(index), y: bottom + 18, "text-anchor": "middle" }, String(index)),
      ]),
      svg("rect", {
        class: "frame",
        x: left,
        y: top,
        width: Math.max(0, right - left),
        height: Math.max(0, bottom - top),
      }),
      svg("text", { x: left, y: top - 10 }, finite.length > 0 ? unit : "No finite, unmasked values"),
      ...this.#curve(envelope),
    );
  }

  /** Where an index is on screen. */
  x(index: number): number {
    const { left, right } = this.#box;
    return left + (right - left) * fractionOf(index + 0.5, ...this.#span);
  }

  /** The index at a place on screen, with its fraction. */
  indexAt(x: number): number {
    const [{ left, right }, [start, stop]] = [this.#box, this.#span];
    return start + ((x - left) / (right - left)) * (stop - start);
  }

  /** A line across the plot at an index. */
  marker(index: number): SVGElement {
    return svg("path", { class: "marker", d: `M${this.x(index)} ${this.#box.top}V${this.#box.bottom}` });
  }

  #y(value: number): number {
    const { top, bottom } = this.#box;
    return bottom - (bottom - top) * (0.04 + 0.92 * fractionOf(value, ...this.#limits));
  }

  /** The line breaks where there are no values. A point that it cannot reach gets a dot. */
  #curve({ start, step, lows, highs }: Envelope): SVGElement[] {
    let [line, dots] = ["", ""];
    const has = (bin: number): boolean => Number.isFinite(lows[bin]);
    for (let bin = 0; bin < lows.length; bin++) {
      if (!has(bin)) continue;
      const x = this.x(Math.min(start + bin * step + (step - 1) / 2, this.#span[1] - 1)).toFixed(1);
      const [low, high] = [this.#y(lows[bin]).toFixed(1), this.#y(highs[bin]).toFixed(1)];
      line += `${has(bin - 1) ? "L" : "M"}${x} ${low}V${high}`;
      if (lows.length <= MAX_DOTS || !(has(bin - 1) || has(bin + 1))) dots += `M${x} ${low}h0`;
    }
    return [svg("path", { class: "line", d: line }), svg("path", { class: "dots", d: dots })];
  }
}
