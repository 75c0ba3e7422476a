import { MASKED_COLOR, NAN_COLOR } from "../image/index.ts";
import type { RequestOf, Tile, View } from "../protocol.ts";
import { button, h, onDrag, onKeys, onResize, onWheel, pointIn } from "../widgets/dom.ts";
import { clamp, grouped } from "../widgets/numbers.ts";
import { axisSliders, type ViewContext } from "./context.ts";
import { colorBar, ImageControls } from "./image-controls.ts";
import { type Pair, Viewport } from "./viewport.ts";

const HELP = "Image. Arrow keys move the cursor, and with Shift they pan. Plus and minus zoom, and 0 fits.";
const ZOOM_STEP = 1.5;
const PAN_STEP = 60;

interface Picture {
  tile: Tile;
  bitmap: ImageBitmap;
  /** The request that it answers. */
  key: string;
}

/** One plane of an array: an overview of all of it, under a close-up of the part in sight if that shows more. */
export class ImageView {
  readonly elements: HTMLElement[];
  readonly #canvas = h("canvas");
  readonly #stage = h(
    "div",
    { class: "stage", role: "application", "aria-label": HELP, tabindex: 0 },
    this.#canvas,
  );
  readonly #bar = h("div", { class: "aside" });
  readonly #readout = h("output", { "aria-label": "Pixel value" });
  readonly #notes = h("span", { class: "notes" });
  readonly #context: ViewContext;
  readonly #viewport: Viewport;
  readonly #controls: ImageControls;
  readonly #index: number[];
  readonly #refresh: () => void;
  readonly #probe: () => void;
  #overview: Picture | undefined;
  #closeUp: Picture | undefined;
  #cursor: Pair | undefined;

  constructor({ axes, width, height }: View & { kind: "image" }, context: ViewContext) {
    this.#context = context;
    this.#viewport = new Viewport([width, height]);
    this.#index = axes.map(() => 0);
    this.#refresh = context.task(
      () => this.#load(),
      () => this.#clear(),
    );
    this.#probe = context.task(
      () => this.#readPixel(),
      () => this.#readout.replaceChildren(),
    );
    this.#controls = new ImageControls(this.#refresh);
    this.elements = [
      h("div", { class: "toolbar" }, ...this.#controls.elements, this.#zoomButtons()),
      h("div", { class: "picture" }, this.#stage, this.#bar),
      axisSliders(axes, this.#index, this.#refresh),
      h("footer", {}, this.#readout, this.#notes),
    ];
    this.#listen();
  }

  #zoomButtons(): HTMLElement {
    return h(
      "div",
      { class: "group", role: "group", "aria-label": "Zoom" },
      button("−", () => this.#zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out" }),
      button("+", () => this.#zoom(ZOOM_STEP), { "aria-label": "Zoom in" }),
      button("Fit", () => this.#move((viewport) => viewport.fit())),
      button("1:1", () => this.#zoom(1 / Math.min(...this.#viewport.scale))),
    );
  }

  #listen(): void {
    const stage = this.#stage;
    const resize = (viewport: Viewport): void => {
      viewport.screen = [stage.clientWidth, stage.clientHeight];
      this.#canvas.width = stage.clientWidth * devicePixelRatio;
      this.#canvas.height = stage.clientHeight * devicePixelRatio;
    };
    onResize(stage, () => this.#move(resize), this.#context.signal);
    onWheel(stage, (factor, event) => this.#zoom(factor, pointIn(stage, event)));
    onDrag(stage, (dx, dy) => this.#move((viewport) => viewport.pan([dx, dy])));
    stage.addEventListener("pointermove", (event) =>
      this.#point(this.#viewport.toPlane(pointIn(stage, event))),
    );
    const zoom = (factor: number) => (): void =>
      this.#zoom(
        factor,
        this.#cursor && this.#viewport.toScreen([this.#cursor[0] + 0.5, this.#cursor[1] + 0.5]),
      );
    onKeys(stage, {
      ArrowLeft: (event) => this.#step([-1, 0], event),
      ArrowRight: (event) => this.#step([1, 0], event),
      ArrowDown: (event) => this.#step([0, -1], event),
      ArrowUp: (event) => this.#step([0, 1], event),
      "+": zoom(ZOOM_STEP),
      "=": zoom(ZOOM_STEP),
      "-": zoom(1 / ZOOM_STEP),
      0: () => this.#move((viewport) => viewport.fit()),
    });
  }

  #zoom(factor: number, around?: Pair): void {
    this.#move((viewport) => viewport.zoom(factor, around));
  }

  #move(change: (viewport: Viewport) => void): void {
    change(this.#viewport);
    this.#draw();
    this.#refresh();
  }

  /** Moves the cursor by a pixel, or by as many as it takes to be seen to move. */
  #step(direction: Pair, { shiftKey }: KeyboardEvent): void {
    const { plane, scale, center } = this.#viewport;
    if (shiftKey) {
      this.#move((viewport) => viewport.pan([-direction[0] * PAN_STEP, direction[1] * PAN_STEP]));
      return;
    }
    const target = (this.#cursor ?? center).map((at, axis) => {
      const distance = this.#cursor ? direction[axis] * Math.ceil(1 / scale[axis]) : 0;
      return clamp(Math.floor(at) + distance, 0, plane[axis] - 1) + 0.5;
    }) as Pair;
    this.#point(target);
    this.#move((viewport) => viewport.bringIntoSight(target));
  }

  #point(at: Pair): void {
    const isInside = at.every((position, axis) => position >= 0 && position < this.#viewport.plane[axis]);
    const cursor = isInside ? (at.map(Math.floor) as Pair) : undefined;
    if (String(cursor) === String(this.#cursor)) return;
    this.#cursor = cursor;
    this.#draw();
    this.#probe();
  }

  async #readPixel(): Promise<void> {
    const index = this.#cursor && [...this.#index, this.#cursor[1], this.#cursor[0]];
    this.#readout.value = index ? await this.#context.describeElement(index) : "";
  }

  async #load(): Promise<void> {
    const [index, { style }] = [[...this.#index], this.#controls];
    const overview = await this.#fetch(
      { layer: "overview", index, style, ...this.#viewport.overview() },
      this.#overview,
    );
    if (overview !== this.#overview) {
      this.#closeUp = undefined;
      this.#overview = overview;
      this.#controls.showLimits(overview.tile.limits);
      this.#bar.replaceChildren(colorBar(overview.tile, style, this.#context.unit));
      this.#draw();
      this.#probe();
    }
    const part = this.#viewport.closeUp();
    const sameColors = { ...style, limits: overview.tile.limits };
    this.#closeUp =
      part && (await this.#fetch({ layer: "closeUp", index, style: sameColors, ...part }, this.#closeUp));
    this.#draw();
  }

  async #fetch(request: Omit<RequestOf<"tile">, "id">, known: Picture | undefined): Promise<Picture> {
    const key = JSON.stringify(request);
    if (known?.key === key) return known;
    const tile = await this.#context.ask("tile", request);
    return { key, tile, bitmap: await createImageBitmap(new ImageData(tile.rgba, tile.width)) };
  }

  #clear(): void {
    this.#overview = this.#closeUp = undefined;
    this.#bar.replaceChildren();
    this.#draw();
  }

  #draw(): void {
    const pen = this.#canvas.getContext("2d") as CanvasRenderingContext2D;
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    for (const picture of [this.#overview, this.#closeUp]) if (picture) this.#paint(pen, picture);
    if (this.#cursor) {
      const [x, y] = this.#viewport.toScreen([this.#cursor[0] + 0.5, this.#cursor[1] + 0.5]);
      const [width, height] = this.#viewport.scale.map((side) => Math.max(side, 9));
      for (const [color, lineWidth] of [["#000a", 3] as const, ["#fff", 1] as const]) {
        Object.assign(pen, { strokeStyle: color, lineWidth });
        pen.strokeRect(x - width / 2, y - height / 2, width, height);
      }
    }
    this.#notes.replaceChildren(...notesOn((this.#closeUp ?? this.#overview)?.tile, this.#viewport));
  }

  #paint(pen: CanvasRenderingContext2D, { tile: { x, y, width, height }, bitmap }: Picture): void {
    const [left, top] = this.#viewport.toScreen([x[0], y[1]]);
    const [right, bottom] = this.#viewport.toScreen([x[1], y[0]]);
    // The last sample of an axis may stand for fewer pixels than the others.
    const [columns, rows] = [(x[1] - x[0]) / x[2], (y[1] - y[0]) / y[2]];
    pen.imageSmoothingEnabled = right - left < width - 1 && bottom - top < height - 1;
    pen.drawImage(bitmap, 0, height - rows, columns, rows, left, top, right - left, bottom - top);
  }
}

function notesOn(tile: Tile | undefined, { scale, plane }: Viewport): HTMLElement[] {
  if (!tile) return [];
  const key = (color: readonly number[], meaning: string): HTMLElement => {
    const swatch = h("i");
    swatch.style.background = `rgb(${color})`;
    return h("span", {}, swatch, meaning);
  };
  const sampled = tile.x[2] * tile.y[2];
  const isFlat = tile.limits[0] === tile.limits[1] && tile.width * tile.height === plane[0] * plane[1];
  const notes = [
    isFlat && !tile.hasNan && !tile.hasMasked && h("span", {}, "All values are equal"),
    tile.hasNan && key(NAN_COLOR, "NaN"),
    tile.hasMasked && key(MASKED_COLOR, "masked"),
    sampled > 1 && h("span", {}, `1 pixel in ${grouped(sampled)} shown; zoom in for all`),
    h("span", {}, `Zoom ${Number(Math.min(...scale).toPrecision(3))}×`),
  ];
  return notes.filter((note) => note !== false);
}
