import { MASKED_COLOR, NAN_COLOR } from "../image/index.ts";
import { FLAG_COLOR, type ImageStyle, type RequestOf, type Tile } from "../protocol.ts";
import { h } from "../widgets/dom.ts";
import { grouped } from "../widgets/numbers.ts";
import type { Ask } from "./context.ts";
import type { LayerHost } from "./layer.ts";

/** With less than this share of a costly plane in sight, only that part is fetched. */
const CLOSE_SHARE = 0.25;

type TileRequest = Omit<RequestOf<"tile">, "id">;

interface Picture {
  tile: Tile;
  bitmap: ImageBitmap;
  /** The request that it answers. */
  request: TileRequest;
  isPreview?: boolean;
}

interface PictureOptions {
  /** Whether the plane is remote and large. */
  isCostly: boolean;
  style(): ImageStyle;
  /** Gets the tile that the limits were taken from, or undefined if there is no picture. */
  onLimits(tile: Tile | undefined): void;
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The pixels of an image: an overview of the whole plane, under a close-up of the part in sight if that shows more. */
export class Pictures {
  readonly #host: LayerHost;
  readonly #options: PictureOptions;
  readonly #loadOverview: () => void;
  readonly #loadCloseUp: () => void;
  #wanted: { overview?: TileRequest; closeUp?: TileRequest } = {};
  #overview: Picture | undefined;
  #closeUp: Picture | undefined;

  constructor(host: LayerHost, options: PictureOptions) {
    this.#host = host;
    this.#options = options;
    const dropOld = (): void => this.#dropOtherPlanes();
    const handlers = { clear: dropOld, whenSlow: dropOld };
    this.#loadOverview = host.context.task((ask) => this.#readOverview(ask), handlers);
    this.#loadCloseUp = host.context.task((ask) => this.#readCloseUp(ask), handlers);
  }

  /** Asks for the pictures that the plane, the style and the view now need, and cancels any others. */
  update(): void {
    const { viewport } = this.#host;
    const [index, style] = [[...this.#host.index], this.#options.style()];
    const held = this.#overview?.isPreview || !this.#isOfPlane(this.#overview) ? undefined : this.#overview;
    const isClose = this.#options.isCostly && !held && viewport.shareInSight < CLOSE_SHARE;
    const overview: TileRequest | undefined = isClose
      ? undefined
      : { layer: "overview", index, style, ...viewport.overview() };
    let closeUp: TileRequest | undefined;
    if (isClose) closeUp = { layer: "closeUp", index, style, ...viewport.samplesInSight() };
    else if (held && same(held.request, overview)) {
      const part = viewport.closeUp();
      closeUp = part && { layer: "closeUp", index, style: { ...style, limits: held.tile.limits }, ...part };
    }
    const before = this.#wanted;
    this.#wanted = { overview, closeUp };
    if (!same(overview, before.overview)) this.#loadOverview();
    if (!same(closeUp, before.closeUp)) this.#loadCloseUp();
  }

  draw(pen: CanvasRenderingContext2D): void {
    for (const picture of [this.#overview, this.#closeUp]) if (picture) this.#paint(pen, picture);
  }

  /** The legend of the special colours, and how much of the plane is shown. */
  notes(): HTMLElement[] {
    const picture = this.#closeUp ?? this.#overview;
    if (!picture) return [];
    if (picture.isPreview) return [h("span", {}, "A first look; the rest is loading")];
    const { tile } = picture;
    const { scale, plane } = this.#host.viewport;
    const legend = (color: readonly number[], meaning: string): HTMLElement => {
      const swatch = h("i");
      swatch.style.background = `rgb(${color})`;
      return h("span", {}, swatch, meaning);
    };
    const sampled = tile.x[2] * tile.y[2];
    const isFlat = tile.limits[0] === tile.limits[1] && tile.width * tile.height === plane[0] * plane[1];
    const hasOwnLimits = !this.#overview && typeof picture.request.style.limits === "number";
    const notes = [
      isFlat && !tile.hasNan && !tile.hasMasked && h("span", {}, "All values are equal"),
      tile.hasNan && legend(NAN_COLOR, "NaN"),
      tile.hasMasked && legend(MASKED_COLOR, "masked"),
      tile.hasFlagged && legend(FLAG_COLOR, "flagged"),
      hasOwnLimits && h("span", {}, "Limits are of this part"),
      sampled > 1 && h("span", {}, `1 pixel in ${grouped(sampled)} shown; zoom in for all`),
      h("span", {}, `Zoom ${Number(Math.min(...scale).toPrecision(3))}×`),
    ];
    return notes.filter((note) => note !== false);
  }

  async #readOverview(ask: Ask): Promise<void> {
    const request = this.#wanted.overview;
    if (!request) return;
    if (this.#options.isCostly && !this.#overview) {
      const tile = await ask("preview", { index: request.index, style: request.style });
      this.#showOverview({ ...(await pictureOf(tile, request)), isPreview: true });
      if (this.#wanted.overview !== request) return;
    }
    this.#showOverview(await pictureOf(await ask("tile", request), request));
    this.update();
  }

  #showOverview(picture: Picture): void {
    if (!this.#wanted.overview) return;
    this.#overview = picture;
    this.#closeUp = undefined;
    this.#options.onLimits(picture.tile);
    this.#host.draw();
  }

  async #readCloseUp(ask: Ask): Promise<void> {
    const request = this.#wanted.closeUp;
    const isAlone = !this.#wanted.overview;
    // While an overview loads, the last close-up stays.
    if (!request && !same(this.#overview?.request, this.#wanted.overview)) return;
    this.#closeUp = request && (await pictureOf(await ask("tile", request), request));
    if (isAlone && !this.#wanted.overview) {
      this.#overview = undefined;
      this.#options.onLimits(this.#closeUp?.tile);
    }
    this.#host.draw();
  }

  #isOfPlane(picture: Picture | undefined): boolean {
    return same(picture?.request.index, this.#host.index);
  }

  #dropOtherPlanes(): void {
    if (!this.#isOfPlane(this.#overview)) this.#overview = undefined;
    if (!this.#isOfPlane(this.#closeUp)) this.#closeUp = undefined;
    if (!this.#overview && !this.#closeUp) this.#options.onLimits(undefined);
    this.#host.draw();
  }

  #paint(pen: CanvasRenderingContext2D, { tile: { x, y, width, height }, bitmap }: Picture): void {
    const { viewport } = this.#host;
    const [left, top] = viewport.toScreen([x[0], y[1]]);
    const [right, bottom] = viewport.toScreen([x[1], y[0]]);
    // The last sample of an axis may stand for fewer pixels than the others.
    const [columns, rows] = [(x[1] - x[0]) / x[2], (y[1] - y[0]) / y[2]];
    pen.imageSmoothingEnabled = right - left < width - 1 && bottom - top < height - 1;
    pen.drawImage(bitmap, 0, height - rows, columns, rows, left, top, right - left, bottom - top);
  }
}

async function pictureOf(tile: Tile, request: TileRequest): Promise<Picture> {
  return { request, tile, bitmap: await createImageBitmap(new ImageData(tile.rgba, tile.width)) };
}
