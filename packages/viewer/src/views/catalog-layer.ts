import type { Sources } from "../protocol.ts";
import { button, h, labelled } from "../widgets/dom.ts";
import { grouped } from "../widgets/numbers.ts";
import { outline, type Stage } from "./layer.ts";
import type { Pair } from "./viewport.ts";

/** The event, on the document, by which a dropped CSV file reaches the image that is shown. */
export const CATALOG_EVENT = "asdf-ts-catalog";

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
  readonly #stage: Stage;
  readonly #select = h("select", {}, h("option", { value: "" }, "none"));
  readonly #refresh: () => void;
  readonly #showRow: () => void;
  #sources: Sources | undefined;
  /** A position among the sources, or -1. */
  #chosen = -1;
  #dropped: File | undefined;

  constructor(stage: Stage) {
    const { context } = stage;
    this.#stage = stage;
    this.#refresh = context.task(
      () => this.#load(),
      () => this.#show(undefined),
    );
    this.#showRow = context.task(
      () => this.#loadRow(),
      () => this.panel.replaceChildren(),
    );
    this.#select.addEventListener("change", this.#refresh);
    const add = (file: File | undefined): void => {
      this.#dropped = file;
      this.#refresh();
    };
    const picker = h("input", { type: "file", accept: ".csv,.ecsv,.tsv,.txt", hidden: true });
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
    const wanted = this.#stage.context.address.given("catalog") ?? "";
    if (!names.includes(wanted)) return;
    this.#select.value = wanted;
    this.#refresh();
  }

  /** Chooses the source at a point of the screen, or none if none is near. */
  chooseAt([x, y]: Pair): void {
    const { xs = [], ys = [] } = this.#sources ?? {};
    let [nearest, least] = [-1, Math.max(REACH, ...this.#stage.viewport.scale)];
    for (let at = 0; at < xs.length; at++) {
      const [left, top] = this.#stage.viewport.pixelToScreen(xs[at], ys[at]);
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
    this.#stage.pointAt([Math.round(xs[at]), Math.round(ys[at])]);
  }

  dismiss(): void {
    this.#choose(-1);
  }

  draw(pen: CanvasRenderingContext2D): void {
    if (!this.#sources) return;
    const { xs, ys } = this.#sources;
    const { viewport } = this.#stage;
    const { x, y } = viewport.inSight();
    const [[left, bottom], [across, up]] = [viewport.pixelToScreen(0, 0), viewport.scale];
    const circle = (path: Path2D, at: number, radius: number): Path2D => {
      path.moveTo(left + xs[at] * across + radius, bottom - ys[at] * up);
      path.arc(left + xs[at] * across, bottom - ys[at] * up, radius, 0, 2 * Math.PI);
      return path;
    };
    const inSight = Uint32Array.from(xs.keys()).filter(
      (at) => xs[at] >= x[0] - 1 && xs[at] <= x[1] && ys[at] >= y[0] - 1 && ys[at] <= y[1],
    );
    if (inSight.length > MAX_CIRCLES) {
      pen.fillStyle = COLOR;
      for (const at of inSight) pen.fillRect(left + xs[at] * across - 1, bottom - ys[at] * up - 1, 2, 2);
    } else {
      outline(
        pen,
        inSight.reduce((path, at) => circle(path, at, RADIUS), new Path2D()),
        COLOR,
      );
    }
    if (this.#chosen >= 0) outline(pen, circle(new Path2D(), this.#chosen, RADIUS + 5), "#fff", 2);
  }

  #addOption(name: string): void {
    if (![...this.#select.options].some(({ value }) => value === name))
      this.#select.append(h("option", { value: name }, name));
  }

  async #load(): Promise<void> {
    const { context, index } = this.#stage;
    const file = this.#dropped;
    this.#dropped = undefined;
    if (file) {
      this.#select.value = "";
      const name = await context.ask("addCatalog", { file });
      this.#addOption(name);
      this.#select.value = name;
    }
    const catalog = this.#select.value;
    context.address.keep({ catalog });
    this.#show(catalog ? await context.ask("sources", { index, catalog }) : undefined);
  }

  #show(sources: Sources | undefined): void {
    this.#sources = sources;
    this.count.textContent = sources
      ? `${grouped(sources.rows.length)} of ${grouped(sources.total)} sources on the image`
      : "";
    this.#choose(-1);
  }

  #choose(at: number): void {
    this.#chosen = at;
    this.#stage.draw();
    this.#showRow();
  }

  async #loadRow(): Promise<void> {
    const row = this.#sources?.rows[this.#chosen];
    if (row !== undefined) {
      const cells = await this.#stage.context.ask("source", { catalog: this.#select.value, row });
      const entries = cells.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value)));
      this.panel.replaceChildren(
        h("h3", { "aria-live": "polite" }, `Row ${grouped(row)}`),
        h("dl", {}, ...entries),
      );
    }
    this.panel.hidden = row === undefined;
  }
}
