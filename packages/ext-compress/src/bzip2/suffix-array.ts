import { breathe } from "../stream/pacing.ts";

// Induced sorting (SA-IS, by Nong, Zhang and Chan), which takes linear time on any text. A valley is a
// suffix that is smaller than both its neighbours. The order of the valleys gives that of all suffixes.

/** Fills `order` with the starts of the suffixes of `text`, whose values are below `alphabet`, in order. */
export async function sortSuffixes(text: Int32Array, alphabet: number, order: Int32Array): Promise<void> {
  const bounds = bucketBounds(text, alphabet);
  const { valleys, numbers } = findValleys(text);
  induce(text, bounds, valleys, order);
  await breathe();

  // So far the valleys are in order only of the text up to the next one. Ties need a shorter problem.
  const sorted = new Int32Array(valleys.length);
  const names = new Int32Array(valleys.length);
  collectValleys(order, numbers, sorted);
  const nameCount = nameValleys(text, valleys, sorted, names);
  await breathe();
  if (nameCount < valleys.length) await sortSuffixes(names, nameCount, sorted);
  for (let i = 0; i < sorted.length; i++) sorted[i] = valleys[sorted[i]];
  induce(text, bounds, sorted, order);
  await breathe();
}

/** The suffixes that start with `value` have the ranks from `bounds[value]` to `bounds[value + 1]`. */
function bucketBounds(text: Int32Array, alphabet: number): Int32Array {
  const bounds = new Int32Array(alphabet + 1);
  for (let i = 0; i < text.length; i++) bounds[text[i] + 1]++;
  for (let value = 0; value < alphabet; value++) bounds[value + 1] += bounds[value];
  return bounds;
}

/** The valleys' positions, and for each position its valley's number plus one, or 0. */
function findValleys(text: Int32Array): { valleys: Int32Array; numbers: Int32Array } {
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
  const valleys = found.subarray(first);
  const numbers = new Int32Array(text.length);
  for (let i = 0; i < valleys.length; i++) numbers[valleys[i]] = i + 1;
  return { valleys, numbers };
}

/**
 * Puts the valleys at the ends of their buckets, then derives the falling suffixes from left to right and
 * the rising ones from right to left. An inverted entry is one whose predecessor the pass must leave alone.
 */
function induce(text: Int32Array, bounds: Int32Array, valleys: Int32Array, order: Int32Array): void {
  const next = bounds.slice(1);
  order.fill(0);
  for (let i = valleys.length - 1; i >= 0; i--) order[--next[text[valleys[i]]]] = valleys[i];
  next.set(bounds.subarray(0, -1));
  induceFalling(text, next, order);
  next.set(bounds.subarray(1));
  induceRising(text, next, order);
}

function induceFalling(text: Int32Array, next: Int32Array, order: Int32Array): void {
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

function induceRising(text: Int32Array, next: Int32Array, order: Int32Array): void {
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
function collectValleys(order: Int32Array, numbers: Int32Array, sorted: Int32Array): void {
  for (let rank = 0, count = 0; count < sorted.length; rank++) {
    const number = numbers[order[rank]];
    sorted[count] = number - 1;
    count += -number >>> 31;
  }
}

/** Gives each valley the rank of its text up to the next valley, and returns how many ranks there are. */
function nameValleys(text: Int32Array, valleys: Int32Array, sorted: Int32Array, names: Int32Array): number {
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
