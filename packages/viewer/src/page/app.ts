import type { Input, OpenedFile, Problem } from "../protocol.ts";
import { CATALOG_ENDINGS, CATALOG_EVENT } from "../views/catalog-layer.ts";
import { Address } from "../widgets/address.ts";
import { Client, Latest } from "../widgets/client.ts";
import { button, choice, h } from "../widgets/dom.ts";
import { sizeText } from "../widgets/numbers.ts";
import { askForUrl, welcome } from "./welcome.ts";
import { showWorkspace } from "./workspace.ts";

const TITLE = "asdf-ts viewer";

/** A file that a worker has opened, and the problems that it has sent so far. */
interface Loaded {
  client: Client;
  file: OpenedFile;
  problems: Problem[];
}

/** The whole page: the bar at the top, and below it the open file or the invitation to open one. */
export class App {
  readonly elements: HTMLElement[];
  readonly #main = h("main");
  readonly #file = h("div", { class: "file" });
  readonly #summary = h("p", { class: "summary" });
  readonly #message = h("div");
  readonly #switcher = h("div");
  readonly #picker = h("input", { type: "file", multiple: true, hidden: true });
  /** Aborts the opening of a file when the user turns to another. */
  readonly #opening = new Latest();
  #shown: (Loaded & { address: Address }) | undefined;

  constructor() {
    this.#picker.addEventListener("change", () => {
      this.openFiles([...(this.#picker.files ?? [])]);
      this.#picker.value = "";
    });
    const bar = h(
      "header",
      { class: "bar" },
      h("h1", {}, "asdf-ts"),
      this.#file,
      this.#switcher,
      button("Open files…", () => this.#picker.click()),
      button("Open URL…", () => this.#askForUrl()),
      button("◐", toggleTheme, { "aria-label": "Switch between light and dark" }),
      this.#summary,
      this.#message,
    );
    this.elements = [bar, this.#main, this.#picker];
  }

  /** Shows what the page's address names: at the start, and after Back, Forward or a pasted address. */
  followAddress(): void {
    const url = new URLSearchParams(location.search).get("url");
    this.#switcher.replaceChildren();
    if (url) this.#open((client, signal) => load(client, inputOf(url), signal), true);
    else this.#showWelcome();
  }

  /** Opens the one of these files that names the others, and offers the rest. A lone list goes onto the image. */
  openFiles(files: File[]): void {
    if (files.length === 0 || (files.length === 1 && this.#takesAsCatalog(files[0]))) return;
    const siblings = files.toSorted((a, b) => a.name.localeCompare(b.name));
    const open = (chosen?: File): void =>
      void this.#open(async (client, signal) => {
        const file = chosen ?? siblings[await client.ask("mainFile", { files: siblings }, signal)];
        const switcher = choice(
          siblings.map((one): [File, string] => [one, one.name]),
          file,
          open,
        );
        switcher.setAttribute("aria-label", "File to show");
        if (!chosen && files.length > 1) this.#switcher.append(switcher);
        return load(client, { file, siblings }, signal);
      }, false);
    this.#navigate(location.pathname);
    open();
  }

  /** Shows a message that leaves the open file as it is. */
  tell(message: string): void {
    const dismiss = button("Dismiss", () => this.#message.replaceChildren());
    this.#message.replaceChildren(
      h("div", { class: "notice failure" }, h("p", { role: "alert" }, message), dismiss),
    );
  }

  #takesAsCatalog(file: File): boolean {
    if (!CATALOG_ENDINGS.some((ending) => file.name.toLowerCase().endsWith(ending))) return false;
    const event = new CustomEvent(CATALOG_EVENT, { detail: file, cancelable: true });
    if (!document.dispatchEvent(event)) return true;
    if (!this.#shown?.file.hasImage) return false;
    this.tell(`${file.name} is a catalogue: show an image, and drop it again`);
    return true;
  }

  #askForUrl(): void {
    const field = this.#main.querySelector<HTMLElement>(".welcome input");
    if (field) return void field.focus();
    askForUrl(async (url, signal) => {
      const client = new Client();
      try {
        const loaded = await load(client, inputOf(url), signal);
        this.#navigate(addressOf(url));
        this.#open(async () => loaded, true, client);
      } catch (error) {
        client.close();
        throw error;
      }
    });
  }

  /** Adds an entry to the browser's history, so that Back returns to the view that is being left. */
  #navigate(address: string): void {
    this.#shown?.address.flush();
    this.#switcher.replaceChildren();
    if (new URL(address, location.href).href !== location.href) history.pushState(null, "", address);
  }

  async #open(
    start: (client: Client, signal: AbortSignal) => Promise<Loaded>,
    hasUrl: boolean,
    client = new Client(),
  ): Promise<void> {
    const signal = this.#reset(h("p", { role: "status", class: "opening" }, "Opening…"));
    signal.addEventListener("abort", () => client.close());
    try {
      const loaded = await start(client, signal);
      const address = new Address(hasUrl);
      this.#shown = { ...loaded, address };
      this.#describe(loaded.file);
      await showWorkspace(this.#main, client, loaded.file, loaded.problems, address);
    } catch (error) {
      if (!signal.aborted) this.#showWelcome((error as Error).message);
    }
  }

  #showWelcome(failure?: string): void {
    const openUrl = (url: string): void => {
      this.#navigate(addressOf(url));
      this.followAddress();
    };
    this.#reset(welcome({ pickFiles: () => this.#picker.click(), openUrl, failure }));
  }

  /** Closes any file. The signal aborts at the next reset. */
  #reset(content: HTMLElement): AbortSignal {
    this.#shown?.address.close();
    this.#shown = undefined;
    document.title = TITLE;
    for (const element of [this.#file, this.#summary, this.#message]) element.replaceChildren();
    this.#main.replaceChildren(content);
    return this.#opening.next();
  }

  #describe({ name, format, size, summary }: OpenedFile): void {
    document.title = `${name} – ${TITLE}`;
    this.#file.append(
      h("strong", {}, name),
      h("span", { class: "badge" }, format),
      h("span", {}, sizeText(size)),
    );
    this.#summary.textContent = summary;
  }
}

function addressOf(url: string): string {
  return `?${new URLSearchParams({ url })}`;
}

/** The URL may be relative to the page. */
function inputOf(url: string): Input {
  if (!URL.canParse(url, location.href)) throw new Error(`${url} is not a URL.`);
  return { url: new URL(url, location.href).href };
}

async function load(client: Client, input: Input, signal: AbortSignal): Promise<Loaded> {
  const problems: Problem[] = [];
  client.onProblems = (found): void => void problems.push(...found);
  const list = document.querySelector<HTMLMetaElement>("meta[name=plugins]")?.content;
  const file = await client.ask(
    "open",
    { ...input, plugins: list && new URL(list, location.href).href },
    signal,
  );
  return { client, file, problems };
}

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const current = dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  dataset.theme = current === "dark" ? "light" : "dark";
}
