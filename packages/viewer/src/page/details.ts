import type { Details, IdPath, Problem, View } from "../protocol.ts";
import { ColumnPlot } from "../views/column-plot.ts";
import { ViewContext } from "../views/context.ts";
import { ImageView } from "../views/image.ts";
import { PlotView } from "../views/plot.ts";
import { tableView } from "../views/table.ts";
import type { Address } from "../widgets/address.ts";
import type { Client } from "../widgets/client.ts";
import { Latest } from "../widgets/client.ts";
import { button, h, onKeys } from "../widgets/dom.ts";

const MAX_NOTICES = 3;

/** The selected node: its facts and problems, and a tab for each way to show it. */
export class DetailsPane {
  readonly element: HTMLElement = h("section", { class: "details", "aria-label": "Selected node" });
  /** Shown once, above the next node. */
  notice = "";
  readonly #client: Client;
  readonly #address: Address;
  readonly #reveal: (idPath: IdPath) => void;
  /** Aborts what is being read for a node or a tab that is no longer shown. */
  readonly #latest = new Latest();
  /** For each set of tabs, the one that was last open, so that the user can step through the headers of HDUs. */
  readonly #lastTabs = new Map<string, number>();

  constructor(client: Client, address: Address, reveal: (idPath: IdPath) => void) {
    this.#client = client;
    this.#address = address;
    this.#reveal = reveal;
  }

  async show(id: number, problems: Problem[]): Promise<void> {
    const signal = this.#latest.next();
    try {
      const details = await this.#client.ask("details", { id }, signal);
      const notices = problems
        .slice(0, MAX_NOTICES)
        .map(({ severity, place, message }) =>
          h("p", { class: "notice", "data-severity": severity }, `${place}: ${message}`),
        );
      if (this.notice)
        notices.unshift(h("p", { role: "alert", class: "notice", "data-severity": "warning" }, this.notice));
      this.notice = "";
      const facts = details.facts.map(([label, value]) =>
        h("div", {}, h("dt", {}, label), h("dd", {}, value)),
      );
      const heading = h("header", {}, h("h2", {}, details.path), h("dl", {}, ...facts), ...notices);
      this.element.replaceChildren(heading, ...this.#tabs(details));
    } catch (error) {
      if (signal.aborted) return;
      this.element.replaceChildren(h("p", { role: "alert", class: "notice" }, (error as Error).message));
    }
  }

  #tabs(details: Details): HTMLElement[] {
    const { views } = details;
    const panel = h("div", { role: "tabpanel", id: "panel", class: "panel" });
    const titles = String(views.map(({ title }) => title));
    const shared =
      this.#lastTabs.size === 0 ? views.findIndex(({ title }) => title === this.#address.given("tab")) : 0;
    let current = this.#lastTabs.get(titles) ?? Math.max(0, shared);
    const open = (wanted: number): HTMLElement => {
      current = (wanted + views.length) % views.length;
      this.#lastTabs.set(titles, current);
      for (const [index, tab] of tabs.entries()) {
        tab.setAttribute("aria-selected", String(index === current));
        tab.tabIndex = index === current ? 0 : -1;
      }
      panel.setAttribute("aria-labelledby", tabs[current].id);
      this.#address.show(details.keys, current > 0 ? views[current].title : "");
      const context = new ViewContext(this.#client, this.#address, details, this.#latest.next());
      context.element.append(...this.#contentOf(views[current], context));
      panel.replaceChildren(context.element);
      return tabs[current];
    };
    const tabs = views.map(({ title }, index) =>
      button(title, () => open(index), { role: "tab", id: `tab-${index}`, "aria-controls": "panel" }),
    );
    const list = h("div", { role: "tablist", "aria-label": "Views" }, ...tabs);
    onKeys(list, {
      ArrowRight: () => open(current + 1).focus(),
      ArrowLeft: () => open(current - 1).focus(),
      Home: () => open(0).focus(),
      End: () => open(-1).focus(),
    });
    open(current);
    return [list, panel];
  }

  #contentOf(view: View, context: ViewContext): HTMLElement[] {
    switch (view.kind) {
      case "image":
        return new ImageView(view, context).elements;
      case "plot":
        return new PlotView(view, context).elements;
      case "columns":
        return new ColumnPlot(view, context).elements;
      case "table":
        return tableView(view, context, this.#reveal);
      case "text":
        return [h("pre", { class: "text", tabindex: 0 }, view.text)];
    }
  }
}
