import type { BlockSource } from "./block-source.ts";
import { findMarker } from "./bytes.ts";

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
