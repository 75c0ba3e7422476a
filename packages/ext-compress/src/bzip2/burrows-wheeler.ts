import { breathe } from "../stream/pacing.ts";
import { radixSort } from "./radix-sort.ts";
import { sortSuffixes } from "./suffix-array.ts";

/**
 * Replaces `block` with the last bytes of its sorted rotations, and returns the rank of the block itself.
 * Once turned to its least rotation, a text's rotations have the order of its suffixes. `room` has an
 * integer for each byte.
 */
export async function transform(block: Uint8Array, room: Int32Array): Promise<number> {
  const turn = leastRotation(block);
  const doubled = new Uint8Array(2 * block.length);
  doubled.set(block.subarray(turn));
  doubled.set(block, block.length - turn);
  doubled.set(block.subarray(0, turn), doubled.length - turn);
  const text = doubled.subarray(0, block.length);
  const order = room.subarray(0, block.length);
  await sortSuffixes(text, 256, order, (starts) => radixSort(doubled, starts));
  await breathe();
  takeLastBytes(text, order, block);
  return order.indexOf((block.length - turn) % block.length);
}

function takeLastBytes(text: Uint8Array, order: Int32Array, last: Uint8Array): void {
  for (let rank = 0; rank < text.length; rank++) last[rank] = text[(order[rank] || text.length) - 1];
}

/** Compares two candidates; the one that loses is ruled out along with all the bytes that matched. */
function leastRotation(bytes: Uint8Array): number {
  const { length } = bytes;
  let best = 0;
  let rival = 1;
  let matched = 0;
  while (rival < length && matched < length) {
    const a = best + matched;
    const b = rival + matched;
    const difference = bytes[a < length ? a : a - length] - bytes[b < length ? b : b - length];
    if (difference === 0) {
      matched++;
      continue;
    }
    if (difference < 0) {
      rival += matched + 1;
    } else {
      best = Math.max(best + matched + 1, rival);
      rival = best + 1;
    }
    matched = 0;
  }
  return best;
}
