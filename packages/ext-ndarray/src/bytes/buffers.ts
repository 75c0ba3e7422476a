import { FormatError, LimitError } from "@asdf-ts/core";

/** Runs something that makes a large buffer or view, and explains the engine's refusal. */
export function withinMemory<T>(length: number, make: () => T): T {
  try {
    return make();
  } catch (cause) {
    const reason = `${length} items do not fit one buffer here; read a slice, or use pieces()`;
    throw new LimitError("out-of-memory", reason, { cause });
  }
}

export function allocate<T>(Data: new (length: number) => T, length: number): T {
  return withinMemory(length, () => new Data(length));
}

/** Small scratch buffers that are not in use. Fresh memory costs page faults, and keeps the collector busy. */
const spares: WeakRef<Uint8Array>[] = [];
const MAX_SPARE_BYTES = 4 * 2 ** 20;
const MAX_SPARES = 256;

/** At least so many bytes, with anything in them. */
export function takeScratch(length: number): Uint8Array {
  const spare = spares.pop()?.deref();
  return spare && spare.length >= length ? spare : allocate(Uint8Array, length);
}

/** Call it only when no read can still be writing to the buffer. */
export function returnScratch(bytes: Uint8Array): void {
  if (bytes.length > 0 && bytes.length <= MAX_SPARE_BYTES && spares.length < MAX_SPARES)
    spares.push(new WeakRef(bytes));
}

/** A typed array's own bytes, not those of the buffer behind it. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return withinMemory(byteLength, () => new Uint8Array(buffer, byteOffset, byteLength));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The name of a typed array's built-in class. It holds for subclasses such as Buffer, and across realms. */
export function classOf(value: unknown): string | undefined {
  const name = ArrayBuffer.isView(value) ? (value as Uint8Array)[Symbol.toStringTag] : undefined;
  return (name as string) === "DataView" ? undefined : name;
}

/** Spells a value for an error message, briefly. */
export function formatValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value !== "object" || value === null) return String(value).slice(0, 60);
  return classOf(value) ? `a ${classOf(value)}` : "real" in value ? "a complex number" : "an object";
}

/** Takes exact numbers of bytes from chunks of any lengths, going forward only. */
export class ChunkCursor {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** The next bytes, in `into` or in a new buffer. */
  async take(length: number, into: Uint8Array = allocate(Uint8Array, length)): Promise<Uint8Array> {
    await this.#advance(length, into);
    return into;
  }

  skip(length: number): Promise<void> {
    return this.#advance(length);
  }

  /** Runs the source to its end, where it may check a length or a checksum. */
  async finish(): Promise<void> {
    while (!(await this.#chunks.next()).done);
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  async #advance(length: number, into?: Uint8Array): Promise<void> {
    for (let done = 0; done < length; ) {
      if (this.#rest.length === 0) {
        const next = await this.#chunks.next();
        if (next.done)
          throw new FormatError("truncated-block", "the block is truncated: its data ends early");
        this.#rest = next.value;
      }
      const part = this.#rest.subarray(0, length - done);
      into?.set(part, done);
      this.#rest = this.#rest.subarray(part.length);
      done += part.length;
    }
  }
}
