import type { IdPath, SearchHits } from "../protocol.ts";
import type { Client } from "../widgets/client.ts";
import { coalesced } from "../widgets/client.ts";
import { h, onKeys } from "../widgets/dom.ts";
import { grouped, plural } from "../widgets/numbers.ts";
import { VirtualList } from "../widgets/virtual-list.ts";
import { rowContent } from "./tree.ts";

type Hit = SearchHits["hits"][number];

interface SearchOptions {
  /** The element that the list of matches covers. */
  covers: HTMLElement;
  /** Gets each match that the user looks at. */
  onSelect(idPath: IdPath): void;
}

/** The search box and its matches. */
export class Search {
  readonly input: HTMLInputElement = h("input", {
    type: "search",
    placeholder: "Search keys, paths, values and tags",
    "aria-label": "Search the tree",
    "aria-keyshortcuts": "/",
    spellcheck: false,
  });
  readonly status: HTMLElement = h("p", { role: "status", class: "count" });
  readonly #list: VirtualList<Hit>;
  readonly #covers: HTMLElement;

  constructor(client: Client, { covers, onSelect }: SearchOptions) {
    this.#covers = covers;
    this.#list = new VirtualList<Hit>({
      role: "listbox",
      label: "Matches",
      render: ({ row }, position) => {
        const place = { "aria-posinset": position + 1, "aria-setsize": this.#list.items.length };
        return h("div", { role: "option", class: "row hit", ...place }, ...rowContent(row));
      },
      onSelect: ({ idPath }) => onSelect(idPath),
      onClick: (_, { detail }) => detail === 2 && this.close(),
    });
    this.matches.hidden = true;
    this.input.addEventListener(
      "input",
      coalesced(() => this.#run(client)),
    );
    const [enter, close] = [(): void => this.#enter(), (): void => this.close()];
    onKeys(this.input, { ArrowDown: enter, Enter: enter, Escape: close });
    onKeys(this.matches, { Enter: close, Escape: close });
  }

  get matches(): HTMLElement {
    return this.#list.element;
  }

  /** Ends the search, and goes back to the tree. */
  close(): void {
    this.input.value = "";
    this.#show(undefined);
    this.#covers.focus();
  }

  #enter(): void {
    (this.matches.hidden ? this.#covers : this.matches).focus();
    if (this.#list.position < 0) this.#list.select(0);
  }

  async #run(client: Client): Promise<void> {
    const text = this.input.value.trim();
    try {
      const found = text ? await client.ask("search", { text }) : undefined;
      if (text === this.input.value.trim()) this.#show(found);
    } catch (error) {
      this.status.textContent = (error as Error).message;
    }
  }

  #show(found: SearchHits | undefined): void {
    const { total = 0, hits = [] } = found ?? {};
    const rest = total > hits.length ? `; the first ${grouped(hits.length)} are listed` : "";
    this.status.textContent = found ? plural(total, "match", "matches") + rest : "";
    this.matches.hidden = !found;
    // The tree keeps its size, so that it can scroll to each match that is selected.
    this.#covers.classList.toggle("covered", Boolean(found));
    this.matches.scrollTop = 0;
    this.#list.show(hits);
  }
}
