import { MASKED_COLOR, NAN_COLOR } from "../image/index.ts";
import { FLAG_COLOR, type RequestOf, type Tile, type View } from "../protocol.ts";
import { button, h, onDrag, onKeys, onResize, onWheel, pointIn, toggle } from "../widgets/dom.ts";
import { clamp, grouped } from "../widgets/numbers.ts";
import { CatalogLayer } from "./catalog-layer.ts";
import { axisSliders, type ViewContext } from "./context.ts";
import { CutoutLayer } from "./cutout-layer.ts";
import { colorBar, ImageControls } from "./image-controls.ts";
import { outline, type Stage } from "./layer.ts";
import { SkyLayer } from "./sky-layer.ts";
import { type Pair, Viewport } from "./viewport.ts";

const HELP =
  "Image. Arrow keys move the cursor, and with Shift they pan. Plus and minus zoom, and 0 fits. " +
  "N and P step through a catalogue, and Enter shows the source at the cursor. B starts and ends a box to cut out.";
const ZOOM_STEP = 1.5;
/** In screen pixels: how far a key pans, how far a click may slip, and how large a pixel is that the user goes to. */
const [PAN_STEP, CLICK_SLIP, CLOSE_SCALE] = [60, 4, 4];
/** The key of the rough picture that comes first. */
const SKETCH = "sketch";

interface Picture {
  tile: Tile;
  bitmap: ImageBitmap;
  /** The request that it answers. */
  key: string;
}

/** One plane of an array: an overview of all of it, under a close-up of the part in sight if that shows more. */
export class ImageView implements Stage {
  readonly elements: HTMLElement[];
  readonly context: ViewContext;
  readonly viewport: Viewport;
  readonly index: number[];
  cursor: Pair | undefined;
  readonly #canvas = h("canvas");
  readonly #stage = h(
    "div",
    { class: "stage", role: "application", "aria-label": HELP, tabindex: 0 },
    this.#canvas,
  );
  readonly #bar = h("div", { class: "aside" });
  readonly #readout = h("output", { "aria-label": "Pixel value" });
  readonly #world = h("output", { "aria-label": "World coordinates" });
  readonly #flags = h("output", { "aria-label": "Pixel flags" });
  readonly #plane = h("output", { "aria-label": "Coordinates of the plane", class: "plane" });
  readonly #notes = h("span", { class: "notes" });
  readonly #controls: ImageControls;
  readonly #sky: SkyLayer;
  readonly #catalog: CatalogLayer;
  readonly #cutout: CutoutLayer;
  readonly #refresh: () => void;
  readonly #probe: () => void;
  #showsFlags: boolean;
  #overview: Picture | undefined;
  #closeUp: Picture | undefined;

  constructor({ axes, width, height }: View & { kind: "image" }, context: ViewContext) {
    this.context = context;
    this.viewport = new Viewport([width, height]);
    this.index = context.startingIndex(axes);
    const view = context.address.givenNumbers("view");
    if (view.length === 3) this.viewport.view = view as Viewport["view"];
    this.#showsFlags = context.address.given("flags") === "1";
    this.#refresh = context.task(
      () => this.#load(),
      () => this.#clear(),
    );
    this.#probe = context.task(
      () => this.#readPixel(),
      () => this.#showPixel("", { world: "", flags: "" }),
    );
    this.#controls = new ImageControls(context.address, this.#refresh);
    this.#sky = new SkyLayer(this);
    this.#catalog = new CatalogLayer(this);
    this.#cutout = new CutoutLayer(this);
    const describePlane = context.task(
      () => this.#readPlane(),
      () => this.#plane.replaceChildren(),
    );
    const changePlane = (): void => {
      for (const update of [this.#refresh, this.#sky.refresh, describePlane]) update();
    };
    this.elements = [
      h("div", { class: "toolbar" }, ...this.#controls.elements, this.#zoomButtons()),
      h(
        "div",
        { class: "toolbar" },
        this.#sky.controls,
        this.#catalog.controls,
        h("div", { class: "group" }, this.#cutout.button),
      ),
      this.#cutout.panel,
      h("div", { class: "picture" }, this.#stage, this.#catalog.panel, this.#bar, this.#sky.description),
      h("div", { class: "planes" }, axisSliders(axes, this.index, changePlane), this.#plane),
      h(
        "footer",
        { class: "readouts" },
        this.#readout,
        h("div", { class: "remarks" }, this.#catalog.count, this.#notes),
        this.#world,
        this.#flags,
      ),
    ];
    this.#listenToPointer();
    this.#listenToKeys();
    context.task(
      () => this.#loadSurroundings(),
      () => {},
    )();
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
    for (const picture of [this.#overview, this.#closeUp]) if (picture) this.#paint(pen, picture);
    for (const layer of [this.#sky, this.#catalog, this.#cutout]) layer.draw(pen);
    if (this.cursor) {
      const [x, y] = this.viewport.pixelToScreen(...this.cursor);
      const [width, height] = this.viewport.scale.map((side) => Math.max(side, 9));
      outline(pen, new Path2D(`M${x - width / 2},${y - height / 2}h${width}v${height}h${-width}Z`), "#fff");
    }
    this.#notes.replaceChildren(...notesOn(this.#closeUp ?? this.#overview, this.viewport));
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
    this.draw();
    this.#probe();
  }

  async #loadSurroundings(): Promise<void> {
    const { frames, flags, catalogs } = await this.context.ask("surroundings", {});
    this.#sky.offer(frames, this.#probe);
    this.#catalog.offer(catalogs);
    this.#world.parentElement?.classList.toggle("tall", frames.length > 0 || flags !== undefined);
    if (flags === undefined) return;
    const tint = toggle(`Tint ${flags}`, this.#showsFlags, (isOn) => {
      this.#showsFlags = isOn;
      this.#refresh();
    });
    this.#cutout.button.before(tint);
  }

  async #readPixel(): Promise<void> {
    if (!this.cursor) return this.#showPixel("", { world: "", flags: "" });
    const index = [...this.index, this.cursor[1], this.cursor[0]];
    const { context } = this;
    this.#showPixel(
      ...(await Promise.all([
        context.describeElement(index),
        context.ask("probe", { index, frame: this.#sky.frame }),
      ])),
    );
  }

  #showPixel(value: string, { world, flags }: { world: string; flags: string }): void {
    this.#readout.value = value;
    this.#world.value = world;
    this.#flags.value = flags;
  }

  async #readPlane(): Promise<void> {
    this.#plane.value = await this.context.ask("plane", { index: this.index });
  }

  async #load(): Promise<void> {
    const index = [...this.index];
    const style = { ...this.#controls.style, flags: this.#showsFlags };
    const { stretch, colorMap: colors, limits, flags } = style;
    this.context.address.keep({
      plane: String(index),
      stretch,
      colors,
      limits: String(limits),
      flags: flags ? 1 : "",
    });
    const sketch = !this.#overview && (await this.context.ask("sketch", { index, style }));
    if (sketch) this.#showOverview(await pictureOf(sketch, SKETCH));
    this.#showOverview(
      await this.#fetch({ layer: "overview", index, style, ...this.viewport.overview() }, this.#overview),
    );
    const part = this.viewport.closeUp();
    const sameColors = { ...style, limits: (this.#overview as Picture).tile.limits };
    this.#closeUp =
      part && (await this.#fetch({ layer: "closeUp", index, style: sameColors, ...part }, this.#closeUp));
    this.draw();
  }

  #showOverview(overview: Picture): void {
    if (overview === this.#overview) return;
    this.#closeUp = undefined;
    this.#overview = overview;
    this.#controls.showLimits(overview.tile.limits);
    this.#bar.replaceChildren(colorBar(overview.tile, this.#controls.style, this.context.unit));
    this.draw();
    this.#probe();
  }

  async #fetch(request: Omit<RequestOf<"tile">, "id">, known: Picture | undefined): Promise<Picture> {
    const key = JSON.stringify(request);
    return known?.key === key ? known : pictureOf(await this.context.ask("tile", request), key);
  }

  #clear(): void {
    this.#overview = this.#closeUp = undefined;
    this.#bar.replaceChildren();
    this.draw();
  }

  #paint(pen: CanvasRenderingContext2D, { tile: { x, y, width, height }, bitmap }: Picture): void {
    const [left, top] = this.viewport.toScreen([x[0], y[1]]);
    const [right, bottom] = this.viewport.toScreen([x[1], y[0]]);
    // The last sample of an axis may stand for fewer pixels than the others.
    const [columns, rows] = [(x[1] - x[0]) / x[2], (y[1] - y[0]) / y[2]];
    pen.imageSmoothingEnabled = right - left < width - 1 && bottom - top < height - 1;
    pen.drawImage(bitmap, 0, height - rows, columns, rows, left, top, right - left, bottom - top);
  }
}

async function pictureOf(tile: Tile, key: string): Promise<Picture> {
  return { key, tile, bitmap: await createImageBitmap(new ImageData(tile.rgba, tile.width)) };
}

function notesOn(picture: Picture | undefined, { scale, plane }: Viewport): HTMLElement[] {
  if (!picture) return [];
  if (picture.key === SKETCH) return [h("span", {}, "A first look; the rest is loading")];
  const { tile } = picture;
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
    tile.hasFlagged && key(FLAG_COLOR, "flagged"),
    sampled > 1 && h("span", {}, `1 pixel in ${grouped(sampled)} shown; zoom in for all`),
    h("span", {}, `Zoom ${Number(Math.min(...scale).toPrecision(3))}×`),
  ];
  return notes.filter((note) => note !== false);
}
