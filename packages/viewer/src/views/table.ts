import type { IdPath, Span, TablePage, View } from "../protocol.ts";
import { button, type Child, h } from "../widgets/dom.ts";
import { clamp, grouped, plural } from "../widgets/numbers.ts";
import { type Ask, axisSliders, type ViewContext } from "./context.ts";

const PAGE = { rows: 100, columns: 40 };
/** A cell with more characters wraps, so that it does not push the later columns out of sight. */
const LONG_CELL = 52;

interface Pager {
  element: HTMLElement;
  span(): Span;
  /** From 1. */
  page(): number;
}

/** A table, of which only one page of rows and columns is read at a time. */
export function tableView(
  { title, axes, rowCount, columnCount }: View & { kind: "table" },
  context: ViewContext,
  reveal: (idPath: IdPath) => void,
): HTMLElement[] {
  const scroller = h("div", { class: "grid", tabindex: 0, role: "region", "aria-label": title });
  if (axes.includes(0)) return [h("pre", { class: "text" }, "The array has no elements.")];
  const index = context.startingIndex(axes);
  let chosenCell = { column: 0, row: 0 };
  const revealCell = context.task(async (ask) => reveal(await ask("cell", chosenCell)));
  const load = async (ask: Ask): Promise<void> => {
    const request = { title, index, rows: rows.span(), columns: columns.span() };
    const later = ({ page }: Pager): number | undefined => (page() > 1 ? page() : undefined);
    context.address.keep({ plane: String(index), page: later(rows), columnPage: later(columns) });
    const page = await ask("page", request);
    const actionAt = (row: number, column: number): (() => void) | undefined => {
      const link = column === 0 && page.links?.[row];
      if (link) return () => reveal(link);
      if (!page.columns[column].isRagged) return undefined;
      return () => {
        chosenCell = { column: request.columns[0] + column, row: request.rows[0] + row };
        revealCell();
      };
    };
    scroller.replaceChildren(renderPage(page, request.rows[0], actionAt));
    scroller.scrollTop = 0;
  };
  const clear = (): void => scroller.replaceChildren();
  const refresh = context.task(load, { clear, whenSlow: clear });
  const rows = pager("rows", rowCount, context.address.givenNumbers("page")[0], refresh);
  const columns = pager("columns", columnCount, context.address.givenNumbers("columnPage")[0], refresh);
  refresh();
  const footer = h("footer", {}, rows.element, columnCount > PAGE.columns && columns.element);
  return [scroller, axisSliders(axes, index, refresh), footer];
}

function renderPage(
  { columns, rows }: TablePage,
  first: number,
  actionAt: (row: number, column: number) => (() => void) | undefined,
): HTMLElement {
  const align = (column: number): string | undefined => (columns[column].numeric ? "number" : undefined);
  const headings = columns.map(({ name, note }, column) =>
    h("th", { scope: "col", class: align(column) }, name, note && h("small", {}, note)),
  );
  const body = rows.map((cells, row) => {
    const elements = cells.map((text, column) =>
      h("td", { class: align(column) }, cellContent(text, actionAt(row, column))),
    );
    return h("tr", {}, h("th", { scope: "row" }, String(first + row)), ...elements);
  });
  const corner = h("th", { scope: "col", "aria-label": "Row" }, "#");
  return h("table", {}, h("thead", {}, h("tr", {}, corner, ...headings)), h("tbody", {}, ...body));
}

function cellContent(text: string | null, open: (() => void) | undefined): Child {
  if (text === null) return h("i", { class: "masked" }, "masked");
  if (open) return button(text || '""', open, { class: "link" });
  return text.length > LONG_CELL ? h("div", { class: "long" }, text) : text;
}

function pager(
  what: keyof typeof PAGE,
  count: number,
  first: number | undefined,
  onChange: () => void,
): Pager {
  const pages = Math.ceil(count / PAGE[what]);
  let page = clamp(Math.round(first ?? 1), 1, pages);
  const span = (): Span => [(page - 1) * PAGE[what], Math.min(count, page * PAGE[what])];
  const status = h("span", { role: "status" });
  const field = h("input", { type: "number", min: 1, max: pages, "aria-label": `Page of ${what}` });
  const step = (sign: string, name: string, target: () => number): HTMLElement =>
    button(sign, () => turn(target()), { "aria-label": `${name} ${what}` });
  const back = [step("«", "First", () => 1), step("‹", "Previous", () => page - 1)];
  const forward = [step("›", "Next", () => page + 1), step("»", "Last", () => pages)];
  const show = (): void => {
    const [start, stop] = span();
    field.valueAsNumber = page;
    const part = pages > 1 ? `${grouped(start)}–${grouped(stop - 1)} of ` : "";
    status.textContent = part + plural(count, what.slice(0, -1));
    // They are not disabled outright, which would drop the keyboard's focus.
    for (const control of back) control.setAttribute("aria-disabled", String(page === 1));
    for (const control of forward) control.setAttribute("aria-disabled", String(page === pages));
  };
  const turn = (wanted: number): void => {
    page = clamp(Math.round(wanted), 1, pages);
    show();
    onChange();
  };
  field.addEventListener("change", () => turn(field.valueAsNumber || page));
  show();
  const controls = pages > 1 && h("div", { class: "group" }, ...back, field, ...forward);
  return { element: h("div", { class: "pager" }, controls, status), span, page: () => page };
}
