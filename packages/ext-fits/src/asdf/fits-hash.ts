// JWST's stdatamodels keeps values both in the tree and in the headers. It puts a hash of the headers in the
// tree, and takes the headers' values once that no longer matches.

import { CARD_LENGTH } from "../header/card.ts";
import { decodeLatin1, encodeLatin1, padded } from "../layout/bytes.ts";
import type { StoredHdu } from "../read/stored-hdu.ts";

const PIECE = 2 ** 16;
/** More than the line with the hash takes, so that one piece or the next holds all of it. */
const OVERLAP = 256;

/** The hash in the tree, or the end of the tree. */
const HASH = /\n(?:_fits_hash:\s+['"]?([0-9a-f]{64})|\.\.\.\r?\n)/;

/** Undefined on a page that is not served securely, which cannot take the hash. */
async function hashOf(headers: string[]): Promise<string | undefined> {
  const bytes = encodeLatin1(headers.join("")) as Uint8Array<ArrayBuffer>;
  const digest = await globalThis.crypto?.subtle?.digest("SHA-256", bytes);
  return digest && Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Puts the hash of `headers` in the place of the one that the ASDF file `asdf` has, if it has one. */
export async function renewHash(asdf: Uint8Array, headers: Uint8Array[]): Promise<void> {
  const found = await findHash(asdf.length, async (at, length) => asdf.subarray(at, at + length));
  const hash = found && (await hashOf(headers.map((header) => decodeLatin1(header))));
  if (found && hash) asdf.set(encodeLatin1(hash), found.offset);
}

/** Whether the tree in `asdf` has a `_fits_hash` that is that of the `others`' headers. One that is not gives a warning. */
export async function checkHash(
  asdf: StoredHdu,
  others: StoredHdu[],
  signal?: AbortSignal,
): Promise<boolean> {
  const stated = await findHash(asdf.dataSize, (at, length) => asdf.read(at, length, { signal }));
  if (!stated) return false;
  const hash = await hashOf(
    others.map(({ cards }) => {
      const text = cards.join("") + "END".padEnd(CARD_LENGTH);
      return text.padEnd(padded(text.length));
    }),
  );
  if (hash === undefined || hash === stated.hash) return hash !== undefined;
  const reason =
    "the FITS headers have changed since this tree was written (_fits_hash differs), so its values may be out of date; " +
    "stdatamodels would take those of the headers, which file.container.hdus has";
  asdf.warn("fits-stale-tree", reason);
  return false;
}

async function findHash(
  size: number,
  read: (at: number, length: number) => Promise<Uint8Array>,
): Promise<{ hash: string; offset: number } | undefined> {
  for (let at = 0; at < size; at += PIECE) {
    const found = HASH.exec(decodeLatin1(await read(at, Math.min(PIECE + OVERLAP, size - at))));
    if (found)
      return found[1] ? { hash: found[1], offset: at + found.index + found[0].length - 64 } : undefined;
  }
  return undefined;
}
