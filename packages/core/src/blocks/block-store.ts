import { FormatError, UsageError } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import { drain } from "../bytes/bytes.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import type { OpenSource } from "../bytes/source.ts";
import type { Block, BlockHeader } from "../extension/block.ts";
import { BlockTable } from "../layout/block-table.ts";
import type { Layout } from "../layout/read-layout.ts";
import { DecodedCache } from "./decoder.ts";
import { ClaimedBlock, type FindBlock } from "./edited-block.ts";
import type { BlockEdits } from "./edits.ts";
import { ExternalBlocks } from "./external-blocks.ts";
import { type ReadContext, StoredBlock } from "./stored-block.ts";

/** How a file's blocks are read. */
export type BlockStoreOptions = Omit<ReadContext, "cache"> & { signal?: AbortSignal; cacheSize?: number };

/** What a store needs to know of the blocks of a write. */
interface WrittenBlocks {
  readonly blocks: readonly {
    stored?: StoredBlock;
    edited?: BlockEdits;
    compression: string | null;
    streamed: boolean;
  }[];
}

/** The blocks of one open file, and which of them converters have claimed. */
export class BlockStore {
  readonly source: OpenSource;
  /** Where the first block starts, if there is one. */
  firstOffset: number | undefined;
  readonly #table: BlockTable;
  readonly #context: ReadContext;
  readonly #externals: ExternalBlocks;
  readonly #claims = new Map<number | string, ClaimedBlock>();
  readonly #referred = new Map<number, ClaimedBlock>();
  readonly #blocks: StoredBlock[] = [];
  /** Set once blocks may have been added. A negative source goes on counting from here. */
  #countAtOpen: number | undefined;
  #origins: (StoredBlock | undefined)[] = [];

  private constructor(source: OpenSource, layout: Layout, options: BlockStoreOptions) {
    const { limits, validateChecksums, ioBlockSize, onWarning, findCompressor } = options;
    this.source = source;
    this.firstOffset = layout.firstBlock?.offset;
    this.#table = BlockTable.open(source, layout);
    this.#context = {
      limits,
      validateChecksums,
      ioBlockSize,
      onWarning,
      findCompressor,
      cache: new DecodedCache(options.cacheSize),
    };
    this.#externals = new ExternalBlocks(source, this.#context);
  }

  /** Checks the first block's header. The others are found when they are needed. */
  static async open(source: OpenSource, layout: Layout, options: BlockStoreOptions): Promise<BlockStore> {
    options.signal?.throwIfAborted();
    return new BlockStore(source, layout, options);
  }

  /** Whether the file has any internal block. */
  get hasBlocks(): boolean {
    return this.firstOffset !== undefined;
  }

  /** The block with this number (negative counts from the end), or the first of the file with this URI. */
  claim(source: number | string): Block {
    let block = this.#claims.get(source);
    if (block) return block;
    if (typeof source !== "string" && !Number.isInteger(source)) {
      const reason = `a block's source must be a whole number or a URI, not ${String(source)}`;
      throw new FormatError("bad-block-source", reason, { file: this.source.name });
    }
    if (typeof source === "string") this.watchPart(source);
    else this.#table.noteNamed(source);
    block = new ClaimedBlock(source, this.source.url, this.#find);
    this.#claims.set(source, block);
    return block;
  }

  /** Notes which file a URI names now, so that another that takes its place is not read for it. */
  watchPart(uri: string): void {
    this.#externals.watch(uri);
  }

  /** Takes note that this file, which had `count` blocks, was changed in place. */
  async refresh(firstOffset: number, count: number): Promise<void> {
    this.#countAtOpen ??= count;
    const headers = await this.#table.walkAgain(firstOffset);
    for (const header of headers) this.#blocks[header.index]?.renew(header);
    this.firstOffset = headers[0]?.offset;
  }

  /** The headers of all internal blocks. It fails if damage may hide some. */
  async headers(options: TaskOptions = {}): Promise<BlockHeader[]> {
    return (await this.#table.all(options.signal)).map((header) => ({ ...header }));
  }

  /** Makes every claimed block readable after `close`, given a source that is in memory. */
  async preload({ signal, onProgress }: TaskOptions = {}): Promise<void> {
    const blocks = new Set<StoredBlock>();
    for (const claim of this.#claims.values()) blocks.add(await claim.find(signal));
    const decodedSize = totalSize(
      [...blocks].filter(({ header, source }) => header.compression !== null || source !== this.source),
    );
    const place = { file: this.source.name };
    checkLimit(this.#context.limits, "maxDecodedBytes", decodedSize, "the decoded size of the blocks", place);

    for (const source of this.#claims.keys()) {
      if (typeof source === "string") await this.#externals.load(source, signal);
    }
    const total = totalSize(blocks);
    let done = 0;
    for (const block of blocks) {
      signal?.throwIfAborted();
      await block.hold({
        signal,
        onProgress: onProgress && ((part) => onProgress({ done: done + part.done, total })),
      });
      done += block.header.dataSize;
      onProgress?.({ done, total });
    }
  }

  /** Decodes every internal block and every claimed external one, and checks their sizes and checksums. */
  async verify({ signal, onProgress }: TaskOptions = {}): Promise<void> {
    const blocks = await this.all(signal);
    for (const [source, claim] of this.#claims) {
      const block = await claim.find(signal);
      if (typeof source === "string") blocks.push(block);
    }
    const total = totalSize(blocks);
    let done = 0;
    for (const block of blocks) {
      signal?.throwIfAborted();
      await drain(block.verifiedChunks(signal), ({ length }) => {
        done += length;
        onProgress?.({ done, total });
      });
    }
  }

  /** Closes external files and drops cached data. The main source is its opener's to close. */
  close(): Promise<void> {
    this.#context.cache.close();
    return this.#externals.close();
  }

  /** Takes note that this file was just written from `plan`, over the file that the plan's blocks are in. */
  adopt(plan: WrittenBlocks): void {
    this.#origins = plan.blocks.map(({ stored, edited }) => (edited ? undefined : stored));
    plan.blocks.forEach(({ stored, edited, compression, streamed }, number) => {
      if (!stored || edited) return;
      stored.compression = compression;
      // Rows are appended to this file from now on, and the older block's readers must see them.
      if (streamed) stored.successor = this.refer(number);
    });
  }

  /** The Blocks that read from this file. */
  handedOut(): ClaimedBlock[] {
    return [...new Set([...this.#claims.values(), ...this.#referred.values()])].filter(({ moved }) => !moved);
  }

  /**
   * Call it before some bytes of a block are overwritten, in a file of `count` blocks. The Blocks handed out so far
   * keep their bytes through `undo`.
   */
  willOverwrite(number: number, count: number, undo: BlockEdits): void {
    const fresh = new ClaimedBlock(number, this.source.url, this.#find);
    for (const source of [number, number - (this.#countAtOpen ?? count)]) {
      for (const handed of [this.#claims, this.#referred]) {
        const old = handed.get(source);
        if (!old) continue;
        if (!old.moved) old.moveTo(fresh, undo);
        handed.set(source, fresh);
      }
    }
    this.#origins[number] = undefined;
  }

  /**
   * Throws if `plan`, written over this file, would drop appended rows. A stream that an update made from a
   * producer has no Block in the tree, so the next update would start it afresh.
   */
  assertKeepsAppended(plan: WrittenBlocks): void {
    const last = this.#origins.length - 1;
    const next = plan.blocks.at(-1);
    if (!this.#blocks[last]?.wasExtended || this.#origins[last] || !next?.streamed || next.stored) return;
    const reason =
      "the tree still holds the new stream, without the rows appended since; open the file again";
    throw new UsageError("appended-rows-lost", reason, { file: this.source.name });
  }

  /** Whether `block` is this file's block with that number, or what that block was copied from. */
  holds(number: number, block: StoredBlock | undefined): boolean {
    return block !== undefined && (this.#blocks[number] === block || this.#origins[number] === block);
  }

  /** Whether a converter has claimed a block, in a file of `count` blocks. */
  isClaimed(number: number, count: number): boolean {
    // The tree still holds what an update in place added, and will write that again.
    if (number >= (this.#countAtOpen ?? count)) return true;
    return this.#claims.has(number) || this.#claims.has(number - (this.#countAtOpen ?? count));
  }

  /** Every internal block. It fails if damage may hide some. */
  async all(signal?: AbortSignal): Promise<StoredBlock[]> {
    return (await this.#table.all(signal)).map((header) => this.#blockOf(header));
  }

  /** Like `claim`, but a rewrite still takes the block for one that no converter knows. */
  refer(number: number): ClaimedBlock {
    const block = this.#referred.get(number) ?? new ClaimedBlock(number, this.source.url, this.#find);
    this.#referred.set(number, block);
    return block;
  }

  readonly #find: FindBlock = async (source, signal, withData) => {
    if (typeof source === "string") return this.#externals.block(source, signal);
    const number = source < 0 ? source + (this.#countAtOpen ?? 0) : source;
    return this.#blocks[number] ?? this.#blockOf(await this.#table.header(number, signal, withData));
  };

  #blockOf(header: BlockHeader): StoredBlock {
    this.#blocks[header.index] ??= new StoredBlock(this.#table, header, this.#context);
    return this.#blocks[header.index];
  }
}

function totalSize(blocks: Iterable<StoredBlock>): number {
  let total = 0;
  for (const { header } of blocks) total += header.dataSize;
  return total;
}
