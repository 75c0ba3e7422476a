import { type Place, UsageError } from "../base/errors.ts";
import { emptyBlock, type PlannedBlock } from "./planned-block.ts";

/** Gives blocks their numbers, round those that something unknown to us may point to. */
export class Numbering {
  readonly #place: Place;
  /** By number. A negative one counts from the end. */
  readonly #pins = new Map<number, PlannedBlock>();

  constructor(place: Place) {
    this.#place = place;
  }

  /** Fixes a block's number. A block may be pinned as both 0 and -1. If those become different slots, it is written to both. */
  pin(number: number, block: PlannedBlock): void {
    const rival = this.#pins.get(number);
    if (rival && rival !== block) {
      const [first, second] = [rival, block].map(describe);
      const reason =
        rival.streamed && block.streamed
          ? `a file can have only one streamed block, and this one would have two: ${first} and ${second}`
          : `both ${first} and ${second} must be block ${number}, because nodes with unknown tags may point ` +
            "to that number; install the extensions for those tags, or remove the nodes";
      throw new UsageError("block-conflict", reason, this.#place);
    }
    this.#pins.set(number, block);
  }

  /** All the blocks in order. Those of `blocks` that are not pinned keep their old numbers where they can. */
  arrange(blocks: PlannedBlock[]): PlannedBlock[] {
    if (this.#pins.size === 0 && !blocks.some(({ stored }) => stored)) return blocks;
    const pinned = new Set(this.#pins.values());
    const loose = blocks.filter((block) => !pinned.has(block));
    const count = this.#countFor(loose.length);
    const slots: (PlannedBlock | undefined)[] = new Array(count).fill(undefined);
    for (const [number, block] of this.#pins) {
      const index = number < 0 ? count + number : number;
      slots[index] = block.streamed && index < count - 1 ? { ...block, streamed: false } : block;
    }
    const staying = new Set<PlannedBlock>();
    // Of a block and an edited copy of it, the block keeps the number.
    for (const block of [...loose.filter(({ edited }) => !edited), ...loose.filter(({ edited }) => edited)]) {
      const old = block.stored?.header.index;
      if (old === undefined || old >= count || slots[old]) continue;
      slots[old] = block;
      staying.add(block);
    }
    const moved = loose.filter((block) => !staying.has(block));
    let next = 0;
    return slots.map((block) => block ?? moved[next++] ?? emptyBlock());
  }

  /** The fewest blocks that leave every pin its place, and room for `loose` more. */
  #countFor(loose: number): number {
    const fromEnd = [...this.#pins].filter(([number]) => number < 0);
    const fromStart = this.#pins.size - fromEnd.length;
    let count = fromStart + loose;
    for (const number of this.#pins.keys()) count = Math.max(count, number < 0 ? -number : number + 1);
    for (; ; count++) {
      const clashes = fromEnd.some(([number, block]) => (this.#pins.get(count + number) ?? block) !== block);
      const apart = fromEnd.filter(([number]) => !this.#pins.has(count + number)).length;
      if (!clashes && fromStart + apart + loose <= count) return count;
    }
  }
}

function describe({ stored }: PlannedBlock): string {
  return stored ? `block ${stored.header.index} of ${stored.place.file}` : "a new block";
}
