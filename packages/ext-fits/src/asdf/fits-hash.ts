// JWST's stdatamodels keeps values both in the tree and in the headers. It puts a hash of the headers in the
// tree, and takes the headers' values once that no longer matches.

import { CARD_LENGTH } from "../header/card.ts";
import { decodeLatin1, encodeLatin1, padded } from "../layout/bytes.ts";
import type { StoredHdu } from "../read/stored-hdu.ts";

const PIECE = 2 ** 16;
/** More than the line with the hash takes, so that one piece or the next holds all of it. */
const OVERLAP = 256;

/** Warns if the tree in `asdf` has a `_fits_hash` that is not that of the `others`' headers. */
export async function warnIfTreeIsStale(
  asdf: StoredHdu,
  others: StoredHdu[],
  signal?: AbortSignal,
): Promise<void> {
  // A page that is not served securely cannot take the hash.
  const subtle = globalThis.crypto?.subtle;
  const stated = subtle && (await findHash(asdf, signal));
  if (!stated) return;
  const headers = others.map(({ cards }) => {
    const text = cards.join("") + "END".padEnd(CARD_LENGTH);
    return text.padEnd(padded(text.length));
  });
  const digest = new Uint8Array(
    await subtle.digest("SHA-256", encodeLatin1(headers.join("")) as Uint8Array<ArrayBuffer>),
  );
  if (Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === stated) return;
  const reason =
    "the FITS headers have changed since this tree was written (_fits_hash differs), so its values may be out of date; " +
    "stdatamodels would take those of the headers, which file.container.hdus has";
  asdf.warn("fits-stale-tree", reason);
}

async function findHash(asdf: StoredHdu, signal: AbortSignal | undefined): Promise<string | undefined> {
  for (let at = 0; at < asdf.dataSize; at += PIECE) {
    const text = decodeLatin1(await asdf.read(at, Math.min(PIECE + OVERLAP, asdf.dataSize - at), { signal }));
    const found = /\n(?:_fits_hash:\s+['"]?([0-9a-f]{64})|\.\.\.\r?\n)/.exec(text);
    if (found) return found[1];
  }
  return undefined;
}
