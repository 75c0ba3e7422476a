/** A read that starts no further than this from the end of the last one continues a run. */
const NEAR = 64 * 1024;
/** A header or two and then a slice are not yet a run. */
const READS_TO_START = 4;
const MOST_AHEAD = 512 * 1024;

/**
 * Spots a run of small reads that move forward, such as a walk over block headers. It reads ahead by
 * no more than the run has covered, so at most half of what is fetched goes unused.
 */
export class ReadAhead {
  #reads = 0;
  #runStart = 0;
  #lastStart = 0;
  #lastEnd = 0;

  /** Notes a read, and returns how many bytes after it are worth fetching too. */
  after(offset: number, length: number): number {
    const continues = length <= NEAR && offset >= this.#lastStart && offset <= this.#lastEnd + NEAR;
    this.#reads = continues ? this.#reads + 1 : 0;
    if (this.#reads <= READS_TO_START) this.#runStart = offset;
    this.#lastStart = offset;
    this.#lastEnd = offset + length;
    return Math.min(offset - this.#runStart, MOST_AHEAD);
  }
}
