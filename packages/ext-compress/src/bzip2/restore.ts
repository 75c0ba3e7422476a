/** A stretch starts at every rank that is this far from the origin, or a multiple of it. */
const SPACING_BITS = 12;
const SPACING = 1 << SPACING_BITS;

/**
 * Undoes the Burrows-Wheeler transform in place. `room` has an integer for each byte.
 *
 * The text is one chain of links, and each link is a cache miss. So we cut the chain into stretches and
 * follow them side by side, which lets the misses overlap: once to measure them, and once to copy them.
 */
export function restore(block: Uint8Array, origin: number, room: Int32Array): void {
  const links = linkRanks(block, room);
  const first = origin % SPACING;
  const count = Math.ceil((block.length - first) / SPACING);
  const { lengths, successors } = measure(links, first, count);

  const ranks = new Int32Array(count);
  const places = new Int32Array(count);
  let [stretch, used, total] = [origin >> SPACING_BITS, 0, 0];
  do {
    ranks[used] = first + stretch * SPACING;
    places[used++] = total;
    total += lengths[stretch];
    stretch = successors[stretch];
  } while (stretch !== origin >> SPACING_BITS);
  copy(links, first, ranks.subarray(0, used), places, block);
  // The chain closes early if the text is one word repeated.
  for (; total < block.length; total *= 2) block.copyWithin(total, 0, total);
}

/** For each rotation's rank: the rank of the next rotation, above its own first byte. */
function linkRanks(block: Uint8Array, links: Int32Array): Int32Array {
  const next = new Int32Array(257);
  for (let i = 0; i < block.length; i++) next[block[i] + 1]++;
  for (let value = 0; value < 256; value++) next[value + 1] += next[value];
  for (let i = 0; i < block.length; i++) links[next[block[i]]++] = (i << 8) | block[i];
  return links;
}

function measure(
  links: Int32Array,
  first: number,
  count: number,
): { lengths: Int32Array; successors: Int32Array } {
  const lengths = new Int32Array(count);
  const successors = new Int32Array(count);
  const stretches = lengths.map((_, stretch) => stretch);
  const ranks = stretches.map((stretch) => first + stretch * SPACING);
  for (let active = count, length = 1; active > 0; length++) {
    for (let i = active - 1; i >= 0; i--) {
      const rank = links[ranks[i]] >> 8;
      ranks[i] = rank;
      if ((rank & (SPACING - 1)) !== first) continue;
      lengths[stretches[i]] = length;
      successors[stretches[i]] = rank >> SPACING_BITS;
      ranks[i] = ranks[--active];
      stretches[i] = stretches[active];
    }
  }
  return { lengths, successors };
}

function copy(
  links: Int32Array,
  first: number,
  ranks: Int32Array,
  places: Int32Array,
  block: Uint8Array,
): void {
  for (let active = ranks.length, step = 0; active > 0; step++) {
    for (let i = active - 1; i >= 0; i--) {
      const link = links[ranks[i]];
      block[places[i] + step] = link;
      ranks[i] = link >> 8;
      if (((link >> 8) & (SPACING - 1)) !== first) continue;
      ranks[i] = ranks[--active];
      places[i] = places[active];
    }
  }
}
