import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** Left to itself, Chromium calls on its maker's servers. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Starts the Chromium that ASDF_TS_CHROMIUM names, or else the one on PATH. */
export function launchChromium() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
  const executablePath = process.env.ASDF_TS_CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("Chromium is not on PATH; install it, or set ASDF_TS_CHROMIUM");
  return chromium.launch({ executablePath, args: FLAGS, timeout: 300_000 });
}

/** Waits until the viewer has drawn all that it has been asked for. */
export async function settled(page) {
  await page.locator(".view").waitFor();
  for (let round = 0; round < 2; round++) {
    await page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    await page.locator('.view[aria-busy="true"]').waitFor({ state: "detached" });
  }
}
