import { UsageError } from "../errors.ts";

/** What the cache needs of a file. */
interface Closable {
  close(): Promise<void>;
}

/** The files that one file, and they in turn, have opened by reference. Each is opened once. */
export class ExternalFiles<File extends Closable> {
  readonly #owner: File;
  readonly #files = new Map<string, Promise<File>>();

  constructor(owner: File, url: string | undefined) {
    this.#owner = owner;
    if (url) this.#files.set(url, Promise.resolve(owner));
  }

  get(url: string, open: () => Promise<File>): Promise<File> {
    let file = this.#files.get(url);
    if (!file) {
      file = open();
      this.#files.set(url, file);
      file.catch(() => this.#files.delete(url));
    }
    return file;
  }

  /** Closing the owner closes them all. Closing another only forgets it. */
  async release(file: File, url: string | undefined): Promise<void> {
    if (url) this.#files.delete(url);
    if (file !== this.#owner) return;
    await Promise.allSettled([...this.#files.values()].map(async (other) => (await other).close()));
  }
}

/** Makes a URI absolute. */
export function resolveUri(uri: string, base: string | undefined, file: string | undefined): string {
  if (URL.canParse(uri, base)) return new URL(uri, base).href;
  const reason = base ? "it is not a valid URI" : "this file has no URL; give it one with the option url";
  throw new UsageError("cannot-resolve", `cannot resolve ${JSON.stringify(uri)}: ${reason}`, { file });
}
