/** Changes to the address are this far apart, since browsers refuse more than a few a second. */
const DELAY_MS = 250;

/** A view's settings by name. One that is empty is left out of the address. */
export type Settings = Record<string, string | number | undefined>;

/** The part of the page's address after `#`, which keeps the view of a file that has a URL. */
export class Address {
  #isKept: boolean;
  /** The settings that the page was opened with. They apply only to the first view. */
  #given: URLSearchParams;
  #settings: Settings = {};
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(isKept: boolean) {
    this.#isKept = isKept;
    this.#given = new URLSearchParams(isKept ? location.hash.slice(1) : "");
  }

  /** The keys that lead to the node that the address named. */
  get keys(): string[] | undefined {
    const pointer = this.#given.get("node") ?? undefined;
    return pointer
      ?.split("/")
      .slice(1)
      .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  }

  /** A setting that the address was opened with, while its view is still the one shown. */
  given(name: string): string | undefined {
    return this.#given.get(name) ?? undefined;
  }

  /** Such a setting as a list of numbers, which is empty unless all of it is numbers. */
  givenNumbers(name: string): number[] {
    const numbers = this.given(name)?.split(",").map(Number.parseFloat) ?? [];
    return numbers.every(Number.isFinite) ? numbers : [];
  }

  /** Drops the settings that the page was opened with. */
  forget(): void {
    this.#given = new URLSearchParams();
  }

  /** Starts the settings of a node's view. */
  show(keys: string[], tab: string): void {
    if (Object.keys(this.#settings).length > 0) this.forget();
    this.#settings = {};
    this.keep({
      node: keys.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join(""),
      tab,
    });
  }

  keep(settings: Settings): void {
    Object.assign(this.#settings, settings);
    if (this.#isKept) this.#timer ??= setTimeout(() => this.#write(), DELAY_MS);
  }

  /** Writes a pending change now. */
  flush(): void {
    if (this.#timer !== undefined) this.#write();
  }

  /** Stops writing to the address, which now belongs to another file. */
  close(): void {
    clearTimeout(this.#timer);
    this.#isKept = false;
  }

  #write(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    // The root is the empty node.
    const entries = Object.entries(this.#settings).flatMap(([name, value = ""]) =>
      value === "" && name !== "node" ? [] : [[name, String(value)]],
    );
    const text = String(new URLSearchParams(entries)).replace(/%2[CF]/g, decodeURIComponent);
    history.replaceState(null, "", `${location.pathname}${location.search}#${text}`);
  }
}
