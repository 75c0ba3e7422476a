import { GRID_COLOR } from "../image/draw-grid.ts";
import { type Bearings, type GridLine, roundAngle } from "../image/sky-grid.ts";
import type { SkyOverlay, Surroundings } from "../protocol.ts";
import { choice, h, labelled, toggle } from "../widgets/dom.ts";
import { outline, type Stage, write } from "./layer.ts";

const COLOR = `rgb(${GRID_COLOR})`;
/** In screen pixels. */
const [ARROW, MARGIN, LONGEST_BAR] = [30, 22, 130];

/** What the user last chose, which the next image starts with. */
const remembered = { frame: "", hasGrid: true };

/** An image's sky frame, with its grid, compass and scale bar, and the field that goes to a position. */
export class SkyLayer {
  /** One of the image's `frames`. */
  frame = "";
  readonly controls: HTMLElement = h("div", { class: "controls" });
  /** Says in words what the compass and the scale bar show. */
  readonly description: HTMLElement = h("p", { class: "unseen" });
  readonly #stage: Stage;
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

  constructor(stage: Stage) {
    const { context } = stage;
    this.#stage = stage;
    this.#hasGrid = (context.address.given("grid") ?? String(Number(remembered.hasGrid))) === "1";
    this.refresh = context.task(
      () => this.#load(),
      () => this.#show(undefined),
    );
    const go = context.task(
      () => this.#go(),
      () => this.#field.setAttribute("aria-invalid", "true"),
    );
    const form = h("form", {}, labelled("Go to", this.#field));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      go();
    });
    this.controls.append(form);
  }

  /** Adds the controls that need a sky. `onChange` hears of a new frame. */
  offer(frames: Surroundings["frames"], onChange: () => void): void {
    if (frames.length === 0) return;
    const wanted = this.#stage.context.address.given("frame") ?? remembered.frame;
    this.#hasSky = true;
    this.frame = frames.some(([name]) => name === wanted) ? wanted : "";
    this.#field.placeholder = "lon lat, or x=10 y=20";
    const frame = choice(frames, this.frame, (name) => {
      this.frame = remembered.frame = name;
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
    const { lines, bearings } = this.#overlay;
    pen.font = "11px system-ui, sans-serif";
    if (this.#hasGrid) this.#drawGrid(pen, lines);
    if (bearings) this.#drawBearings(pen, bearings);
  }

  async #go(): Promise<void> {
    const { context, index } = this.#stage;
    const pixel = await context.ask("locate", { index, frame: this.frame, text: this.#field.value });
    this.#field.removeAttribute("aria-invalid");
    this.#stage.pointAt(pixel, true);
  }

  async #load(): Promise<void> {
    if (!this.#hasSky) return;
    const { context, index, viewport } = this.#stage;
    context.address.keep({ frame: this.frame, grid: Number(this.#hasGrid) });
    const request = { index: [...index], frame: this.frame, ...viewport.inSight() };
    const key = JSON.stringify(request);
    this.#show(
      key === this.#overlay?.key ? this.#overlay : { ...(await context.ask("overlay", request)), key },
    );
  }

  #show(overlay: (SkyOverlay & { key: string }) | undefined): void {
    this.#overlay = overlay;
    this.description.textContent = overlay?.bearings ? describe(overlay.bearings) : "";
    this.#stage.draw();
  }

  #drawGrid(pen: CanvasRenderingContext2D, lines: GridLine[]): void {
    const { viewport } = this.#stage;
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

  /** The compass and the scale bar, at the upper right of the part in sight. */
  #drawBearings(pen: CanvasRenderingContext2D, { north, east, degreesPerPixel }: Bearings): void {
    const { viewport } = this.#stage;
    const { scale } = viewport;
    const sight = viewport.inSight();
    const [right, top] = viewport.toScreen([sight.x[1], sight.y[1]]);
    const [x, y] = [right - MARGIN - ARROW, top + MARGIN + ARROW];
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
    const [end, level] = [x - ARROW - MARGIN - 6, top + MARGIN + 8];
    path.addPath(new Path2D(`M${end - length},${level - 4}v4H${end}v-4`));
    outline(pen, path, "#fff", 1.5);
    write(pen, label, [end - length / 2, level - 11], "#fff");
    Object.assign(pen, { textAlign: "start", textBaseline: "alphabetic" });
  }
}

function describe({ north, east, degreesPerPixel }: Bearings): string {
  const [toNorth, toEast] = [north, east].map(
    ([x, y]) => (Math.round((Math.atan2(-x, y) * 180) / Math.PI) + 360) % 360,
  );
  const width = Number((degreesPerPixel * 3600).toPrecision(3));
  return `North is ${toNorth}° and east ${toEast}° counterclockwise from up. A pixel is ${width}″ wide.`;
}
