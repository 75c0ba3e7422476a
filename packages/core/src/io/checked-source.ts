import { UsageError } from "../errors.ts";
import type { RawSource } from "../platform/platform.ts";
import type { ByteReadOptions, LocalFile, OpenSource } from "./byte-source.ts";
import { checkRange, closedError, ioFailure } from "./failures.ts";

const BRAND = Symbol.for("asdf-ts.open-source");

/** All that an OpenSource is besides its bytes. */
export type SourceIdentity = Pick<OpenSource, "name" | "url" | "gzipped" | "local" | "openRelative">;

/** Makes any raw source an OpenSource: reads are checked, and every failure is one of our errors. */
export class CheckedSource implements OpenSource {
  readonly name: string;
  readonly url: string | undefined;
  readonly gzipped: boolean;
  readonly local: LocalFile | undefined;
  readonly openRelative: (reference: string) => Promise<OpenSource>;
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
    this.openRelative = async (reference: string): Promise<OpenSource> => identity.openRelative(reference);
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
