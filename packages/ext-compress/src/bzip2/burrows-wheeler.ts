import { sortSuffixes } from "./suffix-array.ts";

/**
 * Replaces `block` with the last bytes of its sorted rotations, and returns the rank of the block itself.
 * Once turned to its least rotation, a text's rotations have the order of its suffixes.
 */
export async function transform(block: Uint8Array): Promise<number> {
  const turn = leastRotation(block);
  const text = new Int32Array(block.length);
  text.set(block.subarray(turn));
  text.set(block.subarray(0, turn), block.length - turn);
  const order = new Int32Array(block.length);
  await sortSuffixes(text, 256, order);
  takeLastBytes(text, order, block);
  return order.indexOf((block.length - turn) % block.length);
}

function takeLastBytes(text: Int32Array, order: Int32Array, last: Uint8Array): void {
  for (let rank = 0; rank < text.length; rank++) last[rank] = text[(order[rank] || text.length) - 1];
}

/** Compares two candidates; the one that loses is ruled out along with all the bytes that matched. */
function leastRotation(bytes: Uint8Array): number {
  const { length } = bytes;
  let [best, rival, matched] = [0, 1, 0];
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

/** Undoes `transform` in place. `links` is room for one integer for each byte. */
export function restore(block: Uint8Array, origin: number, links: Int32Array): void {
  const next = new Int32Array(257);
  for (let i = 0; i < block.length; i++) next[block[i] + 1]++;
  for (let value = 0; value < 256; value++) next[value + 1] += next[value];
  // Each link holds a rotation's first byte, and the rank of the rotation after it.
  for (let i = 0; i < block.length; i++) links[next[block[i]]++] = (i << 8) | block[i];
  for (let i = 0, link = origin << 8; i < block.length; i++) {
    link = links[link >> 8];
    block[i] = link;
  }
}
