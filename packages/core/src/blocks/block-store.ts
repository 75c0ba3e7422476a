import { FormatError, UsageError } from "../errors.ts";
import type { TaskOptions } from "../io/byte-sink.ts";
import type { OpenSource } from "../io/byte-source.ts";
import type { Layout } from "../layout/read-layout.ts";
import { checkLimit } from "../limits.ts";
import type { Block, BlockHeader } from "./block.ts";
import { BlockTable } from "./block-table.ts";
import { drain } from "./bytes.ts";
import { ClaimedBlock } from "./claimed-block.ts";
import { DecodedCache } from "./decoded-cache.ts";
import { ExternalFiles } from "./external-files.ts";
import type { PlannedBlock } from "./planned-block.ts";
import { type ReadContext, StoredBlock } from "./stored-block.ts";

/** How a file's blocks are read. */
export type BlockStoreOptions = Omit<ReadContext, "cache"> & { signal?: AbortSignal };

/** The blocks of one open file, and which of them converters have claimed. */
export class BlockStore {
  readonly source: OpenSource;
  /** Where the first block starts, if there is one. */
  readonly firstOffset: number | undefined;
  private readonly table: BlockTable;
  private readonly context: ReadContext;
  private readonly externals: ExternalFiles;
  private readonly claims = new Map<number | string, ClaimedBlock>();
  private readonly blocks: StoredBlock[] = [];
  private origins: (StoredBlock | undefined)[] = [];

  private constructor(source: OpenSource, layout: Layout, options: BlockStoreOptions) {
    const { limits, validateChecksums, ioBlockSize, onWarning, findCompressor } = options;
    this.source = source;
    this.firstOffset = layout.firstBlock?.offset;
    this.table = BlockTable.open(source, layout);
    this.context = {
      limits,
      validateChecksums,
      ioBlockSize,
      onWarning,
      findCompressor,
      cache: new DecodedCache(),
    };
    this.externals = new ExternalFiles(source, this.context);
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
    let block = this.claims.get(source);
    if (block) return block;
    if (typeof source !== "string" && !Number.isInteger(source)) {
      const reason = `a block's source must be a whole number or a URI, not ${String(source)}`;
      throw new FormatError("bad-block-source", reason, { file: this.source.name });
    }
    block = this.refer(source);
    this.claims.set(source, block);
    return block;
  }

  /** The headers of all internal blocks. It fails if damage may hide some. */
  async headers(options: TaskOptions = {}): Promise<BlockHeader[]> {
    return (await this.table.all(options.signal)).map((header) => ({ ...header }));
  }

  /** Makes every claimed block readable after `close`, given a source that is in memory. */
  async preload({ signal, onProgress }: TaskOptions = {}): Promise<void> {
    const blocks = new Set<StoredBlock>();
    for (const claim of this.claims.values()) blocks.add(await claim.locate(signal));
    const decodedSize = totalSize([...blocks].filter(({ header }) => header.compression !== null));
    const place = { file: this.source.name };
    checkLimit(this.context.limits, "maxDecodedBytes", decodedSize, "the decoded size of the blocks", place);

    for (const source of this.claims.keys()) {
      if (typeof source === "string") await this.externals.load(source, signal);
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
    for (const [source, claim] of this.claims) {
      const block = await claim.locate(signal);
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
    this.context.cache.close();
    return this.externals.close();
  }

  /** Takes note that this file was just written from `plan`, over the file that the plan's blocks are in. */
  adopt(plan: { readonly blocks: readonly PlannedBlock[] }): void {
    this.origins = plan.blocks.map(({ stored }) => stored);
    plan.blocks.forEach(({ stored, compression, streamed }, number) => {
      if (!stored) return;
      stored.compression = compression;
      // Rows are appended to this file from now on, and the older block's readers must see them.
      if (streamed) stored.successor = this.refer(number);
    });
  }

  /**
   * Throws if `plan`, written over this file, would drop appended rows. A stream that an update made from a
   * producer has no Block in the tree, so the next update would start it afresh.
   */
  assertKeepsAppended(plan: { readonly blocks: readonly PlannedBlock[] }): void {
    const last = this.origins.length - 1;
    const next = plan.blocks.at(-1);
    if (!this.blocks[last]?.wasExtended || this.origins[last] || !next?.streamed || next.stored) return;
    const reason =
      "the tree still holds the new stream, without the rows appended since; open the file again";
    throw new UsageError("appended-rows-lost", reason, { file: this.source.name });
  }

  /** Whether `block` is this file's block with that number, or what that block was copied from. */
  holds(number: number, block: StoredBlock | undefined): boolean {
    return block !== undefined && (this.blocks[number] === block || this.origins[number] === block);
  }

  /** Whether a converter has claimed a block, in a file of `count` blocks. */
  isClaimed(number: number, count: number): boolean {
    return this.claims.has(number) || this.claims.has(number - count);
  }

  /** Every internal block. It fails if damage may hide some. */
  async all(signal?: AbortSignal): Promise<StoredBlock[]> {
    return (await this.table.all(signal)).map((header) => this.blockOf(header));
  }

  private refer(source: number | string): ClaimedBlock {
    return new ClaimedBlock(source, this.source.url, async (signal) =>
      typeof source === "string"
        ? this.externals.block(source, signal)
        : (this.blocks[source] ?? this.blockOf(await this.table.header(source, signal))),
    );
  }

  private blockOf(header: BlockHeader): StoredBlock {
    this.blocks[header.index] ??= new StoredBlock(this.table, header, this.context);
    return this.blocks[header.index];
  }
}

function totalSize(blocks: Iterable<StoredBlock>): number {
  let total = 0;
  for (const { header } of blocks) total += header.dataSize;
  return total;
}
