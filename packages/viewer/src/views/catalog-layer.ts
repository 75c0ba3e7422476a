import type { Sources } from "../protocol.ts";
import { button, h, labelled } from "../widgets/dom.ts";
import { grouped } from "../widgets/numbers.ts";
import type { Ask } from "./context.ts";
import { type LayerHost, outline } from "./layer.ts";
import type { Pair } from "./viewport.ts";

/** The event, on the document, by which a dropped list reaches the image that is shown. */
export const CATALOG_EVENT = "asdf-ts-catalog";
/** The endings of the text tables that are taken for lists of sources. */
export const CATALOG_ENDINGS = [".csv", ".ecsv", ".tsv", ".tbl", ".ipac", ".cat", ".dat", ".txt"];

const COLOR = "#6cf";
/** In screen pixels. */
const [RADIUS, REACH] = [6, 10];
/** Past this many in sight, sources are dots, which are quicker to draw and hide less. */
const MAX_CIRCLES = 3000;

/** A catalogue's sources as circles on an image, and the row of the one that is chosen. */
export class CatalogLayer {
  readonly controls: HTMLElement;
  readonly panel: HTMLElement = h("section", {
    class: "source",
    "aria-label": "Source",
    tabindex: 0,
    hidden: true,
  });
  /** Says how many of the sources are on the image. */
  readonly count: HTMLElement = h("span", { role: "status" });
  /** Places the sources on the plane that is shown. */
  readonly refresh: () => void;
  readonly #host: LayerHost;
  readonly #select = h("select", {}, h("option", { value: "" }, "none"));
  readonly #showRow: () => void;
  #sources: Sources | undefined;
  /** A position among the sources, or -1. */
  #chosen = -1;
  /** The marks of all sources. They are drawn again only when the sources or the view change. */
  readonly #marks = h("canvas");
  #marksKey = "";

  constructor(host: LayerHost) {
    const { context } = host;
    this.#host = host;
    const clear = (): void => this.#show(undefined);
    this.refresh = context.task((ask) => this.#load(ask), { clear, whenSlow: clear });
    this.#showRow = context.task((ask) => this.#loadRow(ask), { clear: () => this.panel.replaceChildren() });
    this.#select.addEventListener("change", () => {
      this.dismiss();
      this.refresh();
    });
    let added: File | undefined;
    const read = context.task((ask) => this.#add(ask, added));
    const add = (file: File | undefined): void => {
      added = file;
      read();
    };
    const picker = h("input", { type: "file", accept: String(CATALOG_ENDINGS), hidden: true });
    picker.addEventListener("change", () => {
      add(picker.files?.[0]);
      picker.value = "";
    });
    const onDrop = (event: Event): void => {
      event.preventDefault();
      add((event as CustomEvent<File>).detail);
    };
    document.addEventListener(CATALOG_EVENT, onDrop, { signal: context.signal });
    const choose = button("CSV…", () => picker.click(), { "aria-label": "Add a CSV catalogue" });
    this.controls = h("div", { class: "controls" }, labelled("Catalogue", this.#select), choose, picker);
  }

  offer(names: string[]): void {
    for (const name of names) this.#addOption(name);
    const wanted = this.#host.context.address.given("catalog") ?? "";
    if (!names.includes(wanted)) return;
    this.#select.value = wanted;
    this.refresh();
  }

  /** Chooses the source at a point of the screen, or none if none is near. */
  chooseAt([x, y]: Pair): void {
    const { xs = [], ys = [] } = this.#sources ?? {};
    let [nearest, least] = [-1, Math.max(REACH, ...this.#host.viewport.scale)];
    for (let at = 0; at < xs.length; at++) {
      const [left, top] = this.#host.viewport.pixelToScreen(xs[at], ys[at]);
      const distance = Math.hypot(left - x, top - y);
      if (distance < least) [nearest, least] = [at, distance];
    }
    this.#choose(nearest);
  }

  /** Chooses the next source in the table, or with -1 the one before, and goes to it. */
  step(direction: number): void {
    if (!this.#sources?.rows.length) return;
    const { xs, ys } = this.#sources;
    const at = (Math.max(this.#chosen, direction > 0 ? -1 : 0) + direction + xs.length) % xs.length;
    this.#choose(at);
    this.#host.pointAt([Math.round(xs[at]), Math.round(ys[at])]);
  }

  dismiss(): void {
    this.#choose(-1);
  }

  draw(pen: CanvasRenderingContext2D): void {
    if (!this.#sources) return;
    const { viewport } = this.#host;
    const key = String([viewport.view, viewport.screen, devicePixelRatio]);
    if (key !== this.#marksKey) this.#drawMarks(this.#sources, pen.canvas);
    this.#marksKey = key;
    pen.drawImage(
      this.#marks,
      0,
      0,
      this.#marks.width / devicePixelRatio,
      this.#marks.height / devicePixelRatio,
    );
    if (this.#chosen < 0) return;
    const [x, y] = viewport.pixelToScreen(this.#sources.xs[this.#chosen], this.#sources.ys[this.#chosen]);
    outline(pen, addCircle(new Path2D(), x, y, RADIUS + 5), "#fff", 2);
  }

  #drawMarks({ xs, ys }: Sources, { width, height }: HTMLCanvasElement): void {
    const pen = Object.assign(this.#marks, { width, height }).getContext("2d") as CanvasRenderingContext2D;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const { viewport } = this.#host;
    const { x, y } = viewport.inSight();
    const [[left, bottom], [across, up]] = [viewport.pixelToScreen(0, 0), viewport.scale];
    const inSight: number[] = [];
    for (let at = 0; at < xs.length; at++)
      if (xs[at] >= x[0] - 1 && xs[at] <= x[1] && ys[at] >= y[0] - 1 && ys[at] <= y[1]) inSight.push(at);
    if (inSight.length > MAX_CIRCLES) {
      pen.fillStyle = COLOR;
      for (const at of inSight) pen.fillRect(left + xs[at] * across - 1, bottom - ys[at] * up - 1, 2, 2);
    } else {
      const path = new Path2D();
      for (const at of inSight) addCircle(path, left + xs[at] * across, bottom - ys[at] * up, RADIUS);
      outline(pen, path, COLOR);
    }
  }

  #addOption(name: string): void {
    if (![...this.#select.options].some(({ value }) => value === name))
      this.#select.append(h("option", { value: name }, name));
  }

  async #add(ask: Ask, file: File | undefined): Promise<void> {
    if (!file) return;
    const name = await ask("addCatalog", { file });
    this.#addOption(name);
    this.#select.value = name;
    this.dismiss();
    this.refresh();
  }

  async #load(ask: Ask): Promise<void> {
    const { context, index } = this.#host;
    const catalog = this.#select.value;
    context.address.keep({ catalog });
    if (catalog || this.#sources) this.#show(catalog ? await ask("sources", { index, catalog }) : undefined);
  }

  #show(sources: Sources | undefined): void {
    const row = this.#sources?.rows[this.#chosen] ?? -1;
    this.#sources = sources;
    this.#marksKey = "";
    this.count.textContent = sources
      ? `${grouped(sources.rows.length)} of ${grouped(sources.total)} sources on the image`
      : "";
    this.#choose(sources?.rows.indexOf(row) ?? -1);
  }

  #choose(at: number): void {
    this.#chosen = at;
    this.#host.draw();
    this.#showRow();
  }

  async #loadRow(ask: Ask): Promise<void> {
    const row = this.#sources?.rows[this.#chosen];
    if (row !== undefined) {
      const cells = await ask("source", { catalog: this.#select.value, row });
      const entries = cells.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value)));
      this.panel.replaceChildren(
        h("h3", { "aria-live": "polite" }, `Row ${grouped(row)}`),
        h("dl", {}, ...entries),
      );
    }
    this.panel.hidden = row === undefined;
  }
}

function addCircle(path: Path2D, x: number, y: number, radius: number): Path2D {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}
