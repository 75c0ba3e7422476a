import { platform } from "#platform";
import { UsageError } from "../errors.ts";
import type { ByteSink } from "./byte-sink.ts";
import { ioFailure } from "./failures.ts";
import type { Output } from "./output.ts";

const BUFFER_BYTES = 256 * 1024;
/** How much of a large write goes out between looks at the signal. */
const WRITE_PIECE = 64 * 2 ** 20;

/** A sink that gathers small writes, and patches to them, into few large ones. */
export class BufferedSink implements ByteSink {
  readonly patch?: (offset: number, bytes: Uint8Array) => Promise<void>;
  readonly #output: Output;
  readonly #name: string;
  readonly #signal: AbortSignal | undefined;
  readonly #buffer = platform.allocate(BUFFER_BYTES);
  #buffered = 0;
  #sent = 0;
  #failure: unknown;

  constructor(output: Output, name: string, signal?: AbortSignal) {
    this.#output = output;
    this.#name = name;
    this.#signal = signal;
    if (output.patch) this.patch = (offset, bytes): Promise<void> => this.#patch(offset, bytes);
  }

  get position(): number {
    return this.#sent + this.#buffered;
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.#check();
    if (this.#buffered + bytes.length > BUFFER_BYTES) await this.flush();
    if (bytes.length >= BUFFER_BYTES) return this.#send(bytes);
    this.#buffer.set(bytes, this.#buffered);
    this.#buffered += bytes.length;
  }

  /** Sends what has gathered. Throws if any write has failed, even one whose error was caught. */
  async flush(): Promise<void> {
    this.#check();
    const bytes = this.#buffer.subarray(0, this.#buffered);
    this.#buffered = 0;
    await this.#send(bytes);
  }

  async #patch(offset: number, bytes: Uint8Array): Promise<void> {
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
      this.#failure = ioFailure(error, "write", this.#name);
    }
    this.#check();
  }

  #check(): void {
    this.#signal?.throwIfAborted();
    if (this.#failure) throw this.#failure;
  }
}
