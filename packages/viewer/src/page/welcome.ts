import { button, h } from "./dom.ts";

interface WelcomeOptions {
  pickFiles(): void;
  openUrl(url: string): void;
  /** Why the last file did not open. */
  failure?: string;
}

/** What the page shows while no file is open. */
export function welcome({ pickFiles, openUrl, failure }: WelcomeOptions): HTMLElement {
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
