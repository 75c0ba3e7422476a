import { type Progress, printable } from "@asdf-ts/core";
import type { GlobalFlags } from "./options.ts";

/** Work that ends sooner than this shows nothing. */
const DELAY_MS = 500;
const INTERVAL_MS = 100;
const BAR_WIDTH = 20;

let isShown = false;

/** Removes the progress line, if there is one, so that other text can take its place. */
export function clearProgress(): void {
  if (isShown) process.stderr.write("\r\x1b[K");
  isShown = false;
}

function bar(share: number): string {
  return `[${"#".repeat(BAR_WIDTH * Math.min(share, 1)).padEnd(BAR_WIDTH)}] ${Math.floor(100 * share)}%`;
}

/** Runs work, and shows how far it has come if it is long and standard error is a terminal. */
export async function withProgress<T>(
  label: string,
  { quiet }: GlobalFlags,
  work: (onProgress: ((progress: Progress) => void) | undefined) => Promise<T>,
): Promise<T> {
  if (quiet || !process.stderr.isTTY || process.env.TERM === "dumb") return work(undefined);
  let next = Date.now() + DELAY_MS;
  try {
    return await work(({ done, total }) => {
      if (Date.now() < next) return;
      next = Date.now() + INTERVAL_MS;
      const amount = total ? bar(done / total) : `${Math.floor(done / 1e6)} MB`;
      const room = Math.max(10, (process.stderr.columns || 80) - BAR_WIDTH - 12);
      process.stderr.write(`\r\x1b[K${printable(label).slice(0, room)} ${amount}`);
      isShown = true;
    });
  } finally {
    clearProgress();
  }
}
