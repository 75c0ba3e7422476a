import { Latest } from "../widgets/client.ts";
import { button, h } from "../widgets/dom.ts";

interface WelcomeOptions {
  pickFiles(): void;
  openUrl(url: string): void;
  /** Why the last file did not open. */
  failure?: string;
}

/** What the page shows while no file is open. */
export function welcome({ pickFiles, openUrl, failure }: WelcomeOptions): HTMLElement {
  return h(
    "section",
    { class: "welcome" },
    failure && h("p", { role: "alert", class: "notice" }, failure),
    h(
      "div",
      { class: "target" },
      h("h2", {}, "Drop an ASDF or FITS file, or a table, here"),
      h("p", {}, "It is read in your browser, and nothing is uploaded."),
      h("p", {}, "If it has external blocks or frames, add their files too, or drop the folder."),
      button("Choose files…", pickFiles, { class: "primary" }),
    ),
    urlForm(openUrl),
  );
}

/** Asks for a URL over the open file, which stays until `open` has succeeded. Cancel aborts the signal that it got. */
export function askForUrl(open: (url: string, signal: AbortSignal) => Promise<void>): void {
  const attempts = new Latest();
  const status = h("p", { role: "status" });
  const alert = h("p", { role: "alert", class: "notice" });
  const form = urlForm(async (url) => {
    const signal = attempts.next();
    [status.textContent, alert.textContent] = ["Opening…", ""];
    try {
      await open(url, signal);
      dialog.close();
    } catch (error) {
      if (!signal.aborted) [status.textContent, alert.textContent] = ["", (error as Error).message];
    }
  });
  form.append(button("Cancel", () => dialog.close()));
  const dialog = h("dialog", { "aria-label": "Open a URL" }, form, status, alert);
  dialog.addEventListener("close", () => {
    attempts.next();
    dialog.remove();
  });
  document.body.append(dialog);
  dialog.showModal();
}

function urlForm(onSubmit: (url: string) => void): HTMLElement {
  const field = h("input", {
    type: "text",
    inputmode: "url",
    required: true,
    placeholder: "https://example.org/observation.asdf",
    "aria-label": "URL of a file",
  });
  const form = h("form", { class: "url" }, field, h("button", {}, "Open URL"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    onSubmit(field.value.trim());
  });
  return form;
}
