import { findMarker, hasMarker, skipBlank } from "../bytes/bytes.ts";
import type { BlockHeader } from "../extension/block.ts";
import { BLOCK_MAGIC, endOf, FIELD } from "./block-header.ts";
import { type BlockSource, readPieces } from "./block-source.ts";

export const INDEX_MARKER = "#ASDF BLOCK INDEX";

/** Room for the offsets of some 20,000 blocks. */
const MAX_INDEX_BYTES = 2 ** 18;

/**
 * The offsets that the index at the end of a file lists; none if there is no index in its last `reach` bytes.
 * An index can be stale or wrong, so these only ever say where to look, never which block is which.
 */
export async function readBlockIndex(
  source: BlockSource,
  signal: AbortSignal | undefined,
  reach: number = MAX_INDEX_BYTES,
): Promise<number[]> {
  const length = Math.min(reach, source.size);
  const tail = await source.read(source.size - length, length, { signal });
  let start = -1;
  for (let at = findMarker(tail, INDEX_MARKER); at >= 0; at = findMarker(tail, INDEX_MARKER, at + 1))
    start = at;
  if (start < 0) return [];

  const text = new TextDecoder().decode(tail.subarray(start));
  const document = text.indexOf("---");
  const offsets = document < 0 ? [] : (text.slice(document).match(/\d+/g) ?? []).map(Number);
  const isPlausible = offsets.every(
    (offset, i) => offset < source.size && (i === 0 || offset > offsets[i - 1]),
  );
  return isPlausible ? offsets : [];
}

/** The index for blocks at these offsets. */
export function formatBlockIndex(offsets: readonly number[]): Uint8Array {
  return new TextEncoder().encode(`${INDEX_MARKER}\n%YAML 1.1\n---\n- ${offsets.join("\n- ")}\n...\n`);
}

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
