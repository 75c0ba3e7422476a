import type { Span } from "../protocol.ts";
import { button, choice, h, labelled, toggle } from "../widgets/dom.ts";
import { clamp, sizeText } from "../widgets/numbers.ts";
import type { Ask } from "./context.ts";
import { type LayerHost, outline } from "./layer.ts";
import type { Pair } from "./viewport.ts";

const FIELDS = ["Left", "Bottom", "Width", "Height"];
/** How long a browser is given to start a download. */
const DOWNLOAD_MS = 60_000;

/** A box on an image, which is dragged, marked with the keyboard or typed, and downloaded as a file. */
export class CutoutLayer {
  readonly button: HTMLButtonElement = toggle("Cutout", false, (isOn) => this.#setOpen(isOn));
  readonly panel: HTMLElement;
  readonly #host: LayerHost;
  readonly #fields = FIELDS.map((_, at) => h("input", { type: "number", min: at < 2 ? 0 : 1 }));
  readonly #status = h("span", { role: "status" });
  #box: { x: Span; y: Span } | undefined;
  /** The corner at which a box that is being made started. */
  #corner: Pair | undefined;
  #format: "asdf" | "fits" = "asdf";

  constructor(host: LayerHost) {
    this.#host = host;
    for (const field of this.#fields) field.addEventListener("change", () => this.#readFields());
    const format = choice<"asdf" | "fits">(
      [
        ["asdf", "ASDF"],
        ["fits", "FITS"],
      ],
      this.#format,
      (chosen) => {
        this.#format = chosen;
      },
    );
    const download = host.context.task((ask) => this.#download(ask), {
      clear: () => this.#status.replaceChildren(),
      keepsError: true,
    });
    this.panel = h(
      "div",
      { class: "toolbar", role: "group", "aria-label": "Cutout", hidden: true },
      ...FIELDS.map((name, at) => labelled(name, this.#fields[at])),
      labelled("Format", format),
      button("Download", download),
      this.#status,
    );
  }

  get isOpen(): boolean {
    return !this.panel.hidden;
  }

  get isMarking(): boolean {
    return this.#corner !== undefined;
  }

  /** Starts a box at a pixel. */
  start(corner: Pair): void {
    this.#corner = corner;
    this.stretchTo(corner);
  }

  /** Moves the other corner of the box that is being made. */
  stretchTo(pixel: Pair): void {
    const corner = this.#corner;
    if (!corner) return;
    const [x, y] = [0, 1].map(
      (axis): Span => [Math.min(corner[axis], pixel[axis]), Math.max(corner[axis], pixel[axis]) + 1],
    );
    this.#setBox(x, y);
  }

  /** Ends the box. The panel opens only now, because opening it moves the image under the pointer. */
  finish(): void {
    this.#corner = undefined;
    this.#setOpen(true);
  }

  dismiss(): void {
    this.#setOpen(false);
  }

  draw(pen: CanvasRenderingContext2D): void {
    if (!this.#box) return;
    const { x, y } = this.#box;
    const [[left, top], [right, bottom]] = [
      this.#host.viewport.toScreen([x[0], y[1]]),
      this.#host.viewport.toScreen([x[1], y[0]]),
    ];
    outline(pen, new Path2D(`M${left},${top}H${right}V${bottom}H${left}Z`), "#ffd84a", 1.5);
  }

  #setOpen(isOpen: boolean): void {
    this.panel.hidden = !isOpen;
    this.button.ariaPressed = String(isOpen);
    if (isOpen && !this.#box) {
      const { x, y } = this.#host.viewport.inSight();
      const middle = ([start, stop]: Span): Span => [
        Math.floor((2 * start + stop) / 3),
        Math.ceil((start + 2 * stop) / 3),
      ];
      this.#setBox(middle(x), middle(y));
    }
    if (!isOpen) this.#box = this.#corner = undefined;
    this.#host.draw();
  }

  #readFields(): void {
    const [left, bottom, width, height] = this.#fields.map(({ valueAsNumber }) =>
      Math.round(valueAsNumber || 0),
    );
    this.#setBox([left, left + width], [bottom, bottom + height]);
  }

  /** Keeps the box on the image, and at least a pixel wide. */
  #setBox(...spans: Span[]): void {
    const [x, y] = spans.map(([start, stop], axis): Span => {
      const length = this.#host.viewport.plane[axis];
      const first = clamp(start, 0, length - 1);
      return [first, clamp(stop, first + 1, length)];
    });
    this.#box = { x, y };
    for (const [at, value] of [x[0], y[0], x[1] - x[0], y[1] - y[0]].entries())
      this.#fields[at].valueAsNumber = value;
    this.#status.replaceChildren();
    this.#host.draw();
  }

  async #download(ask: Ask): Promise<void> {
    if (!this.#box) return;
    const { name, bytes, omitted } = await ask("cutout", {
      ...this.#box,
      format: this.#format,
    });
    const href = URL.createObjectURL(new Blob([bytes]));
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
    this.#status.textContent = `${name}, ${sizeText(bytes.length)}${omitted.length > 0 ? `, without ${omitted.join(", ")}` : ""}`;
  }
}
