import { randomUUID } from "node:crypto";
import type { OpenSource } from "@asdf-ts/core";

/** A file as it was when it was opened. */
export interface Version {
  source: OpenSource;
  /** An HTTP entity tag that no other version has. */
  etag: string;
}

/** A file that is opened when it is first asked for, and again once it has changed on disk. */
export class SharedFile {
  readonly #open: () => Promise<OpenSource>;
  #latest: Promise<Version | undefined> = Promise.resolve(undefined);

  constructor(open: () => Promise<OpenSource>) {
    this.#open = open;
  }

  /** Calls take turns, so that one change leads to one new version. */
  current(): Promise<Version> {
    const version = this.#latest.then(async (known) => {
      if (known && (await isUnchanged(known.source))) return known;
      await known?.source.close();
      return { source: await this.#open(), etag: `"${randomUUID()}"` };
    });
    this.#latest = version.catch(() => undefined);
    return version;
  }

  async close(): Promise<void> {
    await (await this.#latest)?.source.close();
  }
}

async function isUnchanged({ local }: OpenSource): Promise<boolean> {
  try {
    await local?.assertUnchanged();
    return true;
  } catch {
    return false;
  }
}
