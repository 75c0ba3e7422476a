import { NOT_ASCII } from "./characters.ts";

const SLOTS = 2048;

/**
 * Plain string keys that were read lately. Most keys repeat, and giving the same string again spares the
 * copy, the search for its type, and the engine's own look-up of a property name.
 */
export class RecentKeys {
  private readonly codes: Uint8Array;
  private readonly keys: string[] = new Array(SLOTS).fill("");
  /** Where each key stands in the text. */
  private readonly starts = new Int32Array(SLOTS);

  constructor(codes: Uint8Array) {
    this.codes = codes;
  }

  /** The key that is spelled as the text from `start` to `end` is. */
  get(start: number, end: number): string | undefined {
    const { codes } = this;
    const slot = this.slotOf(start, end);
    const key = this.keys[slot];
    if (key.length !== end - start) return undefined;
    for (let at = start, earlier = this.starts[slot]; at < end; at++, earlier++) {
      if (codes[at] !== codes[earlier] || codes[at] === NOT_ASCII) return undefined;
    }
    return key;
  }

  add(key: string, start: number): void {
    const slot = this.slotOf(start, start + key.length);
    this.keys[slot] = key;
    this.starts[slot] = start;
  }

  private slotOf(start: number, end: number): number {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (hash * 31 + this.codes[at]) & (SLOTS - 1);
    return hash;
  }
}
