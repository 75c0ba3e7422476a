import { createCompressors } from "../src/compressors.ts";
import { platform as portable } from "../src/platform/browser.ts";
import { platform as node } from "../src/platform/node.ts";

export const platforms = { node, portable };

export function compressor(platform, label) {
  return createCompressors(platforms[platform]).find((one) => one.label === label);
}

/** A seeded source of integers below a bound. */
export function random(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

const makers = {
  noise: (next) => () => next(256),
  zeros: () => () => 0,
  image: (next) => (i) => (i % 2 ? 3 + (next(9) >> 3) : 100 + next(20) + next(20)),
  bits: (next) => () => next(2),
  periodic: (next) => {
    const period = Array.from({ length: 2 + next(300) }, () => next(256));
    return (i) => period[i % period.length];
  },
  runs: (next) => {
    let [value, left] = [0, 0];
    return () => {
      if (left-- === 0) [value, left] = [next(5), next(4) ? next(6) : 250 + next(20)];
      return value;
    };
  },
};

export const kinds = Object.keys(makers);

export function sample(kind, size, seed = 1) {
  const make = makers[kind](random(seed));
  const bytes = new Uint8Array(size);
  for (let i = 0; i < size; i++) bytes[i] = make(i);
  return bytes;
}

export const join = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Uint8Array.from(part))));

export const same = (a, b) => Buffer.compare(a, b) === 0;

/** Pieces of random sizes, some empty, which all use one buffer and are spoilt after their turn. */
export async function* cut(bytes, largest = 2 ** 16) {
  const next = random(largest);
  const buffer = Buffer.alloc(largest + 1);
  for (let at = 0; at < bytes.length; ) {
    const piece = bytes.subarray(at, at + next(largest + 1));
    buffer.set(piece, 1);
    yield buffer.subarray(1, 1 + piece.length);
    buffer.fill(0xaa);
    at += piece.length;
  }
}

export async function collect(pieces) {
  const all = [];
  for await (const piece of pieces) all.push(piece);
  return new Uint8Array(Buffer.concat(all));
}

export const compress = (codec, data, options = {}) => collect(codec.compress(data, options));

export async function decompress(codec, stored, size, largest?) {
  const out = new Uint8Array(size + 3).fill(0x55).subarray(3);
  return out.subarray(0, await codec.decompress(cut(stored, largest), out));
}

/** A ByteSource that counts what is read. */
export function sourceOf(bytes) {
  return {
    size: bytes.length,
    reads: 0,
    bytesRead: 0,
    async read(offset, length) {
      if (offset + length > bytes.length) throw new Error("read past the end");
      this.reads++;
      this.bytesRead += length;
      return bytes.slice(offset, offset + length);
    },
  };
}
