import type { ByteReadOptions, OpenSource } from "../io/byte-source.ts";
import { fileChanged } from "../io/failures.ts";
import { type Layout, readLayout } from "../layout/read-layout.ts";
import { checkLimit } from "../limits.ts";
import type { BlockSource } from "./block-source.ts";
import { BlockTable } from "./block-table.ts";
import { HandlePool } from "./handle-pool.ts";
import { type ReadContext, StoredBlock } from "./stored-block.ts";
import { TaskQueue } from "./task-queue.ts";

interface Part {
  readonly block: StoredBlock;
  readonly source: PartSource;
}

/** The files that hold one file's external blocks. Only a few are open at any time. */
export class ExternalFiles {
  private readonly pool: HandlePool;
  private readonly context: ReadContext;
  private readonly parts = new Map<string, Part>();
  private readonly openings = new Map<string, TaskQueue>();

  constructor(main: OpenSource, context: ReadContext) {
    this.pool = new HandlePool(main);
    this.context = context;
  }

  /** The first block of the file that `uri` names. */
  async block(uri: string, signal?: AbortSignal): Promise<StoredBlock> {
    return (await this.part(uri, signal)).block;
  }

  /** Reads a file into memory as far as the end of its first block. */
  async load(uri: string, signal?: AbortSignal): Promise<void> {
    const { block, source } = await this.part(uri, signal);
    const end = block.header.dataOffset + block.header.usedSize;
    checkLimit(this.context.limits, "maxDecodedBytes", end, "the external block", block.place);
    await source.load(end, signal);
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private part(uri: string, signal?: AbortSignal): Part | Promise<Part> {
    const known = this.parts.get(uri);
    if (known) return known;
    const queue = this.openings.get(uri) ?? new TaskQueue();
    this.openings.set(uri, queue);
    return queue.run(async () => this.parts.get(uri) ?? this.open(uri, signal), signal);
  }

  private async open(uri: string, signal?: AbortSignal): Promise<Part> {
    const { source, layout } = await this.pool.use(uri, async (opened) => {
      const layout = await readLayout(opened, { ...this.context, signal });
      return { layout, source: new PartSource(this.pool, uri, opened, layout) };
    });
    const table = BlockTable.open(source, layout);
    const part = { source, block: new StoredBlock(table, await table.header(0, signal), this.context) };
    this.parts.set(uri, part);
    return part;
  }
}

/** An external file that the pool may close between reads, and that must be the same when opened again. */
class PartSource implements BlockSource {
  readonly name: string;
  readonly url: string | undefined;
  readonly size: number;
  private readonly pool: HandlePool;
  private readonly uri: string;
  private readonly firstBlock: Layout["firstBlock"];
  private readonly trusted = new WeakSet<OpenSource>();
  private memory: Uint8Array | undefined;

  constructor(pool: HandlePool, uri: string, opened: OpenSource, layout: Layout) {
    this.pool = pool;
    this.uri = uri;
    this.name = opened.name;
    this.url = opened.url;
    this.size = opened.size;
    this.firstBlock = layout.firstBlock;
    this.trusted.add(opened);
  }

  get closed(): boolean {
    return this.pool.closed;
  }

  async load(length: number, signal?: AbortSignal): Promise<void> {
    this.memory ??= await this.read(0, length, { signal });
  }

  async read(offset: number, length: number, options?: ByteReadOptions): Promise<Uint8Array> {
    if (this.memory && offset + length <= this.memory.length) {
      const out = options?.into ?? new Uint8Array(length);
      out.set(this.memory.subarray(offset, offset + length));
      return out;
    }
    return this.pool.use(this.uri, async (opened) => {
      if (!this.trusted.has(opened)) await this.assertSame(opened);
      return opened.read(offset, length, options);
    });
  }

  /** The header holds the checksum, so it stands for the data. */
  private async assertSame(opened: OpenSource): Promise<void> {
    if (opened.size !== this.size || !(await hasHeader(opened, this.firstBlock))) {
      throw fileChanged(this.name, "it holds another block");
    }
    this.trusted.add(opened);
  }
}

async function hasHeader(source: OpenSource, block: Layout["firstBlock"]): Promise<boolean> {
  if (!block) return false;
  const bytes = await source.read(block.offset, block.header.length);
  return bytes.every((byte, i) => byte === block.header[i]);
}
