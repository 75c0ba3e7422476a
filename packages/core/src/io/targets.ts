import { platform } from "#platform";
import { UsageError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { checkLimit } from "../base/limits.ts";
import { type Bytes, isBytes } from "../bytes/bytes.ts";
import { ioFailure, noFileSystem } from "../bytes/failures.ts";
import type { ByteSink, Output, Target } from "../bytes/sink.ts";
import type { SourceOptions } from "../bytes/source.ts";
import { streamOutput } from "../bytes/stream-output.ts";
import { abortable } from "../bytes/tasks.ts";
import { bareUrl, displayUrl, isHttp, isUrl, parseLocation } from "../bytes/urls.ts";
import { MemoryStore } from "../platform/spool.ts";
import { gzipOutput } from "./gzip.ts";
import type { StoreOptions } from "./stores.ts";

/** How a target is written. */
export interface TargetOptions extends Pick<SourceOptions, "signal" | "fetch" | "retries" | "stores"> {
  /** Whether a file is flushed to its disk before it replaces the old one. On by default. */
  sync?: boolean;
  /** Gzips the whole output. The sink then has no `patch`. */
  gzip?: boolean;
  /** Called just before a file is renamed into place, or a stream ended. Throwing prevents that. */
  beforeCommit?: () => Promise<void>;
  /** For a store's URL: the version that the object must still have, or null if there must be no such object. */
  ifVersion?: string | null;
}

/** The public `writeToTarget`, for a caller that says how to find stores. */
export async function writeToTarget(
  target: Target,
  write: (sink: ByteSink) => Promise<void>,
  options: TargetOptions & StoreOptions = {},
): Promise<void> {
  const { name } = describeTarget(target);
  const output = await openOutput(target, options).catch((error) => {
    options.signal?.throwIfAborted();
    throw ioFailure(error, "write", name);
  });
  await writeToOutput(output, name, write, options);
}

/** Returns what `write` puts in its sink, which `limits.maxDecodedBytes` bounds if it is given. */
export async function writeToBytes(
  write: (sink: ByteSink) => Promise<void>,
  { signal, gzip, limits }: Pick<TargetOptions, "signal" | "gzip"> & { limits?: Limits } = {},
): Promise<Bytes> {
  const store = new MemoryStore();
  let written: Uint8Array = new Uint8Array(0);
  const output = {
    async write(bytes: Uint8Array): Promise<void> {
      if (limits)
        checkLimit(limits, "maxDecodedBytes", store.size + bytes.length, "the size of the file in memory");
      store.append(bytes);
    },
    patch: async (offset: number, bytes: Uint8Array): Promise<void> => store.write(offset, bytes),
    async commit(): Promise<void> {
      written = store.read(0, store.size);
    },
    async discard(): Promise<void> {},
  };
  await writeToOutput(output, "<bytes>", write, { signal, gzip });
  return written;
}

async function writeToOutput(
  destination: Output,
  name: string,
  write: (sink: ByteSink) => Promise<void>,
  options: TargetOptions,
): Promise<void> {
  const { signal } = options;
  let output = destination;
  try {
    signal?.throwIfAborted();
    if (options.gzip) output = await gzipOutput(output, signal);
    const sink = new BufferedSink(output, name, signal);
    // What `write` waits for, such as a plugin's data, may not heed the signal.
    await abortable(write(sink), signal);
    await sink.finish();
    await commit(output, name, options);
  } catch (error) {
    await output.discard(error);
    throw error;
  }
}

/** What errors call a target, and the URL against which its external blocks resolve, if it has one. */
export function describeTarget(target: Target): { name: string; url?: string } {
  if (isStream(target)) return { name: "<stream>" };
  const path = locationOf(target);
  if (typeof path !== "string") return { name: displayUrl(path), url: bareUrl(path).href };
  return { name: path, url: platform.toUrl(path)?.href };
}

function isStream(target: Target): target is Exclude<Target, string | URL> {
  return typeof target === "object" && target !== null && ("getWriter" in target || "write" in target);
}

/** A path, or else a store's URL. */
function locationOf(target: string | URL): string | URL {
  if (target === "" || (typeof target !== "string" && !isUrl(target))) {
    throw new UsageError("invalid-target", "a target must be a path, a URL or a writable stream");
  }
  const location = parseLocation(target);
  if (typeof location === "string") return location;
  const file = displayUrl(location);
  if (isHttp(location)) {
    const reason = `cannot write to ${location.protocol} URLs; write to a path, to bytes or to a stream`;
    throw new UsageError("invalid-target", reason, { file });
  }
  if (location.protocol !== "file:") return location;
  if (!platform.files) throw noFileSystem(file);
  return platform.files.toPath(location);
}

async function openOutput(target: Target, options: TargetOptions & StoreOptions): Promise<Output> {
  const { signal, sync = true, beforeCommit } = options;
  if (isStream(target)) return streamOutput(target, { signal, keepOpen: platform.isStandardStream(target) });
  const path = locationOf(target);
  if (typeof path !== "string") return (await import("./stores.ts")).storeOutput(path, options);
  if (!platform.files) throw noFileSystem(String(target));
  return platform.files.openOutput(path, { sync, signal, isUpdate: beforeCommit !== undefined });
}

async function commit(output: Output, name: string, { signal, beforeCommit }: TargetOptions): Promise<void> {
  // What the caller's own hook throws is passed on as it is.
  let approving = false;
  try {
    await output.commit(async () => {
      approving = true;
      await beforeCommit?.();
      signal?.throwIfAborted();
      approving = false;
    });
  } catch (error) {
    signal?.throwIfAborted();
    throw approving ? error : ioFailure(error, "write", name);
  }
}

const BUFFER_BYTES = 256 * 1024;
/** How much of a large write goes out between looks at the signal. */
const WRITE_PIECE = 64 * 2 ** 20;

/** A sink that gathers small writes, and patches to them, into few large ones. */
export class BufferedSink implements ByteSink {
  readonly patch?: (offset: number, bytes: Uint8Array) => Promise<void>;
  readonly #output: Pick<Output, "write" | "patch">;
  readonly #name: string;
  readonly #signal: AbortSignal | undefined;
  /** It starts small, since many files are. */
  #buffer = platform.allocate(BUFFER_BYTES / 8);
  #buffered = 0;
  #sent = 0;
  /** Counted apart from what is sent, so that no slip in between can pass for the end of the file. */
  #taken = 0;
  #isBusy = false;
  #isFinished = false;
  #failure: unknown;

  constructor(output: Pick<Output, "write" | "patch">, name: string, signal?: AbortSignal) {
    this.#output = output;
    this.#name = name;
    this.#signal = signal;
    if (output.patch) this.patch = (offset, bytes): Promise<void> => this.#patch(offset, bytes);
  }

  get position(): number {
    return this.#sent + this.#buffered;
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (!isBytes(bytes)) this.#refuse("a sink takes only Uint8Arrays");
    if (this.#isBusy) this.#refuse("a write to a sink must be awaited before the next, and before the end");
    this.#check();
    this.#taken += bytes.length;
    if (this.#buffered + bytes.length >= BUFFER_BYTES) {
      this.#isBusy = true;
      try {
        await this.#flush();
        if (bytes.length >= BUFFER_BYTES) return await this.#send(bytes);
      } finally {
        this.#isBusy = false;
      }
    }
    if (this.#buffered + bytes.length > this.#buffer.length) {
      const small = this.#buffer;
      this.#buffer = platform.allocate(BUFFER_BYTES);
      this.#buffer.set(small.subarray(0, this.#buffered));
    }
    this.#buffer.set(bytes, this.#buffered);
    this.#buffered += bytes.length;
  }

  /** Sends what has gathered. Throws unless every byte has gone out, even if a write's error was caught. */
  async finish(): Promise<void> {
    if (this.#isBusy) this.#refuse("the last write to a sink was not awaited");
    this.#check();
    await this.#flush();
    if (this.#sent !== this.#taken)
      this.#refuse(`${this.#taken} bytes were written, but ${this.#sent} went out`);
    this.#check();
    this.#isFinished = true;
  }

  #refuse(reason: string): void {
    this.#failure ??= new UsageError("bad-write", reason, { file: this.#name });
  }

  async #flush(): Promise<void> {
    const bytes = this.#buffer.subarray(0, this.#buffered);
    this.#buffered = 0;
    await this.#send(bytes);
  }

  async #patch(offset: number, bytes: Uint8Array): Promise<void> {
    if (!isBytes(bytes)) this.#refuse("a sink takes only Uint8Arrays");
    this.#check();
    if (!Number.isInteger(offset) || offset < 0 || offset + bytes.length > this.position) {
      const reason = `cannot patch ${bytes.length} bytes at offset ${offset}: ${this.position} have been written`;
      throw new UsageError("invalid-range", reason, { file: this.#name });
    }
    if (offset >= this.#sent) return this.#buffer.set(bytes, offset - this.#sent);
    const gone = bytes.subarray(0, this.#sent - offset);
    if (gone.length < bytes.length) {
      this.#buffer.set(bytes.subarray(gone.length), offset + gone.length - this.#sent);
    }
    if (gone.length > 0) await this.#guard(this.#output.patch?.(offset, gone));
  }

  async #send(bytes: Uint8Array): Promise<void> {
    this.#sent += bytes.length;
    for (let at = 0; at < bytes.length; at += WRITE_PIECE) {
      await this.#guard(this.#output.write(bytes.subarray(at, at + WRITE_PIECE)));
    }
  }

  async #guard(work: Promise<void> | undefined): Promise<void> {
    try {
      await work;
    } catch (error) {
      this.#failure ??= ioFailure(error, "write", this.#name);
    }
    this.#check();
  }

  #check(): void {
    this.#signal?.throwIfAborted();
    if (this.#isFinished) this.#refuse("the file is already finished");
    if (this.#failure) throw this.#failure;
  }
}
