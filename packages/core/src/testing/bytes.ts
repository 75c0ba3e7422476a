import { messageOf } from "../base/errors.ts";

/** Runs a part of a check. What it throws becomes a plain Error that starts with `context`. */
export async function step<T>(context: string, task: () => T | Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (cause) {
    throw new Error(`${context}: ${messageOf(cause)}`, { cause });
  }
}

export function ensure(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new Error(fault);
}

const GUARD = 0xa5;
/** Odd, so that a view is not aligned either. */
const MARGIN = 3;

/** The first index at which two runs of bytes differ, or -1. */
export function differingByte(a: Uint8Array, b: Uint8Array): number {
  const length = Math.min(a.length, b.length);
  for (let index = 0; index < length; index++) if (a[index] !== b[index]) return index;
  return a.length === b.length ? -1 : length;
}

export function ensureSame(actual: Uint8Array, expected: Uint8Array, what: string): void {
  ensure(actual.length === expected.length, `${what} has ${actual.length} bytes, not ${expected.length}`);
  const index = differingByte(actual, expected);
  ensure(index < 0, `${what} has ${actual[index]} at byte ${index}, not ${expected[index]}`);
}

/** Room that is not zeroed and does not start or end its buffer, as core's need not. */
export function guarded(length: number): Uint8Array {
  return new Uint8Array(length + 2 * MARGIN).fill(GUARD).subarray(MARGIN, MARGIN + length);
}

export function guardedCopy(bytes: Uint8Array): Uint8Array {
  const copy = guarded(bytes.length);
  copy.set(bytes);
  return copy;
}

export function ensureGuards({ buffer }: Uint8Array): void {
  const all = new Uint8Array(buffer);
  const guards = [...all.subarray(0, MARGIN), ...all.subarray(-MARGIN)];
  ensure(
    guards.every((byte) => byte === GUARD),
    "it wrote outside `out`, which is a view of a larger buffer",
  );
}

/** Cuts bytes into views of these sizes, over and over. */
export async function* cut(bytes: Uint8Array, sizes: readonly number[]): AsyncGenerator<Uint8Array> {
  for (let start = 0, turn = 0; start < bytes.length; turn++) {
    const end = start + sizes[turn % sizes.length];
    yield bytes.subarray(start, end);
    start = end;
  }
}

/** Like {@link cut}, but each piece is overwritten once the next is asked for. */
export async function* cutAndReuse(bytes: Uint8Array, sizes: readonly number[]): AsyncGenerator<Uint8Array> {
  for await (const piece of cut(bytes, sizes)) {
    const copy = guardedCopy(piece);
    yield copy;
    copy.fill(GUARD);
  }
}

/** Joins a codec's output. With `keeps`, the chunks must be the caller's to keep. */
export async function gather(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  keeps = true,
): Promise<Uint8Array> {
  const pairs: [chunk: Uint8Array, copy: Uint8Array][] = [];
  for await (const chunk of chunks) {
    ensure(Object(chunk)[Symbol.toStringTag] === "Uint8Array", "it must yield chunks that are Uint8Arrays");
    pairs.push([chunk, new Uint8Array(chunk)]);
  }
  const all = new Uint8Array(pairs.reduce((total, [, copy]) => total + copy.length, 0));
  let offset = 0;
  for (const [chunk, copy] of pairs) {
    ensure(!keeps || differingByte(chunk, copy) < 0, "it changed a chunk after yielding it");
    all.set(copy, offset);
    offset += copy.length;
  }
  return all;
}

/** The same incompressible bytes every time. */
export function noise(length: number): Uint8Array {
  let state = 0x9e3779b9;
  return new Uint8Array(length).map(() => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 24;
  });
}
