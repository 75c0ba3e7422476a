/** Where a writer puts bytes, in order. */
export interface ByteSink {
  /** How many bytes have been written. */
  readonly position: number;
  /** The caller may reuse `bytes` once the promise settles, and starts no other write before then. */
  write(bytes: Uint8Array): Promise<void>;
  /** Overwrites bytes already written. Streams cannot, and lack this. */
  patch?(offset: number, bytes: Uint8Array): Promise<void>;
}

/** The part of a Node `Writable` that a target needs. */
export interface NodeWritable {
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): boolean;
  end(callback: () => void): unknown;
}

/** Anything that can be written to: a path, a `file:` URL, a store's URL, or a Node or web stream. */
export type Target = string | URL | WritableStream<Uint8Array> | NodeWritable;

/** How far a long operation has come. */
export interface Progress {
  /** Bytes done so far. */
  done: number;
  /** Bytes in all, where that is known. */
  total?: number;
}

/** What every long operation takes. */
export interface TaskOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** How a path is written. */
export interface OutputOptions {
  sync: boolean;
  signal?: AbortSignal;
  /** Whether the write depends on the old file being unchanged, so that other processes must be locked out. */
  isUpdate?: boolean;
}

/** The far end of a write: a file being replaced, a stream, or memory. Its errors are not yet ours. */
export interface Output {
  /** The caller may reuse `bytes` once the promise settles. */
  write(bytes: Uint8Array): Promise<void>;
  patch?(offset: number, bytes: Uint8Array): Promise<void>;
  /** Makes the bytes final. `approve` is called at the last moment at which throwing can prevent that. */
  commit(approve: () => Promise<void>): Promise<void>;
  /** Gives up and cleans up. It never fails. */
  discard(reason: unknown): Promise<void>;
}
