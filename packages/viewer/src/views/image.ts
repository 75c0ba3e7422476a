import type { Tile, View } from "../protocol.ts";
import { button, h, onDrag, onKeys, onResize, onWheel, pointIn } from "../widgets/dom.ts";
import { clamp } from "../widgets/numbers.ts";
import { CatalogLayer } from "./catalog-layer.ts";
import { type Ask, axisSliders, type ViewContext } from "./context.ts";
import { CutoutLayer } from "./cutout-layer.ts";
import { FlagControls } from "./flag-controls.ts";
import { colorBar, ImageControls } from "./image-controls.ts";
import type { LayerHost } from "./layer.ts";
import { Pictures } from "./pictures.ts";
import { SkyLayer } from "./sky-layer.ts";
import { type Pair, Viewport } from "./viewport.ts";

const HELP =
  "Image. Arrow keys move the cursor, and with Shift they pan. Plus and minus zoom, and 0 fits. " +
  "N and P step through a catalogue, and Enter shows the source at the cursor. B starts and ends a box to cut out.";
const ZOOM_STEP = 1.5;
/** In screen pixels: how far a key pans, how far the pointer may move in a click, and the least size of a pixel after Go to. */
const [PAN_STEP, CLICK_SLIP, CLOSE_SCALE] = [60, 4, 4];

/** One plane of an array, with its controls, its readouts and the layers that are drawn over it. */
export class ImageView implements LayerHost {
  readonly elements: HTMLElement[];
  readonly context: ViewContext;
  readonly viewport: Viewport;
  readonly index: number[];
  /** The pixel that the user points at. */
  cursor: Pair | undefined;
  /** It is not drawn on the canvas, so that moving it redraws nothing. */
  readonly #cursorBox = h("div", { class: "cursor", hidden: true });
  readonly #canvas = h("canvas");
  readonly #stage = h(
    "div",
    { class: "stage", role: "application", "aria-label": HELP, tabindex: 0 },
    this.#canvas,
    this.#cursorBox,
  );
  readonly #bar = h("div", { class: "aside" });
  readonly #readout = h("output", { "aria-label": "Pixel value" });
  readonly #world = h("output", { "aria-label": "World coordinates", class: "world" });
  readonly #flagText = h("output", { "aria-label": "Pixel flags", class: "flags" });
  readonly #plane = h("output", { "aria-label": "Coordinates of the plane", class: "plane" });
  readonly #notes = h("span", { class: "notes" });
  readonly #footer = h("footer", { class: "readouts" });
  readonly #controls: ImageControls;
  readonly #flags: FlagControls;
  readonly #pictures: Pictures;
  readonly #sky: SkyLayer;
  readonly #catalog: CatalogLayer;
  readonly #cutout: CutoutLayer;
  readonly #probe: () => void;

  constructor({ axes, width, height, isCostly }: View & { kind: "image" }, context: ViewContext) {
    this.context = context;
    this.viewport = new Viewport([width, height]);
    this.index = context.startingIndex(axes);
    const view = context.address.givenNumbers("view");
    if (view.length === 3) this.viewport.view = view as Viewport["view"];
    const clearPixel = (): void => this.#showPixel("", { world: "", flags: "" });
    this.#probe = context.task((ask) => this.#readPixel(ask), { clear: clearPixel, whenSlow: clearPixel });
    this.#controls = new ImageControls(context.address, () => this.#refresh());
    this.#flags = new FlagControls(context.address, () => {
      this.#refresh();
      this.#probe();
    });
    this.#pictures = new Pictures(this, {
      isCostly,
      style: () => ({ ...this.#controls.style, tint: this.#flags.tint }),
      onLimits: (tile) => this.#showLimits(tile),
    });
    this.#sky = new SkyLayer(this);
    this.#catalog = new CatalogLayer(this);
    this.#cutout = new CutoutLayer(this);
    const clearPlane = (): void => this.#plane.replaceChildren();
    const describePlane = context.task((ask) => this.#readPlane(ask), {
      clear: clearPlane,
      whenSlow: clearPlane,
    });
    const changePlane = (): void => {
      this.#refresh();
      for (const update of [this.#sky.refresh, this.#catalog.refresh, this.#probe, describePlane]) update();
    };
    this.#footer.append(
      this.#readout,
      h("div", { class: "remarks" }, this.#catalog.count, this.#notes),
      this.#world,
      this.#flagText,
    );
    this.elements = [
      h("div", { class: "toolbar" }, ...this.#controls.elements, this.#zoomButtons()),
      h(
        "div",
        { class: "toolbar" },
        this.#sky.controls,
        this.#catalog.controls,
        this.#flags.controls,
        h("div", { class: "group" }, this.#cutout.button),
      ),
      this.#flags.panel,
      this.#cutout.panel,
      h("div", { class: "picture" }, this.#stage, this.#catalog.panel, this.#bar, this.#sky.description),
      h("div", { class: "planes" }, axisSliders(axes, this.index, changePlane), this.#plane),
      this.#footer,
    ];
    this.#listenToPointer();
    this.#listenToKeys();
    context.task((ask) => this.#loadInfo(ask))();
    describePlane();
  }

  pointAt([x, y]: Pair, isCentred = false): void {
    const middle: Pair = [x + 0.5, y + 0.5];
    this.#point(middle);
    this.#move((viewport) => {
      if (!isCentred) return viewport.bringIntoSight(middle);
      viewport.view = [...middle, viewport.view[2]];
      viewport.zoom(Math.max(1, CLOSE_SCALE / Math.min(...viewport.scale)));
      this.#stage.focus();
    });
  }

  draw(): void {
    const pen = this.#canvas.getContext("2d") as CanvasRenderingContext2D;
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    for (const layer of [this.#pictures, this.#sky, this.#catalog, this.#cutout]) layer.draw(pen);
    this.#placeCursor();
    this.#notes.replaceChildren(...this.#pictures.notes());
  }

  #placeCursor(): void {
    this.#cursorBox.hidden = !this.cursor;
    if (!this.cursor) return;
    const [left, top] = this.viewport.pixelToScreen(...this.cursor);
    const [width, height] = this.viewport.scale.map((side) => Math.max(side, 9));
    for (const [name, length] of Object.entries({ left, top, width, height }))
      this.#cursorBox.style.setProperty(name, `${length}px`);
  }

  #zoomButtons(): HTMLElement {
    return h(
      "div",
      { class: "group", role: "group", "aria-label": "Zoom" },
      button("−", () => this.#zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out" }),
      button("+", () => this.#zoom(ZOOM_STEP), { "aria-label": "Zoom in" }),
      button("Fit", () => this.#move((viewport) => viewport.fit())),
      button("1:1", () => this.#zoom(1 / Math.min(...this.viewport.scale))),
    );
  }

  #listenToPointer(): void {
    const stage = this.#stage;
    const resize = (viewport: Viewport): void => {
      viewport.screen = [stage.clientWidth, stage.clientHeight];
      this.#canvas.width = stage.clientWidth * devicePixelRatio;
      this.#canvas.height = stage.clientHeight * devicePixelRatio;
    };
    const planeAt = (event: MouseEvent): Pair => this.viewport.toPlane(pointIn(stage, event));
    let [slipped, isBoxing] = [0, false];
    let pressedAt: Pair = [0, 0];
    onResize(stage, () => this.#move(resize), this.context.signal);
    onWheel(stage, (factor, event) => this.#zoom(factor, pointIn(stage, event)));
    stage.addEventListener("pointerdown", (event) => {
      [slipped, isBoxing] = [0, event.shiftKey || this.#cutout.isOpen];
      pressedAt = planeAt(event).map(Math.floor) as Pair;
    });
    onDrag(stage, (dx, dy) => {
      slipped += Math.hypot(dx, dy);
      if (!isBoxing) this.#move((viewport) => viewport.pan([dx, dy]));
      else if (slipped > CLICK_SLIP && !this.#cutout.isMarking) this.#cutout.start(pressedAt);
    });
    stage.addEventListener("pointermove", (event) => this.#point(planeAt(event)));
    stage.addEventListener("pointerup", (event) => {
      if (this.#cutout.isMarking) this.#cutout.finish();
      else if (slipped <= CLICK_SLIP && event.button === 0) this.#catalog.chooseAt(pointIn(stage, event));
    });
  }

  #listenToKeys(): void {
    const cursorOnScreen = (): Pair | undefined => this.cursor && this.viewport.pixelToScreen(...this.cursor);
    const zoom = (factor: number) => (): void => this.#zoom(factor, cursorOnScreen());
    const mark = (): void => {
      if (!this.cursor) this.pointAt(this.viewport.center.map(Math.floor) as Pair);
      if (this.#cutout.isMarking) this.#cutout.finish();
      else if (this.cursor) this.#cutout.start(this.cursor);
    };
    onKeys(this.#stage, {
      ArrowLeft: (event) => this.#step([-1, 0], event),
      ArrowRight: (event) => this.#step([1, 0], event),
      ArrowDown: (event) => this.#step([0, -1], event),
      ArrowUp: (event) => this.#step([0, 1], event),
      "+": zoom(ZOOM_STEP),
      "=": zoom(ZOOM_STEP),
      "-": zoom(1 / ZOOM_STEP),
      0: () => this.#move((viewport) => viewport.fit()),
      n: () => this.#catalog.step(1),
      p: () => this.#catalog.step(-1),
      b: mark,
      Enter: () => this.#catalog.chooseAt(cursorOnScreen() ?? [Number.NaN, Number.NaN]),
      Escape: () => {
        for (const layer of [this.#catalog, this.#cutout]) layer.dismiss();
      },
    });
  }

  #zoom(factor: number, around?: Pair): void {
    this.#move((viewport) => viewport.zoom(factor, around));
  }

  #move(change: (viewport: Viewport) => void): void {
    change(this.viewport);
    this.context.address.keep({ view: String(this.viewport.view.map((value) => Number(value.toFixed(3)))) });
    this.draw();
    this.#refresh();
    this.#sky.refresh();
  }

  /** Moves the cursor by a pixel, or by as many as it takes to be seen to move. */
  #step(direction: Pair, { shiftKey }: KeyboardEvent): void {
    const { plane, scale, center } = this.viewport;
    if (shiftKey) {
      this.#move((viewport) => viewport.pan([-direction[0] * PAN_STEP, direction[1] * PAN_STEP]));
      return;
    }
    const target = (this.cursor ?? center).map((at, axis) => {
      const distance = this.cursor ? direction[axis] * Math.ceil(1 / scale[axis]) : 0;
      return clamp(Math.floor(at) + distance, 0, plane[axis] - 1);
    });
    this.pointAt(target as Pair);
  }

  #point(at: Pair): void {
    const pixel = at.map(Math.floor) as Pair;
    this.#cutout.stretchTo(pixel);
    const isInside = pixel.every((position, axis) => position >= 0 && position < this.viewport.plane[axis]);
    const cursor = isInside ? pixel : undefined;
    if (String(cursor) === String(this.cursor)) return;
    this.cursor = cursor;
    this.#placeCursor();
    this.#probe();
  }

  async #loadInfo(ask: Ask): Promise<void> {
    const { frames, flags, catalogs } = await ask("imageInfo", {});
    this.#sky.offer(frames, this.#probe);
    this.#catalog.offer(catalogs);
    this.#flags.offer(flags);
    this.#world.classList.toggle("expected", frames.length > 0);
    this.#flagText.classList.toggle("expected", flags.length > 0);
  }

  async #readPixel(ask: Ask): Promise<void> {
    if (!this.cursor) return this.#showPixel("", { world: "", flags: "" });
    const index = [...this.index, this.cursor[1], this.cursor[0]];
    const [value, more] = await Promise.all([
      this.context.describeElement(ask, index),
      ask("probe", { index, frame: this.#sky.frame, flags: this.#flags.name }),
    ]);
    this.#showPixel(value, more);
  }

  #showPixel(value: string, { world, flags }: { world: string; flags: string }): void {
    this.#readout.value = value;
    this.#world.value = world;
    this.#flagText.value = flags;
    // Long text wraps. The footer never shrinks again, which would move the image under the pointer back and forth.
    this.#footer.style.minHeight = `${this.#footer.getBoundingClientRect().height}px`;
  }

  async #readPlane(ask: Ask): Promise<void> {
    this.#plane.value = await ask("plane", { index: this.index });
  }

  #refresh(): void {
    const { stretch, colorMap: colors, limits } = this.#controls.style;
    this.context.address.keep({ plane: String(this.index), stretch, colors, limits: String(limits) });
    // Until the first layout, nothing says which part is in sight.
    if (this.viewport.screen[0] > 1) this.#pictures.update();
  }

  #showLimits(tile: Tile | undefined): void {
    if (tile) this.#controls.showLimits(tile.limits);
    this.#bar.replaceChildren(...(tile ? [colorBar(tile, this.#controls.style, this.context.unit)] : []));
  }
}
