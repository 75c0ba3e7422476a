import type { Block, BlockRange } from "./block.ts";
import type { StoredBlock } from "./stored-block.ts";

const BRAND = Symbol.for("asdf-ts.claimed-block");

/** The Block that a converter gets: a `source` that is looked up when it is first used. */
export class ClaimedBlock implements Block {
  /** The number or URI that the tree gave. */
  readonly source: number | string;
  /** The URL of the file whose tree gave it. */
  readonly fileUrl: string | undefined;
  readonly #find: (signal?: AbortSignal) => Promise<StoredBlock>;

  constructor(
    source: number | string,
    fileUrl: string | undefined,
    find: (signal?: AbortSignal) => Promise<StoredBlock>,
  ) {
    this.source = source;
    this.fileUrl = fileUrl;
    this.#find = find;
  }

  static is(value: object): value is ClaimedBlock {
    return BRAND in value;
  }

  get [BRAND](): true {
    return true;
  }

  /** Finds the block's header, in this file or in its external one. */
  async locate(signal?: AbortSignal): Promise<StoredBlock> {
    const block = await this.#find(signal);
    return block.successor ? block.successor.locate(signal) : block;
  }

  async describe(): ReturnType<Block["describe"]> {
    return (await this.locate()).describe();
  }

  async read(options?: BlockRange & { into?: Uint8Array }): Promise<Uint8Array> {
    return (await this.locate(options?.signal)).read(options);
  }

  async *chunks(options?: BlockRange): AsyncGenerator<Uint8Array> {
    yield* (await this.locate(options?.signal)).chunks(options);
  }
}
