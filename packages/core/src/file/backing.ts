import type { BlockPlan } from "../blocks/block-plan.ts";
import type { BlockStore } from "../blocks/block-store.ts";
import { Call } from "../config/call.ts";
import { IoError, UsageError } from "../errors.ts";
import type { LocalFile } from "../io/byte-source.ts";
import { openSource } from "../io/open-source.ts";
import type { OpenOptions } from "./options.ts";
import { closeStoredFile, openStoredFile, type StoredFile } from "./stored-file.ts";

/**
 * The stored file behind an AsdfFile. An update replaces the file at the path, while lazy arrays go on
 * reading the one that was opened: so there is the `original`, and the `current` one.
 */
export class Backing {
  readonly original: StoredFile;
  readonly #options: OpenOptions;
  #current: StoredFile;

  constructor(stored: StoredFile, options: OpenOptions) {
    this.original = stored;
    this.#current = stored;
    this.#options = options;
  }

  get current(): StoredFile {
    return this.#current;
  }

  /** The file on disk, provided that nobody else has changed it. */
  async unchangedFile(): Promise<LocalFile> {
    const { local, name } = this.#current.source;
    if (!local)
      throw new UsageError("not-a-local-file", "only a file opened from a path can be changed; use writeTo", {
        file: name,
      });
    await local.assertUnchanged();
    return local;
  }

  /** The blocks, for changing the file's bytes where they lie. */
  bareStore(change: string): BlockStore {
    const { source, container, store } = this.#current;
    if (!source.gzipped && !container) return store;
    const reason = `a file that is gzipped or inside another cannot be ${change}; use a plain update`;
    throw new UsageError("not-in-place", reason, { file: source.name });
  }

  /** Follows the path to the file that we have just written there. */
  async reopen(plan: BlockPlan): Promise<void> {
    const previous = this.#current;
    // What is worth a warning has been said when the file was first opened.
    const { local, url } = previous.source;
    const call = new Call({ ...this.#options, url, onWarning: () => {} });
    const source = await openSource((local as LocalFile).path, call.settings);
    try {
      this.#current = await openStoredFile(source, call);
    } catch (error) {
      await source.close();
      throw error;
    }
    this.#current.store.adopt(plan);
    if (previous !== this.original) await closeStoredFile(previous);
  }

  async close(): Promise<void> {
    await Promise.all([...new Set([this.original, this.#current])].map(closeStoredFile));
  }
}

export function closedError(file: string | undefined): IoError {
  return new IoError("closed", "the file is closed", { file });
}
