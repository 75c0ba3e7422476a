import { breathe } from "../codec/codec.ts";

// Induced sorting (SA-IS, by Nong, Zhang and Chan), which takes linear time on any text. A valley is a
// suffix that is smaller than both its neighbours. The order of the valleys gives that of all suffixes.

type Text = Uint8Array | Int32Array;

/**
 * Fills `order` with the starts of the suffixes of `text`, whose values are below `alphabet`, in order.
 * `shortcut` may return the suffixes that it is given, sorted by some quicker means.
 */
export async function sortSuffixes(
  text: Text,
  alphabet: number,
  order: Int32Array,
  shortcut?: (starts: Int32Array) => Int32Array | undefined,
): Promise<void> {
  const bounds = bucketBounds(text, alphabet);
  const valleys = findValleys(text);
  await breathe();
  const sorted = shortcut?.(valleys) ?? (await sortValleys(text, bounds, valleys, order));
  await breathe();
  induce(text, bounds, sorted, order);
}

/** One induction orders the valleys by their text up to the next valley. Ties make a shorter problem. */
async function sortValleys(
  text: Text,
  bounds: Int32Array,
  valleys: Int32Array,
  room: Int32Array,
): Promise<Int32Array> {
  await breathe();
  induce(text, bounds, valleys, room);
  await breathe();
  const sorted = collectValleys(room, valleys);
  const names = room.subarray(0, valleys.length);
  const nameCount = nameValleys(text, valleys, sorted, names);
  if (nameCount < valleys.length) await sortSuffixes(names, nameCount, sorted);
  return toPositions(sorted, valleys);
}

function toPositions(numbers: Int32Array, valleys: Int32Array): Int32Array {
  for (let i = 0; i < numbers.length; i++) numbers[i] = valleys[numbers[i]];
  return numbers;
}

/** The suffixes that start with `value` have the ranks from `bounds[value]` to `bounds[value + 1]`. */
function bucketBounds(text: Text, alphabet: number): Int32Array {
  const bounds = new Int32Array(alphabet + 1);
  for (let i = 0; i < text.length; i++) bounds[text[i] + 1]++;
  for (let value = 0; value < alphabet; value++) bounds[value + 1] += bounds[value];
  return bounds;
}

/** The valleys' positions, in order. */
function findValleys(text: Text): Int32Array {
  const found = new Int32Array((text.length >> 1) + 1);
  let first = found.length;
  let rising = 0;
  // Without branches, which noise would make unpredictable.
  for (let i = text.length - 1; i > 0; i--) {
    const risingBefore = (text[i - 1] - text[i] - rising) >>> 31;
    found[first - 1] = i;
    first -= rising & ~risingBefore;
    rising = risingBefore;
  }
  return found.subarray(first);
}

/**
 * Puts the valleys at the ends of their buckets, then derives the falling suffixes from left to right and
 * the rising ones from right to left. An inverted entry is one whose predecessor the pass must leave alone.
 */
function induce(text: Text, bounds: Int32Array, valleys: Int32Array, order: Int32Array): void {
  const next = bounds.slice(1);
  order.fill(0);
  for (let i = valleys.length - 1; i >= 0; i--) order[--next[text[valleys[i]]]] = valleys[i];
  next.set(bounds.subarray(0, -1));
  induceFalling(text, next, order);
  next.set(bounds.subarray(1));
  induceRising(text, next, order);
}

function induceFalling(text: Text, next: Int32Array, order: Int32Array): void {
  const last = text.length - 1;
  order[next[text[last]]++] = last > 0 && text[last - 1] < text[last] ? ~last : last;
  for (let rank = 0; rank <= last; rank++) {
    const entry = order[rank];
    order[rank] = ~entry;
    if (entry <= 0) continue;
    const at = entry - 1;
    const value = text[at];
    order[next[value]++] = at > 0 ? at ^ ((text[at - 1] - value) >> 31) : 0;
  }
}

function induceRising(text: Text, next: Int32Array, order: Int32Array): void {
  for (let rank = text.length - 1; rank >= 0; rank--) {
    const entry = order[rank];
    if (entry > 0) {
      const at = entry - 1;
      const value = text[at];
      order[--next[value]] = at > 0 ? at ^ ((value - text[at - 1]) >> 31) : ~0;
    } else {
      order[rank] = ~entry;
    }
  }
}

/** Lists the valleys' numbers in the order that `order` has them. */
function collectValleys(order: Int32Array, valleys: Int32Array): Int32Array {
  // Valleys are never adjacent, so half a position is enough to find one; its last bit is kept to check.
  const table = new Int32Array((order.length >> 1) + 1);
  for (let i = 0; i < valleys.length; i++) table[valleys[i] >> 1] = (i << 2) | (1 << (valleys[i] & 1));
  const sorted = new Int32Array(valleys.length);
  for (let rank = 0, count = 0; count < sorted.length; rank++) {
    const entry = table[order[rank] >> 1];
    sorted[count] = entry >> 2;
    count += (entry >> (order[rank] & 1)) & 1;
  }
  return sorted;
}

/** Gives each valley the rank of its text up to the next valley, and returns how many ranks there are. */
function nameValleys(text: Text, valleys: Int32Array, sorted: Int32Array, names: Int32Array): number {
  let count = 0;
  let previous = 0;
  let previousLength = 0;
  for (let rank = 0; rank < sorted.length; rank++) {
    const number = sorted[rank];
    const start = valleys[number];
    // The last valley runs to the end of the text, so it equals no other.
    const length = number + 1 < valleys.length ? valleys[number + 1] - start + 1 : -1;
    let equal = 0;
    if (length === previousLength)
      while (equal < length && text[start + equal] === text[previous + equal]) equal++;
    if (equal !== length) count++;
    names[number] = count - 1;
    previous = start;
    previousLength = length;
  }
  return count;
}
