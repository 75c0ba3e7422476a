import { GRID_COLOR } from "../image/draw-grid.ts";
import { type GridLine, roundAngle } from "../image/sky-grid.ts";
import type { ImageInfo, SkyOverlay } from "../protocol.ts";
import { choice, h, labelled, toggle } from "../widgets/dom.ts";
import type { Ask } from "./context.ts";
import { type LayerHost, outline, write } from "./layer.ts";
import type { Pair } from "./viewport.ts";

type Compass = NonNullable<SkyOverlay["orientation"]>;

const COLOR = `rgb(${GRID_COLOR})`;
/** In screen pixels. */
const [ARROW, MARGIN, LONGEST_BAR] = [30, 22, 130];

/** The compass stands in the upper right corner. If that is off the sky, it moves towards the middle by these shares. */
const INWARDS = [0, 0.2, 0.4, 0.6, 0.8, 1];

/** What the user last chose, which the next image starts with. */
const remembered = { frame: "", hasGrid: true };

/** An image's sky frame, with its grid, compass and scale bar, and the field that goes to a position. */
export class SkyLayer {
  /** One of the image's `frames`. */
  frame = "";
  readonly controls: HTMLElement = h("div", { class: "controls" });
  /** Says in words what the compass and the scale bar show. */
  readonly description: HTMLElement = h("p", { class: "unseen" });
  readonly #host: LayerHost;
  readonly #field = h("input", {
    type: "text",
    class: "position",
    placeholder: "x=10 y=20",
    spellcheck: false,
  });
  /** Fetches the overlay of the part in sight. */
  readonly refresh: () => void;
  #hasSky = false;
  #hasGrid: boolean;
  #overlay: (SkyOverlay & { key: string }) | undefined;

  constructor(host: LayerHost) {
    const { context } = host;
    this.#host = host;
    this.#hasGrid = (context.address.given("grid") ?? String(Number(remembered.hasGrid))) === "1";
    this.refresh = context.task((ask) => this.#load(ask), { clear: () => this.#show(undefined) });
    const go = context.task((ask) => this.#go(ask), {
      clear: () => this.#field.setAttribute("aria-invalid", "true"),
    });
    const form = h("form", {}, labelled("Go to", this.#field));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      go();
    });
    this.controls.append(form);
  }

  /** Adds the controls that need a sky. `onChange` is called when the user chooses another frame. */
  offer(frames: ImageInfo["frames"], onChange: () => void): void {
    if (frames.length === 0) return;
    const wanted = this.#host.context.address.given("frame") ?? remembered.frame;
    this.#hasSky = true;
    this.frame = frames.some(([name]) => name === wanted) ? wanted : "";
    const hint = (): void => {
      this.#field.placeholder = `${frames.find(([name]) => name === this.frame)?.[1]} lon lat, or x=10 y=20`;
    };
    hint();
    const frame = choice(frames, this.frame, (name) => {
      this.frame = remembered.frame = name;
      hint();
      this.refresh();
      onChange();
    });
    const grid = toggle("Grid", this.#hasGrid, (isOn) => {
      this.#hasGrid = remembered.hasGrid = isOn;
      this.refresh();
    });
    this.controls.append(labelled("Frame", frame), grid);
    this.refresh();
  }

  draw(pen: CanvasRenderingContext2D): void {
    if (!this.#overlay) return;
    const { lines, orientation } = this.#overlay;
    pen.font = "11px system-ui, sans-serif";
    if (this.#hasGrid) this.#drawGrid(pen, lines);
    if (orientation) this.#drawCompass(pen, orientation);
  }

  async #go(ask: Ask): Promise<void> {
    const { index } = this.#host;
    const pixel = await ask("locate", { index, frame: this.frame, text: this.#field.value });
    this.#field.removeAttribute("aria-invalid");
    this.#host.pointAt(pixel, true);
  }

  async #load(ask: Ask): Promise<void> {
    if (!this.#hasSky) return;
    const { context, index, viewport } = this.#host;
    context.address.keep({ frame: this.frame, grid: Number(this.#hasGrid) });
    const compassPlaces = this.#compassPlaces().map((place) => viewport.toPlane(place));
    const request = { index: [...index], frame: this.frame, compassPlaces, ...viewport.inSight() };
    const key = JSON.stringify(request);
    this.#show(key === this.#overlay?.key ? this.#overlay : { ...(await ask("overlay", request)), key });
  }

  #show(overlay: (SkyOverlay & { key: string }) | undefined): void {
    this.#overlay = overlay;
    this.description.textContent = overlay?.orientation ? describe(overlay.orientation) : "";
    this.#host.draw();
  }

  #drawGrid(pen: CanvasRenderingContext2D, lines: GridLine[]): void {
    const { viewport } = this.#host;
    pen.beginPath();
    for (const { segments } of lines) {
      for (let at = 0; at < segments.length; at += 4) {
        pen.moveTo(...viewport.pixelToScreen(segments[at], segments[at + 1]));
        pen.lineTo(...viewport.pixelToScreen(segments[at + 2], segments[at + 3]));
      }
    }
    Object.assign(pen, { strokeStyle: `rgba(${GRID_COLOR},0.45)`, lineWidth: 1 });
    pen.stroke();
    const sight = viewport.inSight();
    const [right, top] = viewport.toScreen([sight.x[1], sight.y[1]]);
    const taken: DOMRect[] = [];
    for (const { label, anchor } of lines) {
      const [x, y] = viewport.pixelToScreen(anchor.x, anchor.y);
      const box = new DOMRect(x + 4, y - 16, pen.measureText(label).width, 13);
      const overlaps = (other: DOMRect): boolean =>
        box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom;
      if (box.top < top || box.right > right || taken.some(overlaps)) continue;
      taken.push(box);
      write(pen, label, [box.left, box.bottom - 2], COLOR);
    }
  }

  /** The points of the screen at which the compass may stand, the best first. Near a pole, north differs between them. */
  #compassPlaces(): Pair[] {
    const { viewport } = this.#host;
    const { x, y } = viewport.inSight();
    const [right, top] = viewport.toScreen([x[1], y[1]]);
    const middle = viewport.toScreen([(x[0] + x[1]) / 2, (y[0] + y[1]) / 2]);
    const corner = [Math.max(middle[0], right - MARGIN - ARROW), Math.min(middle[1], top + MARGIN + ARROW)];
    return INWARDS.map((share) => corner.map((at, axis) => at + share * (middle[axis] - at)) as Pair);
  }

  /** The compass, at the place that it was computed for, and the scale bar beside it. */
  #drawCompass(pen: CanvasRenderingContext2D, { north, east, degreesPerPixel, place }: Compass): void {
    const { scale } = this.#host.viewport;
    const [x, y] = this.#compassPlaces()[place];
    const path = new Path2D();
    Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
    for (const [name, [alongX, alongY]] of [
      ["N", north],
      ["E", east],
    ] as const) {
      const angle = Math.atan2(-alongY * scale[1], alongX * scale[0]);
      const point = (length: number, turn = 0): [number, number] => [
        x + length * Math.cos(angle + turn),
        y + length * Math.sin(angle + turn),
      ];
      path.addPath(
        new Path2D(
          `M${x},${y}L${point(ARROW)}M${point(ARROW - 6, 0.15)}L${point(ARROW)}L${point(ARROW - 6, -0.15)}`,
        ),
      );
      write(pen, name, point(ARROW + 9), "#fff");
    }
    const { degrees, label } = roundAngle((LONGEST_BAR * degreesPerPixel) / scale[0]);
    const length = (degrees / degreesPerPixel) * scale[0];
    const [end, level] = [x - ARROW - MARGIN - 6, y - ARROW + 8];
    path.addPath(new Path2D(`M${end - length},${level - 4}v4H${end}v-4`));
    outline(pen, path, "#fff", 1.5);
    write(pen, label, [end - length / 2, level - 11], "#fff");
    Object.assign(pen, { textAlign: "start", textBaseline: "alphabetic" });
  }
}

function describe({ north, east, degreesPerPixel }: Compass): string {
  const [toNorth, toEast] = [north, east].map(
    ([x, y]) => (Math.round((Math.atan2(-x, y) * 180) / Math.PI) + 360) % 360,
  );
  const width = Number((degreesPerPixel * 3600).toPrecision(3));
  return `North is ${toNorth}° and east ${toEast}° counterclockwise from up. A pixel is ${width}″ wide.`;
}
