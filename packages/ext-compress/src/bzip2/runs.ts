import { crc32, RUN_START } from "./format.ts";

const LONGEST_RUN = 255;

/** Fills one block, shortening runs of equal bytes: the first step of encoding. */
export class RunPacker {
  /** The checksum of the bytes taken. */
  crc = 0;
  readonly #block: Uint8Array;
  #length = 0;
  #last = -1;
  #run = 0;

  constructor(capacity: number) {
    this.#block = new Uint8Array(capacity);
  }

  get packed(): Uint8Array {
    return this.#block.subarray(0, this.#length);
  }

  /** Takes as many bytes as fit, and returns their count. */
  add(bytes: Uint8Array): number {
    const block = this.#block;
    let length = this.#length;
    let last = this.#last;
    let run = this.#run;
    let taken = 0;
    for (; taken < bytes.length && length + 2 <= block.length; taken++) {
      const byte = bytes[taken];
      run = byte === last && run < LONGEST_RUN ? run + 1 : 1;
      last = byte;
      if (run <= RUN_START) block[length++] = byte;
      if (run === RUN_START) length++;
      if (run >= RUN_START) block[length - 1] = run - RUN_START;
    }
    [this.#length, this.#last, this.#run] = [length, last, run];
    this.crc = crc32(this.crc, bytes.subarray(0, taken));
    return taken;
  }
}

/** Restores a block's runs, a piece at a time, since a block can grow fifty times. */
export class RunUnpacker {
  /** The checksum of the bytes given. */
  crc = 0;
  readonly #block: Uint8Array;
  #at = 0;
  #last = -1;
  #run = 0;

  constructor(block: Uint8Array) {
    this.#block = block;
  }

  get done(): boolean {
    return this.#at === this.#block.length;
  }

  /** Writes the next bytes to `room`, which holds more than 255, and returns the part that it used. */
  next(room: Uint8Array): Uint8Array {
    const block = this.#block;
    let at = this.#at;
    let last = this.#last;
    let run = this.#run;
    let length = 0;
    while (at < block.length && length + LONGEST_RUN <= room.length) {
      const byte = block[at++];
      if (run === RUN_START) {
        for (const end = length + byte; length < end; length++) room[length] = last;
        run = 0;
      } else {
        run = byte === last ? run + 1 : 1;
        last = byte;
        room[length++] = byte;
      }
    }
    [this.#at, this.#last, this.#run] = [at, last, run];
    const piece = room.subarray(0, length);
    this.crc = crc32(this.crc, piece);
    return piece;
  }
}
