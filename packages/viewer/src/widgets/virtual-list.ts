import { h, onKeys, onResize } from "./dom.ts";
import { clamp } from "./numbers.ts";

/** In pixels, as in the style sheet. */
const ROW_HEIGHT = 26;
/** Browsers cap an element's height. In a longer list, the rows move faster than the scroll position. */
const MAX_HEIGHT = 8_000_000;
const SPARE_ROWS = 4;

interface ListOptions<T> {
  role: "tree" | "listbox";
  label: string;
  render(item: T, position: number): HTMLElement;
  onSelect(item: T): void;
  onClick?(item: T, event: MouseEvent): void;
}

/** A list of any length that has elements only for the rows in sight, and for the selected one. */
export class VirtualList<T> {
  readonly element: HTMLElement;
  items: T[] = [];
  /** The position of the selected item, or -1. */
  position = -1;
  readonly #content = h("div", { role: "presentation", class: "rows" });
  readonly #options: ListOptions<T>;
  #rows = new Map<number, HTMLElement>();

  constructor(options: ListOptions<T>) {
    const { role, label } = options;
    this.#options = options;
    this.element = h("div", { role, "aria-label": label, tabindex: 0, class: "list" }, this.#content);
    this.element.addEventListener("scroll", () => this.#layOut());
    onResize(this.element, () => this.#layOut());
    const page = (): number => Math.max(1, Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1);
    onKeys(this.element, {
      ArrowDown: () => this.select(this.position + 1),
      ArrowUp: () => this.select(this.position - 1),
      PageDown: () => this.select(this.position + page()),
      PageUp: () => this.select(this.position - page()),
      Home: () => this.select(0),
      End: () => this.select(this.items.length - 1),
    });
  }

  get selected(): T | undefined {
    return this.items[this.position];
  }

  /** Shows other items, or redraws the same ones. The selected item stays selected if it is among them. */
  show(items: T[] = this.items): void {
    this.position = items.indexOf(this.selected as T);
    this.items = items;
    this.#content.style.height = `${Math.min(MAX_HEIGHT, items.length * ROW_HEIGHT)}px`;
    this.#content.replaceChildren();
    this.#rows.clear();
    this.#layOut();
  }

  /** Selects an item, and scrolls so that it is in sight. */
  select(wanted: number): void {
    if (this.items.length === 0) return;
    const position = clamp(wanted, 0, this.items.length - 1);
    const changed = position !== this.position;
    this.position = position;
    const [top, speed] = [position * ROW_HEIGHT, this.#speed()];
    const { scrollTop, clientHeight } = this.element;
    this.element.scrollTop = clamp(scrollTop * speed, top + ROW_HEIGHT - clientHeight, top) / speed;
    this.#layOut();
    if (changed) this.#options.onSelect(this.items[position]);
  }

  #speed(): number {
    const [height, { clientHeight }] = [this.items.length * ROW_HEIGHT, this.element];
    return height > MAX_HEIGHT ? (height - clientHeight) / (MAX_HEIGHT - clientHeight) : 1;
  }

  #layOut(): void {
    const { scrollTop, clientHeight } = this.element;
    const top = scrollTop * this.#speed();
    const first = Math.max(0, Math.floor(top / ROW_HEIGHT) - SPARE_ROWS);
    const stop = Math.min(this.items.length, Math.ceil((top + clientHeight) / ROW_HEIGHT) + SPARE_ROWS);
    const wanted = new Set(Array.from({ length: stop - first }, (_, index) => first + index));
    if (this.position >= 0) wanted.add(this.position);
    for (const [position, row] of this.#rows) if (!wanted.has(position)) row.remove();
    const positions = [...wanted].sort((a, b) => a - b);
    this.#rows = new Map(positions.map((at) => [at, this.#rows.get(at) ?? this.#makeRow(at)]));
    let previous: HTMLElement | undefined;
    for (const [position, row] of this.#rows) {
      row.style.top = `${scrollTop + position * ROW_HEIGHT - top}px`;
      row.setAttribute("aria-selected", String(position === this.position));
      // A row that stays is not moved, which would break a double click on it.
      if (!row.parentNode)
        this.#content.insertBefore(row, previous ? previous.nextSibling : this.#content.firstChild);
      previous = row;
    }
    this.element.setAttribute("aria-activedescendant", this.#rows.get(this.position)?.id ?? "");
  }

  #makeRow(position: number): HTMLElement {
    const item = this.items[position];
    const row = this.#options.render(item, position);
    row.id = `${this.#options.role}-${position}`;
    row.addEventListener("click", (event) => {
      this.select(position);
      this.#options.onClick?.(item, event);
    });
    return row;
  }
}
