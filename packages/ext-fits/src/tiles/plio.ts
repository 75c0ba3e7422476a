/** The instructions of an IRAF line list, by their codes. Each draws on a line, or changes the pen's value. */
const [ZEROS, SET, RAISE, LOWER, RUN, LONE_PIXEL, RAISE_AND_DRAW, LOWER_AND_DRAW] = [0, 1, 2, 3, 4, 5, 6, 7];

/** Decodes a PLIO_1 tile of `count` pixels from its 16-bit words. Gives undefined if they are damaged. */
export function decodePlio(words: ArrayLike<number>, count: number): Int32Array | undefined {
  // The older header has the list's length in its third word, where the newer has a negative version.
  const [start, end] = words[2] > 0 ? [3, words[2]] : [words[1], words[4] * 2 ** 15 + words[3]];
  if (!(start >= 3 && start <= end && end <= words.length)) return undefined;
  const pixels = new Int32Array(count);
  let [position, pen] = [0, 1];
  for (let index = start; index < end; index++) {
    const [code, amount] = [words[index] >> 12, words[index] & 0xfff];
    if (code < 0 || (code === SET && index + 1 === end)) return undefined;
    if (code === SET) pen = words[++index] * 2 ** 12 + amount;
    if (code === RAISE || code === RAISE_AND_DRAW) pen += amount;
    if (code === LOWER || code === LOWER_AND_DRAW) pen -= amount;

    if (code === RUN) pixels.fill(pen, position, position + amount);
    if (code === LONE_PIXEL && amount > 0) pixels[position + amount - 1] = pen;
    if (code === ZEROS || code === RUN || code === LONE_PIXEL) position += amount;
    if (code === RAISE_AND_DRAW || code === LOWER_AND_DRAW) pixels[position++] = pen;
  }
  return position <= count ? pixels : undefined;
}
