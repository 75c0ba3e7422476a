import { platform } from "#platform";

const SLICE_MILLISECONDS = 15;

/** Shared by all codecs, because they share the thread. */
let lastTurn = 0;

/** Lets the event loop run, if it has not done so lately. */
export async function breathe(): Promise<void> {
  if (performance.now() - lastTurn < SLICE_MILLISECONDS) return;
  await platform.nextTurn();
  lastTurn = performance.now();
}

/** Passes on the pieces that are not empty, and lets the event loop run between them. */
export async function* paced(pieces: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  for await (const piece of pieces) {
    if (piece.length > 0) yield piece;
    await breathe();
  }
}
