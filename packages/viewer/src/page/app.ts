import type { Input, OpenedFile, Problem } from "../protocol.ts";
import { CATALOG_EVENT } from "../views/catalog-layer.ts";
import { Address } from "../widgets/address.ts";
import { Client } from "../widgets/client.ts";
import { button, choice, h } from "../widgets/dom.ts";
import { sizeText } from "../widgets/numbers.ts";
import { showWorkspace } from "./workspace.ts";

const TITLE = "asdf-ts viewer";

/** The whole page: the bar at the top, and below it the open file or the invitation to open one. */
export class App {
  readonly elements: HTMLElement[];
  readonly #main = h("main");
  readonly #file = h("div", { class: "file" });
  readonly #switcher = h("div");
  readonly #picker = h("input", { type: "file", multiple: true, hidden: true });
  #client: Client | undefined;
  #address: Address | undefined;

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
      button("Open URL…", () => this.showWelcome().querySelector("input")?.focus()),
      button("◐", toggleTheme, { "aria-label": "Switch between light and dark" }),
    );
    this.elements = [bar, this.#main, this.#picker];
  }

  /** Closes any file, and asks for another. */
  showWelcome(failure?: string): HTMLElement {
    const pickFiles = (): void => this.#picker.click();
    return this.#reset(welcome({ pickFiles, openUrl: (url) => this.openUrl(url), failure }));
  }

  /** Opens a URL, which may be relative to the page. */
  openUrl(url: string): void {
    this.#switcher.replaceChildren();
    if (!URL.canParse(url, location.href)) return void this.showWelcome(`${url} is not a URL.`);
    if (new URLSearchParams(location.search).get("url") !== url)
      history.replaceState(null, "", `?${new URLSearchParams({ url })}`);
    this.#open({ url: new URL(url, location.href).href });
  }

  /** Opens one of these files, and offers the others. */
  openFiles(files: File[]): void {
    if (files.length === 0) return;
    if (files.length === 1 && /\.(?:e?csv|tsv)$/i.test(files[0].name) && this.#client) {
      this.#overlay(files[0]);
      return;
    }
    // The files of external blocks are named after their main file, with a number added.
    const siblings = files.toSorted((a, b) => a.name.length - b.name.length || a.name.localeCompare(b.name));
    const open = (file: File): void => void this.#open({ file, siblings });
    const switcher = choice(
      siblings.map((file): [File, string] => [file, file.name]),
      siblings[0],
      open,
    );
    switcher.setAttribute("aria-label", "File to show");
    this.#switcher.replaceChildren(...(files.length > 1 ? [switcher] : []));
    history.replaceState(null, "", location.pathname);
    open(siblings[0]);
  }

  /** Hands a catalogue to the image that is shown, and leaves the open file as it is. */
  #overlay(file: File): void {
    const isTaken = !document.dispatchEvent(
      new CustomEvent(CATALOG_EVENT, { detail: file, cancelable: true }),
    );
    const message = `${file.name} is a catalogue: show an image, and drop it again`;
    if (!isTaken) this.#client?.onProblems([{ severity: "error", message, place: "", trail: undefined }]);
  }

  async #open(input: Input): Promise<void> {
    this.#reset(h("p", { role: "status", class: "opening" }, "Opening…"));
    const client = new Client();
    const problems: Problem[] = [];
    client.onProblems = (found): void => void problems.push(...found);
    this.#client = client;
    this.#address = new Address("url" in input);
    try {
      const list = document.querySelector<HTMLMetaElement>("meta[name=plugins]")?.content;
      const file = await client.ask("open", { ...input, plugins: list && new URL(list, location.href).href });
      this.#describe(file);
      await showWorkspace(this.#main, client, file, problems, this.#address);
    } catch (error) {
      this.showWelcome((error as Error).message);
    }
  }

  #reset(content: HTMLElement): HTMLElement {
    this.#client?.close();
    this.#address?.close();
    this.#client = undefined;
    document.title = TITLE;
    this.#file.replaceChildren();
    this.#main.replaceChildren(content);
    return content;
  }

  #describe({ name, format, size }: OpenedFile): void {
    document.title = `${name} – ${TITLE}`;
    this.#file.append(
      h("strong", {}, name),
      h("span", { class: "badge" }, format),
      h("span", {}, sizeText(size)),
    );
  }
}

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const current = dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  dataset.theme = current === "dark" ? "light" : "dark";
}

interface WelcomeOptions {
  pickFiles(): void;
  openUrl(url: string): void;
  /** Why the last file did not open. */
  failure?: string;
}

/** What the page shows while no file is open. */
function welcome({ pickFiles, openUrl, failure }: WelcomeOptions): HTMLElement {
  const address = h("input", {
    type: "text",
    inputmode: "url",
    required: true,
    placeholder: "https://example.org/observation.asdf",
    "aria-label": "URL of a file",
  });
  const form = h("form", {}, address, h("button", {}, "Open URL"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    openUrl(address.value.trim());
  });
  return h(
    "section",
    { class: "welcome" },
    failure && h("p", { role: "alert", class: "notice" }, failure),
    h(
      "div",
      { class: "target" },
      h("h2", {}, "Drop an ASDF or FITS file here"),
      h("p", {}, "It is read in your browser, and nothing is uploaded."),
      h("p", {}, "If it has external blocks, add their files too."),
      button("Choose files…", pickFiles, { class: "primary" }),
    ),
    form,
  );
}
