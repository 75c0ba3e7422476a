// The edits to one page of a block. A page is never changed, so older versions of a block can share it.

export const PAGE_BYTES: number = 2 ** 15;

/** A record of a log is four little-endian 16-bit numbers (start, run, count, stride), then its bytes. */
const RECORD_HEAD = 8;

/** Below this many bytes, a loop is faster than making a subarray. */
const SHORT_RUN = 48;

export interface Page {
  /** All of the page, where `mask` has a bit set. With no mask, every byte is edited. */
  readonly merged?: { readonly bytes: Uint8Array; readonly mask?: Uint8Array };
  /** The edits made since the last merge. Later versions append to the same log, past `logLength`. */
  readonly log?: { readonly bytes: Uint8Array; used: number };
  readonly logLength: number;
}

/** Is told that `length` bytes at `start` in the page are those at `from` in `source`. */
type Visitor = (start: number, length: number, source: Uint8Array, from: number) => void;

/** Records that are being gathered for one page. */
export class Records {
  #bytes: Uint8Array = new Uint8Array(64);
  #length = 0;

  /** Whether they should be added to their page before any more are gathered. */
  get isFull(): boolean {
    return this.#length > 4 * PAGE_BYTES;
  }

  /** Adds `bytes`, as runs of `run` bytes that start `stride` apart. */
  add(start: number, run: number, stride: number, bytes: Uint8Array): void {
    const end = this.#length + RECORD_HEAD + bytes.length;
    if (end > this.#bytes.length) this.#bytes = grown(this.#bytes, this.#length, 2 * end);
    for (const number of [start, run, bytes.length / run, stride]) {
      this.#bytes[this.#length++] = number;
      this.#bytes[this.#length++] = number >> 8;
    }
    this.#bytes.set(bytes, this.#length);
    this.#length = end;
  }

  /** Gives the page with these records after its own, and empties them. A log longer than a page is merged. */
  moveTo(page: Page = { logLength: 0 }): Page {
    const records = this.#bytes.subarray(0, this.#length);
    const logLength = page.logLength + records.length;
    this.#length = 0;
    if (logLength > PAGE_BYTES) return merge(page, records);
    let { log } = page;
    if (!log || log.used > page.logLength || logLength > log.bytes.length) {
      const capacity = log ? Math.min(2 * logLength, PAGE_BYTES) : logLength;
      log = { bytes: grown(log?.bytes, page.logLength, capacity), used: 0 };
    }
    log.bytes.set(records, page.logLength);
    log.used = logLength;
    return { merged: page.merged, log, logLength };
  }
}

function grown(bytes: Uint8Array | undefined, used: number, capacity: number): Uint8Array {
  const larger = new Uint8Array(capacity);
  if (bytes) larger.set(bytes.subarray(0, used));
  return larger;
}

function merge(page: Page, records: Uint8Array): Page {
  const bytes = page.merged?.bytes.slice() ?? new Uint8Array(PAGE_BYTES);
  const mask = page.merged ? page.merged.mask?.slice() : new Uint8Array(PAGE_BYTES / 8);
  const visitor: Visitor = (start, length, source, from) => {
    copyRun(source, from, bytes, start, length);
    if (mask) setBits(mask, start, start + length);
  };
  if (page.log) visitLog(page.log.bytes, page.logLength, 0, PAGE_BYTES, visitor);
  visitLog(records, records.length, 0, PAGE_BYTES, visitor);
  return {
    merged: { bytes, mask: mask && findBit(mask, 0, 0, PAGE_BYTES) < PAGE_BYTES ? mask : undefined },
    logLength: 0,
  };
}

/** Visits the edited runs between two offsets in a page, the oldest first. They may overlap. */
export function visitPage(
  { merged, log, logLength }: Page,
  low: number,
  high: number,
  visitor: Visitor,
): void {
  if (merged) visitMasked(merged.bytes, merged.mask, low, high, visitor);
  if (log) visitLog(log.bytes, logLength, low, high, visitor);
}

/** The edited ranges of a page, in order. Ranges with at most `gap` bytes between them are joined. */
export function rangesOf(page: Page, gap: number): [start: number, end: number][] {
  const { merged } = page.log ? merge(page, new Uint8Array()) : page;
  const ranges: [number, number][] = [];
  visitPage({ merged, logLength: 0 }, 0, PAGE_BYTES, (start, length) => {
    const last = ranges.at(-1);
    if (last && start - last[1] <= gap) last[1] = start + length;
    else ranges.push([start, start + length]);
  });
  return ranges;
}

function visitMasked(
  bytes: Uint8Array,
  mask: Uint8Array | undefined,
  low: number,
  high: number,
  visitor: Visitor,
): void {
  for (let start = mask ? findBit(mask, 1, low, high) : low; start < high; ) {
    const end = mask ? findBit(mask, 0, start, high) : high;
    visitor(start, end - start, bytes, start);
    start = mask ? findBit(mask, 1, end, high) : high;
  }
}

function visitLog(log: Uint8Array, length: number, low: number, high: number, visitor: Visitor): void {
  for (let at = 0; at < length; ) {
    const first = log[at] | (log[at + 1] << 8);
    const run = log[at + 2] | (log[at + 3] << 8);
    const count = log[at + 4] | (log[at + 5] << 8);
    const stride = count > 1 ? log[at + 6] | (log[at + 7] << 8) : run;
    at += RECORD_HEAD;
    let turn = low > first ? Math.floor((low - first) / stride) : 0;
    for (let start = first + turn * stride; turn < count && start < high; turn++, start += stride) {
      const from = Math.max(start, low);
      const to = Math.min(start + run, high);
      if (from < to) visitor(from, to - from, log, at + turn * run + from - start);
    }
    at += run * count;
  }
}

export function copyRun(
  source: Uint8Array,
  from: number,
  target: Uint8Array,
  to: number,
  length: number,
): void {
  if (length >= SHORT_RUN) target.set(source.subarray(from, from + length), to);
  else for (let at = 0; at < length; at++) target[to + at] = source[from + at];
}

function setBits(mask: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; ) {
    const isWholeByte = at % 8 === 0 && at + 8 <= end;
    mask[at >> 3] |= isWholeByte ? 255 : 1 << (at & 7);
    at += isWholeByte ? 8 : 1;
  }
}

/** The first position from `start` on whose bit has this value, or else `end`. */
function findBit(mask: Uint8Array, value: 0 | 1, start: number, end: number): number {
  for (let at = start; at < end; ) {
    const byte = mask[at >> 3];
    if (((byte >> (at & 7)) & 1) === value) return at;
    at = byte === (value ? 0 : 255) ? (at | 7) + 1 : at + 1;
  }
  return end;
}
