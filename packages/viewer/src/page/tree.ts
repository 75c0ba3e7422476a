import type { IdPath, Problem, Row } from "../protocol.ts";
import type { Client } from "../widgets/client.ts";
import { type Child, h, onKeys } from "../widgets/dom.ts";
import { grouped } from "../widgets/numbers.ts";
import { VirtualList } from "../widgets/virtual-list.ts";

/** How many siblings are fetched together. */
const BATCH = 500;

interface Item {
  id: number;
  /** Undefined until the worker has sent it. */
  row?: Row;
  parent: Item | undefined;
  level: number;
  /** Its position among its siblings, from 0. */
  rank: number;
  isOpen: boolean;
  children?: Item[];
  /** The requests for its children's rows, by the rank of the first in each. */
  batches?: Map<number, Promise<void>>;
}

/** The file's tree. Rows are fetched when they come into sight. */
export class Tree {
  readonly #client: Client;
  readonly #root: Item;
  readonly #list: VirtualList<Item>;
  /** The nodes that have an error, or hold one that has. */
  readonly #flagged = new Map<number, "here" | "below">();

  constructor(client: Client, root: Row, onSelect: (id: number) => void) {
    this.#client = client;
    this.#root = { id: root.id, row: root, parent: undefined, level: 1, rank: 0, isOpen: false };
    this.#list = new VirtualList<Item>({
      role: "tree",
      label: "Tree",
      render: (item) => this.#render(item),
      onSelect: ({ id }) => onSelect(id),
      onClick: (item, { target, detail }) => {
        if (detail === 2 || (target as Element).matches(".twisty")) this.#setOpen(item, !item.isOpen);
      },
    });
    this.#list.show([this.#root]);
    const withSelected = (action: (item: Item) => void) => (): void =>
      this.#list.selected && action(this.#list.selected);
    const toggle = withSelected((item) => this.#setOpen(item, !item.isOpen));
    onKeys(this.element, {
      ArrowRight: withSelected((item) =>
        item.isOpen ? this.#list.select(this.#list.position + 1) : this.#setOpen(item, true),
      ),
      ArrowLeft: withSelected((item) =>
        item.isOpen ? this.#setOpen(item, false) : this.#select(item.parent ?? item),
      ),
      Enter: toggle,
      " ": toggle,
    });
  }

  get element(): HTMLElement {
    return this.#list.element;
  }

  /** Opens the nodes above one, and selects it. */
  async reveal([, ...ids]: IdPath): Promise<void> {
    let item = this.#root;
    await this.#setOpen(item, true);
    for (const id of ids) {
      await this.#setOpen(item, true);
      item = item.children?.[id - item.children[0].id] ?? item;
    }
    this.#select(item);
  }

  flag(problems: Problem[]): void {
    for (const { severity, idPath = [] } of problems) {
      for (const id of severity === "error" ? idPath : [])
        this.#flagged.set(id, id === idPath.at(-1) ? "here" : (this.#flagged.get(id) ?? "below"));
    }
    this.#list.show();
  }

  #select(item: Item): void {
    this.#list.select(this.#list.items.indexOf(item));
  }

  async #setOpen(item: Item, isOpen: boolean): Promise<void> {
    if (!item.row) await this.#fetchRow(item);
    if (!item.row?.childCount || item.isOpen === isOpen) return;
    if (!item.children) {
      const rows = await this.#client.ask("children", { id: item.id, span: [0, BATCH] });
      item.children ??= Array.from({ length: item.row.childCount }, (_, rank) => ({
        id: rows[0].id + rank,
        row: rows[rank],
        parent: item,
        level: item.level + 1,
        rank,
        isOpen: false,
      }));
    }
    item.isOpen = isOpen;
    this.#list.show(visibleBelow(this.#root, []));
  }

  #fetchRow({ parent = this.#root, rank }: Item): Promise<void> {
    const start = rank - (rank % BATCH);
    const fetchBatch = async (): Promise<void> => {
      const rows = await this.#client.ask("children", { id: parent.id, span: [start, start + BATCH] });
      parent.children?.slice(start, start + BATCH).forEach((item, index) => {
        item.row = rows[index];
      });
      this.#list.show();
    };
    parent.batches ??= new Map();
    const batch = parent.batches.get(start) ?? fetchBatch();
    parent.batches.set(start, batch);
    return batch;
  }

  #render(item: Item): HTMLElement {
    const { id, row, parent, level, rank, isOpen } = item;
    if (!row) this.#fetchRow(item);
    const flag = this.#flagged.get(id);
    const label = flag === "here" ? "has a problem" : "holds a problem";
    const element = h(
      "div",
      {
        role: "treeitem",
        class: "row",
        "aria-level": level,
        "aria-posinset": rank + 1,
        "aria-setsize": parent?.children?.length ?? 1,
        "aria-expanded": row?.childCount ? isOpen : undefined,
      },
      h("span", { class: "twisty", "aria-hidden": true }),
      flag && h("span", { class: `flag ${flag}`, role: "img", "aria-label": label, title: label }),
      ...(row ? rowContent(row) : ["…"]),
    );
    element.style.setProperty("--level", String(level - 1));
    return element;
  }
}

function visibleBelow(item: Item, items: Item[]): Item[] {
  items.push(item);
  if (item.isOpen) for (const child of item.children ?? []) visibleBelow(child, items);
  return items;
}

/** A node on one line: its key, its value or size, and its tag. */
export function rowContent({ key, type, tag, summary, childCount }: Row): Child[] {
  const size = type === "map" ? `{${grouped(childCount)}}` : `[${grouped(childCount)}]`;
  const isCollection = ["map", "list", "set"].includes(type);
  return [
    h("span", { class: "key", title: key }, h("bdi", {}, key)),
    h("span", { class: "value", "data-type": type }, isCollection ? size : summary),
    tag && h("span", { class: "tag", title: tag }, h("span", {}, tag)),
  ];
}
