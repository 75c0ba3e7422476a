import { platform } from "#platform";
import { checkLimit } from "../base/limits.ts";
import { closedError, fileChanged } from "../bytes/failures.ts";
import type { ByteReadOptions, OpenSource } from "../bytes/source.ts";
import { ignore, TaskQueue } from "../bytes/tasks.ts";
import type { BlockSource } from "../layout/block-source.ts";
import { BlockTable } from "../layout/block-table.ts";
import { type Layout, readLayout } from "../layout/read-layout.ts";
import { type ReadContext, StoredBlock } from "./stored-block.ts";

interface OpenPart {
  readonly block: StoredBlock;
  readonly source: PartSource;
}

/** The files that hold one file's external blocks. Only a few are open at any time. */
export class ExternalBlocks {
  readonly #pool: HandlePool;
  readonly #context: ReadContext;
  readonly #main: OpenSource;
  /** What was at each part's path when the main file was opened. */
  readonly #stamps = new Map<string, string | undefined>();
  readonly #parts = new Map<string, OpenPart>();
  readonly #openings = new Map<string, TaskQueue>();

  constructor(main: OpenSource, context: ReadContext) {
    this.#pool = new HandlePool(main);
    this.#context = context;
    this.#main = main;
  }

  watch(uri: string): void {
    if (!this.#stamps.has(uri)) this.#stamps.set(uri, this.#stampOf(uri));
  }

  /** Only names below the main file's folder are looked at, since no other may reach the file system unasked. */
  #stampOf(uri: string): string | undefined {
    const { files } = platform;
    const { url, local } = this.#main;
    for (const base of [url, local && platform.toUrl(local.path)?.href]) {
      if (!files || !base?.startsWith("file:") || !URL.canParse(uri, base)) continue;
      const part = new URL(uri, base);
      const isBelow =
        part.href.startsWith(new URL(".", base).href) && !/%(2f|5c|(?![\da-f]{2}))/i.test(part.pathname);
      const stamp = isBelow ? files.stampOf(files.toPath(part)) : undefined;
      if (stamp) return stamp;
    }
    return undefined;
  }

  /** Our writes never reuse a part's name while it exists, but Python's do, and a part may be deleted. */
  async #assertOwnVersion(uri: string, name: string): Promise<void> {
    const stamp = this.#stamps.get(uri);
    if (stamp === this.#stampOf(uri)) return;
    if (stamp !== undefined) throw fileChanged(name, "it is not the part that was there then");
    // A part that has arrived since belongs to the main file that is there now.
    await this.#main.local?.assertUnchanged();
  }

  /** The first block of the file that `uri` names. */
  async block(uri: string, signal?: AbortSignal): Promise<StoredBlock> {
    return (await this.#part(uri, signal)).block;
  }

  /** Reads a file into memory as far as the end of its first block. */
  async load(uri: string, signal?: AbortSignal): Promise<void> {
    const { block, source } = await this.#part(uri, signal);
    const end = block.header.dataOffset + block.header.usedSize;
    checkLimit(this.#context.limits, "maxDecodedBytes", end, "the external block", block.place);
    await source.load(end, signal);
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  #part(uri: string, signal?: AbortSignal): OpenPart | Promise<OpenPart> {
    const known = this.#parts.get(uri);
    if (known) return known;
    const queue = this.#openings.get(uri) ?? new TaskQueue();
    this.#openings.set(uri, queue);
    return queue.run(async () => this.#parts.get(uri) ?? this.#open(uri, signal), signal);
  }

  async #open(uri: string, signal?: AbortSignal): Promise<OpenPart> {
    const { source, layout } = await this.#pool.use(uri, async (opened) => {
      const assertOwnVersion = (): Promise<void> => this.#assertOwnVersion(uri, opened.name);
      await assertOwnVersion();
      const layout = await readLayout(opened, { ...this.#context, signal });
      return { layout, source: new PartSource(this.#pool, uri, opened, layout, assertOwnVersion) };
    });
    const table = BlockTable.open(source, layout);
    const part = { source, block: new StoredBlock(table, await table.header(0, signal), this.#context) };
    this.#parts.set(uri, part);
    return part;
  }
}

/** An external file that the pool may close between reads, and that must be the same when opened again. */
class PartSource implements BlockSource {
  readonly name: string;
  readonly url: string | undefined;
  readonly size: number;
  readonly #pool: HandlePool;
  readonly #uri: string;
  readonly #assertOwnVersion: () => Promise<void>;
  readonly #firstBlock: Layout["firstBlock"];
  readonly #trusted = new WeakSet<OpenSource>();
  #memory: Uint8Array | undefined;

  constructor(
    pool: HandlePool,
    uri: string,
    opened: OpenSource,
    layout: Layout,
    assertOwnVersion: () => Promise<void>,
  ) {
    this.#pool = pool;
    this.#assertOwnVersion = assertOwnVersion;
    this.#uri = uri;
    this.name = opened.name;
    this.url = opened.url;
    this.size = opened.size;
    this.#firstBlock = layout.firstBlock;
    this.#trusted.add(opened);
  }

  get closed(): boolean {
    return this.#pool.closed;
  }

  async load(length: number, signal?: AbortSignal): Promise<void> {
    this.#memory ??= await this.read(0, length, { signal });
  }

  async read(offset: number, length: number, options?: ByteReadOptions): Promise<Uint8Array> {
    if (this.#memory && offset + length <= this.#memory.length) {
      const out = options?.into ?? new Uint8Array(length);
      out.set(this.#memory.subarray(offset, offset + length));
      return out;
    }
    return this.#pool.use(this.#uri, async (opened) => {
      if (!this.#trusted.has(opened)) await this.#assertSame(opened);
      return opened.read(offset, length, options);
    });
  }

  /** The header holds the checksum, so it stands for the data. */
  async #assertSame(opened: OpenSource): Promise<void> {
    await this.#assertOwnVersion();
    if (opened.size !== this.size || !(await hasHeader(opened, this.#firstBlock))) {
      throw fileChanged(this.name, "it holds another block");
    }
    this.#trusted.add(opened);
  }
}

async function hasHeader(source: OpenSource, block: Layout["firstBlock"]): Promise<boolean> {
  if (!block) return false;
  const bytes = await source.read(block.offset, block.header.length);
  return bytes.every((byte, i) => byte === block.header[i]);
}

const MAX_OPEN = 16;

interface Handle {
  readonly source: Promise<OpenSource>;
  users: number;
}

/** Opens the files that a main file names, and closes the longest unused to stay within a few handles. */
class HandlePool {
  closed = false;
  readonly #main: OpenSource;
  readonly #handles = new Map<string, Handle>();
  readonly #waiting: (() => void)[] = [];
  #running = 0;

  constructor(main: OpenSource) {
    this.#main = main;
  }

  /** Runs `task` with the file open. A task must not wait for another. */
  async use<Result>(uri: string, task: (source: OpenSource) => Promise<Result>): Promise<Result> {
    if (this.#running < MAX_OPEN) this.#running++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    let handle: Handle | undefined;
    try {
      handle = this.#take(uri);
      return await task(await handle.source);
    } finally {
      if (handle) handle.users--;
      const next = this.#waiting.shift();
      if (next) next();
      else this.#running--;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    const handles = [...this.#handles.values()];
    this.#handles.clear();
    await Promise.all(handles.map(release));
  }

  #take(uri: string): Handle {
    if (this.closed) throw closedError(this.#main.name);
    const handle = this.#handles.get(uri) ?? this.#open(uri);
    handle.users++;
    this.#handles.delete(uri);
    this.#handles.set(uri, handle);
    return handle;
  }

  #open(uri: string): Handle {
    const source = this.#makeRoom().then(() => this.#main.openRelative(uri));
    source.catch(() => this.#handles.delete(uri));
    return { source, users: 0 };
  }

  async #makeRoom(): Promise<void> {
    if (this.#handles.size < MAX_OPEN) return;
    for (const [uri, handle] of this.#handles) {
      if (handle.users > 0) continue;
      this.#handles.delete(uri);
      return release(handle);
    }
  }
}

/** The file was only read, so a failure to close it loses nothing. */
function release(handle: Handle): Promise<void> {
  return handle.source.then((source) => source.close()).catch(ignore);
}
