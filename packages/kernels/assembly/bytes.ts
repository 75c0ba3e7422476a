// AssemblyScript: the vector forms of src/shuffle.ts, and LZ4's block format. Addresses are in the module's memory,
// and every buffer has 64 spare bytes after it, which a wide move may overrun.

function at(address: usize): v128 {
  return v128.load(address);
}

function zipLow(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function zipHigh(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

function evens(a: v128, b: v128): v128 {
  const low = i16x8.splat(255);
  return i8x16.narrow_i16x8_u(v128.and(a, low), v128.and(b, low));
}

function odds(a: v128, b: v128): v128 {
  return i8x16.narrow_i16x8_u(i16x8.shr_u(a, 8), i16x8.shr_u(b, 8));
}

/** Stores 16 elements of 4 bytes, given their first, second, third and fourth bytes. */
function storeZipped(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const acLow = zipLow(a, c);
  const acHigh = zipHigh(a, c);
  const bdLow = zipLow(b, d);
  const bdHigh = zipHigh(b, d);
  v128.store(to, zipLow(acLow, bdLow));
  v128.store(to, zipHigh(acLow, bdLow), 16);
  v128.store(to, zipLow(acHigh, bdHigh), 32);
  v128.store(to, zipHigh(acHigh, bdHigh), 48);
}

/** Stores the bytes of 16 elements of 4 bytes in four planes that lie `step` apart. */
function storeUnzipped(to: usize, step: usize, a: v128, b: v128, c: v128, d: v128): void {
  const evenLow = evens(a, b);
  const evenHigh = evens(c, d);
  const oddLow = odds(a, b);
  const oddHigh = odds(c, d);
  v128.store(to, evens(evenLow, evenHigh));
  v128.store(to + step, evens(oddLow, oddHigh));
  v128.store(to + 2 * step, odds(evenLow, evenHigh));
  v128.store(to + 3 * step, odds(oddLow, oddHigh));
}

/** For `count` elements of 2, 4 or 8 bytes. */
export function unshuffle(from: usize, to: usize, count: usize, size: usize): void {
  let i: usize = 0;
  for (; i + 16 <= count; i += 16) {
    const p = from + i;
    const out = to + i * size;
    const a = at(p);
    const b = at(p + count);
    if (size === 2) {
      v128.store(out, zipLow(a, b));
      v128.store(out, zipHigh(a, b), 16);
      continue;
    }
    const c = at(p + 2 * count);
    const d = at(p + 3 * count);
    if (size === 4) {
      storeZipped(out, a, b, c, d);
      continue;
    }
    const e = at(p + 4 * count);
    const f = at(p + 5 * count);
    const g = at(p + 6 * count);
    const h = at(p + 7 * count);
    storeZipped(out, zipLow(a, e), zipLow(b, f), zipLow(c, g), zipLow(d, h));
    storeZipped(out + 64, zipHigh(a, e), zipHigh(b, f), zipHigh(c, g), zipHigh(d, h));
  }
  for (; i < count; i++) {
    for (let byte: usize = 0; byte < size; byte++)
      store<u8>(to + i * size + byte, load<u8>(from + byte * count + i));
  }
}

/** For `count` elements of 2, 4 or 8 bytes. */
export function shuffle(from: usize, to: usize, count: usize, size: usize): void {
  let i: usize = 0;
  for (; i + 16 <= count; i += 16) {
    const p = from + i * size;
    const a = at(p);
    const b = at(p + 16);
    if (size === 2) {
      v128.store(to + i, evens(a, b));
      v128.store(to + i + count, odds(a, b));
      continue;
    }
    const c = at(p + 32);
    const d = at(p + 48);
    if (size === 4) {
      storeUnzipped(to + i, count, a, b, c, d);
      continue;
    }
    const e = at(p + 64);
    const f = at(p + 80);
    const g = at(p + 96);
    const h = at(p + 112);
    storeUnzipped(to + i, 2 * count, evens(a, b), evens(c, d), evens(e, f), evens(g, h));
    storeUnzipped(to + i + count, 2 * count, odds(a, b), odds(c, d), odds(e, f), odds(g, h));
  }
  for (; i < count; i++) {
    for (let byte: usize = 0; byte < size; byte++)
      store<u8>(to + byte * count + i, load<u8>(from + i * size + byte));
  }
}

/** Copies forward, 16 bytes at a time and at least once. The source must not be under 16 bytes before the target. */
function copyWide(to: usize, from: usize, length: usize): void {
  let done: usize = 0;
  do {
    v128.store(to + done, at(from + done));
    done += 16;
  } while (done < length);
}

/** Decodes a block, and gives the decoded length; or -1 if it is damaged, or needs more than `room` bytes. */
export function decodeLz4(from: usize, length: usize, to: usize, room: usize): i32 {
  const inputEnd = from + length;
  const outputEnd = to + room;
  let input = from;
  let output = to;
  while (input < inputEnd) {
    const token = <usize>load<u8>(input++);
    let count = token >> 4;
    if (count === 15) {
      for (let more: usize = 255; more === 255 && input < inputEnd; count += more) more = load<u8>(input++);
    }
    if (count > inputEnd - input || count > outputEnd - output) return -1;
    copyWide(output, input, count);
    input += count;
    output += count;
    if (input === inputEnd) return <i32>(output - to);
    if (input + 2 >= inputEnd) return -1;
    const distance = <usize>load<u16>(input);
    input += 2;
    count = (token & 15) + 4;
    if (count === 19) {
      for (let more: usize = 255; more === 255 && input < inputEnd; count += more) more = load<u8>(input++);
    }
    if (distance - 1 >= output - to || count > outputEnd - output) return -1;
    const source = output - distance;
    if (distance >= 16) {
      copyWide(output, source, count);
    } else {
      // The match repeats its first `distance` bytes. One vector of them can be stored at each whole number of repeats.
      const repeated = i8x16.swizzle(at(source), at(REPEATS + 16 * distance));
      const step = <usize>load<u8>(REPEATS + distance);
      for (let done: usize = 0; done < count; done += step) v128.store(output + done, repeated);
    }
    output += count;
  }
  return -1;
}

/** The tables lie at the start of memory, below the buffers. */
const REPEATS: usize = 1024;
const POSITIONS: usize = 2048;
const HASH_BITS = 12;

// For each distance below 16: the indexes that repeat so many bytes, and the most whole repeats that fit in 16.
for (let distance: usize = 1; distance < 16; distance++) {
  store<u8>(REPEATS + distance, 16 - (16 % distance));
  for (let lane: usize = 0; lane < 16; lane++) store<u8>(REPEATS + 16 * distance + lane, lane % distance);
}

/** Notes the five bytes at `position`, and gives the last position that had their hash. */
function remember(position: usize): usize {
  const slot = POSITIONS + 4 * <usize>(((load<u64>(position) << 24) * 0x9e3779b97f4a7) >> (64 - HASH_BITS));
  const earlier = load<usize>(slot);
  store<usize>(slot, position);
  return earlier;
}

/** Writes what a length has beyond the 15 in its token, and gives the address after it. */
function putLength(output: usize, length: usize): usize {
  let rest = length - 15;
  let end = output;
  for (; rest >= 255; rest -= 255) store<u8>(end++, 255);
  store<u8>(end, rest);
  return end + 1;
}

function putLiterals(output: usize, from: usize, count: usize, matchCode: usize): usize {
  store<u8>(output, (min<usize>(count, 15) << 4) | matchCode);
  const start = count < 15 ? output + 1 : putLength(output + 1, count);
  copyWide(start, from, count);
  return start + count;
}

/** Encodes a block, taking the first match found at each position, and gives its length. */
export function encodeLz4(from: usize, length: usize, to: usize, stride: usize): i32 {
  const end = from + length;
  // The format keeps the last 5 bytes for literals, and lets no match start in the last 12.
  const lastStart = end - 12;
  const lastMatched = end - 5;
  for (let slot: usize = 0; slot < 4 << HASH_BITS; slot += 16)
    v128.store(POSITIONS + slot, i32x4.splat(<i32>from));
  let output = to;
  let anchor = from;
  let position = from + 1;
  let misses = 64 * stride;
  while (position < lastStart) {
    const earlier = remember(position);
    const distance = position - earlier;
    if (distance > 65535 || load<u32>(earlier) !== load<u32>(position)) {
      // The stride grows while nothing matches, so that noise passes quickly.
      position += position - anchor < 2 ? 1 : misses++ >> 6;
      continue;
    }
    let stop = position + 4;
    while (stop < lastMatched) {
      const difference = load<u64>(stop) ^ load<u64>(stop - distance);
      stop += <usize>(ctz(difference) >> 3);
      if (difference) break;
    }
    stop = min(stop, lastMatched);
    while (
      position > anchor &&
      position - distance > from &&
      load<u8>(position - 1) === load<u8>(position - 1 - distance)
    ) {
      position--;
    }
    const extra = stop - position - 4;
    output = inline.always(putLiterals(output, anchor, position - anchor, min<usize>(extra, 15)));
    store<u16>(output, distance);
    output = extra < 15 ? output + 2 : putLength(output + 2, extra);
    remember(stop - 2);
    anchor = stop;
    position = stop;
    misses = 64 * stride;
  }
  return <i32>(putLiterals(output, anchor, end - anchor, 0) - to);
}
