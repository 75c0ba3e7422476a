import { COLOR_MAPS, type Range, renderImage, STRETCHES, stretchFunction } from "../image/index.ts";
import type { ImageStyle, Tile } from "../protocol.ts";
import type { Address } from "../widgets/address.ts";
import { choice, h, labelled } from "../widgets/dom.ts";
import { fractionOf, rounded, ticks } from "../widgets/numbers.ts";

const PERCENTAGES: [number, string][] = [
  [90, "90%"],
  [99, "99%"],
  [99.5, "99.5%"],
  [99.9, "99.9%"],
  [100, "min–max"],
];

/** What the user last chose, which the next image starts with. */
let remembered: ImageStyle & { limits: number } = { stretch: "linear", colorMap: "heat", limits: 99.5 };

/** The style that the address gave. A missing or invalid setting falls back on the user's last choice. */
function styleIn(address: Address): ImageStyle {
  const [low, high] = address.givenNumbers("limits");
  const percentage = PERCENTAGES.find(([percent]) => percent === low)?.[0];
  return {
    stretch: STRETCHES.find((name) => name === address.given("stretch")) ?? remembered.stretch,
    colorMap: COLOR_MAPS.find((name) => name === address.given("colors")) ?? remembered.colorMap,
    limits: low < high ? [low, high] : (percentage ?? remembered.limits),
  };
}

/** The controls of an image's stretch, colours and limits. */
export class ImageControls {
  style: ImageStyle;
  readonly elements: HTMLElement[];
  readonly #fields = [0, 1].map(() => h("input", { type: "number", step: "any", class: "limit" }));
  /** The field that the user is typing in, which new limits must not overwrite. */
  #editing: HTMLInputElement | undefined;

  constructor(address: Address, onChange: () => void) {
    this.style = styleIn(address);
    const choose = (change: Partial<typeof remembered>): void => {
      remembered = { ...remembered, ...change };
      this.style = { ...this.style, ...change };
      onChange();
    };
    const named = <T extends string>(names: readonly T[]): [T, string][] => names.map((name) => [name, name]);
    const percentage = choice(PERCENTAGES, this.style.limits as number, (limits) => choose({ limits }));
    percentage.append(h("option", { hidden: true, disabled: true }, "custom"));
    if (typeof this.style.limits !== "number") {
      percentage.selectedIndex = PERCENTAGES.length;
      for (const [end, limit] of this.style.limits.entries()) this.#fields[end].valueAsNumber = limit;
    }
    for (const field of this.#fields) {
      field.addEventListener("input", () => {
        this.#editing = field;
      });
      field.addEventListener("change", () => {
        this.#editing = undefined;
        const [low, high] = this.#fields.map(({ valueAsNumber }) => valueAsNumber);
        field.setAttribute("aria-invalid", String(!(low < high)));
        if (!(low < high)) return;
        percentage.selectedIndex = PERCENTAGES.length;
        this.style = { ...this.style, limits: [low, high] };
        onChange();
      });
    }
    const stretch = choice(named(STRETCHES), this.style.stretch, (stretch) => choose({ stretch }));
    const colors = choice(named(COLOR_MAPS), this.style.colorMap, (colorMap) => choose({ colorMap }));
    this.elements = [
      labelled("Stretch", stretch),
      labelled("Colours", colors),
      labelled("Limits", percentage),
      labelled("Low", this.#fields[0]),
      labelled("High", this.#fields[1]),
    ];
  }

  /** Shows the limits that a percentage came to. */
  showLimits(limits: Range): void {
    for (const [end, field] of this.#fields.entries()) {
      field.removeAttribute("aria-invalid");
      if (typeof this.style.limits === "number" && field !== this.#editing)
        field.value = rounded(limits[end], limits[1] / 1000 - limits[0] / 1000);
    }
  }
}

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
