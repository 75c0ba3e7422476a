import { renderImage, stretchFunction } from "../../image/index.ts";
import type { ImageStyle, Tile } from "../../protocol.ts";
import { h } from "../dom.ts";
import { fractionOf, ticks } from "../numbers.ts";

const LEVELS = 256;
/** The least room between labels, as a fraction of the bar. */
const LABEL_GAP = 0.06;

/** The colours from low to high, evenly, with round values at the places that the stretch gives them. */
export function colorBar({ limits: [low, high] }: Tile, style: ImageStyle, unit: string): HTMLElement {
  const ramp = { values: Array.from({ length: LEVELS }, (_, level) => level), width: 1, height: LEVELS };
  const rgba = renderImage(ramp, { limits: [0, LEVELS - 1], colorMap: style.colorMap });
  const canvas = h("canvas", { width: 1, height: LEVELS });
  canvas.getContext("2d")?.putImageData(new ImageData(rgba, 1), 0, 0);
  const labels: HTMLElement[] = [];
  let last = -1;
  for (const [value, text] of ticks(low, high, 10)) {
    const height = stretchFunction(style.stretch)(Math.max(0, fractionOf(value, low, high)));
    if (height - last < LABEL_GAP) continue;
    last = height;
    const label = h("span", {}, text);
    label.style.bottom = `${100 * (low === high ? 0.5 : height)}%`;
    labels.push(label);
  }
  const scale = h("div", { class: "scale" }, canvas, ...labels);
  scale.style.setProperty(
    "--characters",
    String(Math.max(6, ...labels.map((one) => one.textContent.length))),
  );
  const name = `Colour bar from ${low} to ${high} ${unit}`.trimEnd();
  return h("div", { class: "color-bar", role: "img", "aria-label": name }, scale, unit && h("p", {}, unit));
}
