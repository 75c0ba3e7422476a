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
