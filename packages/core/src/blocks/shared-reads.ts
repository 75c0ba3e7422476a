import { abortable } from "../bytes/tasks.ts";

interface Read {
  readonly offset: number;
  readonly out: Uint8Array;
  readonly signal: AbortSignal | undefined;
}

/** A read in progress, and those that wait for a copy of its bytes. */
interface Leader extends Read {
  readonly followers: (Read & { settle(isFilled: boolean): void })[];
}

/** Lets a read that lies within another in progress wait for that one, and not decode the same bytes again. */
export class SharedReads {
  readonly #leaders = new Set<Leader>();

  /** Fills `out`, by calling `fill` or from another read. If that one fails or is aborted, this one goes on alone. */
  async run(read: Read, fill: () => Promise<void>): Promise<void> {
    for (let leader = this.#leaderOf(read); leader; leader = this.#leaderOf(read)) {
      const { followers } = leader;
      if (await abortable(new Promise<boolean>((settle) => followers.push({ ...read, settle })), read.signal))
        return;
    }
    const own: Leader = { ...read, followers: [] };
    this.#leaders.add(own);
    let isFilled = false;
    try {
      await fill();
      isFilled = true;
    } finally {
      this.#leaders.delete(own);
      // The copies are made before the caller can change its bytes.
      for (const { offset, out, signal, settle } of own.followers) {
        const start = offset - own.offset;
        if (isFilled && !signal?.aborted) out.set(own.out.subarray(start, start + out.length));
        settle(isFilled);
      }
    }
  }

  #leaderOf({ offset, out }: Read): Leader | undefined {
    for (const leader of this.#leaders) {
      if (leader.offset <= offset && offset + out.length <= leader.offset + leader.out.length) return leader;
    }
    return undefined;
  }
}
