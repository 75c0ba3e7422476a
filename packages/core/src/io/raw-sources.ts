import { platform } from "#platform";
import { IoError, UsageError } from "../base/errors.ts";
import { asBytes } from "../bytes/chunks.ts";
import { checkRange, closedError, fileChanged, ioFailure } from "../bytes/failures.ts";
import type { ByteReadOptions, ByteSource, LocalFile, OpenSource, RawSource } from "../bytes/source.ts";
import { abortable } from "../bytes/tasks.ts";

const BRAND = Symbol.for("asdf-ts.open-source");

/** All that an OpenSource is besides its bytes. */
export type SourceIdentity = Pick<
  OpenSource,
  "name" | "url" | "gzipped" | "local" | "inStore" | "openRelative"
>;

/** Makes any raw source an OpenSource: reads are checked, and every failure is one of our errors. */
export class CheckedSource implements OpenSource {
  readonly name: string;
  readonly url: string | undefined;
  readonly gzipped: boolean;
  readonly local: LocalFile | undefined;
  readonly inStore: OpenSource["inStore"];
  readonly openRelative: OpenSource["openRelative"];
  readonly #raw: RawSource;
  readonly #holdsHandle: boolean;
  #closing: Promise<void> | undefined;

  /** A source that `holdsHandle` is closed by `close()`; another stays readable. */
  constructor(raw: RawSource, identity: SourceIdentity, { holdsHandle = true } = {}) {
    this.#raw = raw;
    this.#holdsHandle = holdsHandle;
    this.name = identity.name;
    this.url = identity.url;
    this.gzipped = identity.gzipped;
    this.local = identity.local;
    this.inStore = identity.inStore;
    this.openRelative = async (reference, options): Promise<OpenSource> =>
      identity.openRelative(reference, options);
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** Also true for one from another copy of core. */
  static is(value: unknown): value is OpenSource {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  get size(): number {
    return this.#raw.size;
  }

  get closed(): boolean {
    return this.#closing !== undefined;
  }

  async read(offset: number, length: number, options: ByteReadOptions = {}): Promise<Uint8Array> {
    const { into, signal } = options;
    signal?.throwIfAborted();
    if (this.closed) throw closedError(this.name);
    checkRange(offset, length, this.size, this.name);
    if (into && (into.length !== length || into.byteLength !== length)) {
      const reason = `into must be a Uint8Array of the ${length} bytes asked for, but holds ${into.byteLength}`;
      throw new UsageError("invalid-buffer", reason, { file: this.name });
    }
    if (length === 0) return into ?? new Uint8Array(0);
    try {
      return await this.#raw.read(offset, length, options);
    } catch (error) {
      signal?.throwIfAborted();
      throw ioFailure(error, "read", this.name);
    }
  }

  async close(): Promise<void> {
    if (!this.#holdsHandle) return;
    this.#closing ??= this.#release();
    await this.#closing;
  }

  async #release(): Promise<void> {
    try {
      await this.#raw.close?.();
    } catch (error) {
      throw ioFailure(error, "close", this.name);
    }
  }
}

const BLOB_PIECE = 16 * 2 ** 20;

/** Reads the caller's bytes where they lie. */
export function bytesSource(bytes: Uint8Array, name: string): RawSource {
  const size = bytes.length;
  return {
    size,
    read(offset: number, length: number, options?: ByteReadOptions): Uint8Array {
      if (bytes.length < size) throw fileChanged(name, "its buffer was transferred or shrunk");
      const copy = options?.into ?? platform.allocate(length);
      copy.set(bytes.subarray(offset, offset + length));
      return copy;
    },
  };
}

/** Reads a Blob or File, in pieces so that a large read needs no second copy of itself. */
export function blobSource(blob: Blob, name: string): RawSource {
  const readPiece = async (offset: number, length: number): Promise<Uint8Array> =>
    exactly(await blob.slice(offset, offset + length).arrayBuffer(), offset, length, name);
  return {
    size: blob.size,
    async read(offset: number, length: number, { into, signal }: ByteReadOptions = {}): Promise<Uint8Array> {
      if (!into && length <= BLOB_PIECE) return readPiece(offset, length);
      const bytes = into ?? platform.allocate(length);
      for (let at = 0; at < length; at += BLOB_PIECE) {
        signal?.throwIfAborted();
        bytes.set(await readPiece(offset + at, Math.min(BLOB_PIECE, length - at)), at);
      }
      return bytes;
    },
  };
}

/** Holds a user's source to its contract. It may ignore `into` and the signal, and lend its own bytes. */
export function customSource(source: ByteSource, name: string): RawSource {
  if (!Number.isSafeInteger(source.size) || source.size < 0) {
    const reason = `a ByteSource's size must be a whole number of bytes, not ${String(source.size)}`;
    throw new UsageError("invalid-source", reason, { file: name });
  }
  let closed = false;
  return {
    size: source.size,
    async read(offset: number, length: number, options: ByteReadOptions = {}): Promise<Uint8Array> {
      const into = options.into ?? platform.allocate(length);
      const pending = source.read(offset, length, { into, signal: options.signal });
      // Bytes that come at once are copied at once, before the source can reuse their buffer.
      const bytes = asBytes(pending) ?? (await abortable(pending, options.signal));
      if (closed) throw closedError(name);
      const checked = exactly(bytes, offset, length, name);
      if (checked.buffer !== into.buffer || checked.byteOffset !== into.byteOffset) into.set(checked);
      return into;
    },
    async close(): Promise<void> {
      closed = true;
      await source.close?.();
    },
  };
}

function exactly(result: unknown, offset: number, length: number, file: string): Uint8Array {
  const bytes = asBytes(result);
  if (bytes?.length === length) return bytes;
  const reason = `asked for ${length} bytes at offset ${offset}, the source gave ${bytes?.length ?? "no bytes"}`;
  throw new IoError("short-read", reason, { file });
}
