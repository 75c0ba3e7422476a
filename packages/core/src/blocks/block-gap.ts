import type { BlockHeader } from "./block.ts";
import { BLOCK_MAGIC, endOf, FIELD } from "./block-header.ts";
import { INDEX_MARKER } from "./block-index.ts";
import { type BlockSource, readPieces } from "./block-source.ts";
import { findMarker, hasMarker, skipBlank } from "./bytes.ts";

/** What follows a block, where that is not the next block, the index or the end of the file. */
export interface Gap {
  /** The gap is only blank space, so no block is hidden behind it. */
  readonly blank: boolean;
  /** The block seems to have gained or lost bytes, so that only its checksum can vouch for it. */
  readonly shifted: boolean;
  /** What was found, and its likely cause. */
  readonly description: string;
}

/** Names the usual cause of damaged blocks in a file whose lines end in CRLF. */
export const CRLF_HINT = "the file's lines end in CRLF, so a text-mode transfer probably changed its blocks";

const MAX_SHIFT = 2 ** 20;

/** Looks at what lies round the end of a block's allocation, to tell damage from harmless slack. */
export async function examineGap(
  source: BlockSource,
  header: BlockHeader,
  crlf: boolean,
  signal: AbortSignal | undefined,
): Promise<Gap> {
  const end = endOf(header);
  const blank = await isBlankToEnd(
    source,
    end > source.size ? header.dataOffset + header.usedSize : end,
    signal,
  );
  const shift = await findShift(source, header, signal);
  const found =
    end > source.size
      ? `the allocation of block ${header.index} ends at byte ${end}, past the end of the file`
      : `block ${header.index} should end at byte ${end}, but no block or index starts there`;
  const causes = [found];
  if (shift !== undefined) {
    const where = `${Math.abs(shift)} byte${Math.abs(shift) === 1 ? "" : "s"} ${shift < 0 ? "earlier" : "later"}`;
    causes.push(`one starts ${where}, as when a text-mode transfer or an editor drops or adds bytes`);
  }
  if (crlf) causes.push(CRLF_HINT);
  return { blank, shifted: crlf || shift !== undefined, description: causes.join("; ") };
}

/** Whether there is only blank space from `offset` to the index or the end. */
async function isBlankToEnd(source: BlockSource, offset: number, signal?: AbortSignal): Promise<boolean> {
  for await (const piece of readPieces(source, offset, source.size - offset, { signal, reuse: true })) {
    const at = skipBlank(piece);
    if (at < piece.length) return hasMarker(piece, INDEX_MARKER, at);
  }
  return true;
}

/** How far from the end of the allocation the nearest block or index starts, if one is near. */
async function findShift(
  source: BlockSource,
  header: BlockHeader,
  signal?: AbortSignal,
): Promise<number | undefined> {
  const end = endOf(header);
  const reach = Math.min(MAX_SHIFT, header.allocatedSize + INDEX_MARKER.length);
  const start = Math.max(header.dataOffset, end - reach);
  const stop = Math.min(source.size, end + reach);
  if (start >= stop) return undefined;
  const bytes = await source.read(start, stop - start, { signal });
  // The rest of a header in its right place: only its magic was overwritten, and nothing moved.
  if (hasMarker(bytes, "\x000\0\0\0", end - start + FIELD.headerSize)) return undefined;

  let nearest: number | undefined;
  for (const marker of [BLOCK_MAGIC, INDEX_MARKER]) {
    for (let at = findMarker(bytes, marker); at >= 0; at = findMarker(bytes, marker, at + 1)) {
      const shift = start + at - end;
      if (nearest === undefined || Math.abs(shift) < Math.abs(nearest)) nearest = shift;
    }
  }
  return nearest;
}
