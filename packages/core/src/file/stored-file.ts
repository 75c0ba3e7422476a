import { UsageError } from "../base/errors.ts";
import { createWarning } from "../base/warnings.ts";
import { BlockStore } from "../blocks/block-store.ts";
import type { LocalFile, OpenSource } from "../bytes/source.ts";
import type { ActiveExtensions } from "../config/active-extensions.ts";
import type { Config } from "../config/config.ts";
import { ResolvedOptions } from "../config/resolved-options.ts";
import { openSource } from "../config/stores.ts";
import type { SourceFile } from "../convert/origin.ts";
import type { Container } from "../extension/container.ts";
import { checkedAnswer, checkOpened, pluginName } from "../extension/guards.ts";
import { loadIntoMemory } from "../io/open-source.ts";
import type { TargetOptions } from "../io/targets.ts";
import { type Layout, readLayout } from "../layout/read-layout.ts";
import { DEFAULT_VERSION, STANDARD_VERSIONS } from "../standard/versions.ts";
import type { BlockPlan } from "../write/block-plan.ts";
import type { OpenOptions } from "./options.ts";

const HEAD_BYTES = 512;
/** The version of a file that states none. */
const OLDEST_VERSION = STANDARD_VERSIONS[0];

/** A file as it is stored: its layout and blocks, with the tree still text. */
export interface StoredFile extends SourceFile {
  /** The whole file, which for a container is more than the ASDF file inside it. */
  readonly source: OpenSource;
  readonly layout: Layout;
  readonly active: ActiveExtensions;
}

/** Finds the ASDF file in a source, and its tree and first block. The caller closes `source` on failure. */
export async function openStoredFile(
  source: OpenSource,
  call: ResolvedOptions<OpenOptions>,
): Promise<StoredFile> {
  const { limits, signal, onWarning, validateChecksums, ioBlockSize, cacheSize } = call.settings;
  const contained = await openContainer(source, call);
  const bytes = contained?.embedded ?? source;
  const layout = await readLayout(bytes, { limits, signal, onWarning });
  const version = layout.standardVersion ?? OLDEST_VERSION;
  if (!STANDARD_VERSIONS.includes(version)) {
    const reason = `ASDF Standard ${version} is unknown, so the file is read as the nearest version that is known`;
    onWarning(createWarning("unknown-standard", reason, { file: source.name }));
  }
  const active = await call.activeExtensions(version);
  const { findCompressor } = active;
  const options = { limits, validateChecksums, ioBlockSize, cacheSize, signal, onWarning, findCompressor };
  const store = await BlockStore.open(bytes, layout, options);
  return { source, layout, version, store, active, container: contained?.container };
}

async function openContainer(
  source: OpenSource,
  call: ResolvedOptions<OpenOptions>,
): Promise<{ container: Container; embedded: OpenSource } | undefined> {
  const { limits, signal, onWarning, validateChecksums, lazyLoad } = call.settings;
  const head = await source.read(0, Math.min(source.size, HEAD_BYTES), { signal });
  if (String.fromCharCode(...head.subarray(0, 5)) === "#ASDF") return undefined;
  const active = await call.activeExtensions(DEFAULT_VERSION);
  await active.require({ everything: true });
  const formats = active.manager.extensions.flatMap((extension) =>
    extension.containers.map((format) => ({
      format,
      name: `the ${format.name} container in ${pluginName(extension)}`,
    })),
  );
  const found = formats.find(({ format, name }) =>
    checkedAnswer(format.recognizes(head), () => `recognizes of ${name}`),
  );
  if (!found) return undefined;
  const opened = await found.format.open(source, { limits, signal, onWarning, validateChecksums, lazyLoad });
  checkOpened(opened, `open of ${found.name}`);
  const { container, embedded } = opened;
  const inside = await openSource(
    { size: embedded.size, name: source.name, url: source.url, read: embedded.read.bind(embedded) },
    call.settings,
  );
  return { container, embedded: inside };
}

export async function closeStoredFile({ store, source }: StoredFile): Promise<void> {
  try {
    await store.close();
  } finally {
    await source.close();
  }
}

/** Keeps a replaced file for as long as a Block keeps its store. */
const fileOfStore = new WeakMap<object, StoredFile>();

/**
 * The stored file behind an AsdfFile. An update replaces the file at the path. Unchanged arrays go on reading the
 * `original` file, which stays open, and those whose edits were saved read the `current` one.
 */
export class FileOnDisk {
  readonly original: StoredFile;
  readonly #options: OpenOptions;
  readonly #config: Config;
  #current: StoredFile;
  /** Replaced files that hold large arrays which are no longer in the tree. Once unused, they close by themselves. */
  #replaced: WeakRef<BlockStore>[] = [];

  constructor(stored: StoredFile, options: OpenOptions, config: Config) {
    this.#config = config;
    this.original = stored;
    this.#current = stored;
    this.#options = options;
  }

  get current(): StoredFile {
    return this.#current;
  }

  /** Where an update writes, and the options that make it fail if someone else has changed the file. */
  async updateTarget(): Promise<{ target: string; guard: TargetOptions }> {
    const { inStore, url } = this.#current.source;
    if (url && inStore?.version !== undefined) return { target: url, guard: { ifVersion: inStore.version } };
    const beforeCommit = async (): Promise<void> => void (await this.unchangedFile());
    return { target: (await this.unchangedFile()).path, guard: { beforeCommit } };
  }

  /** Call it before the file is replaced. A store keeps no old file for its readers, as a disk does. */
  async keepReadable(signal: AbortSignal | undefined): Promise<void> {
    const { source, store } = this.#current;
    if (this.#current === this.original || store.handedOut().length > 0)
      await source.inStore?.keepCopy(signal);
  }

  /** The file on disk, provided that nobody else has changed it. */
  async unchangedFile(): Promise<LocalFile> {
    const { local, name } = this.#current.source;
    if (!local)
      throw new UsageError(
        "not-a-local-file",
        "only a file opened from a path, or from a store that tells versions apart, can be changed; use writeTo",
        {
          file: name,
        },
      );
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
    const call = new ResolvedOptions({ ...this.#options, url, onWarning: () => {} }, this.#config);
    const { lazyLoad, limits } = call.settings;
    let source = await openSource(local?.path ?? (url as string), call.settings);
    try {
      // With lazyLoad off, arrays must stay readable after the file is closed.
      if (!lazyLoad && source.size <= limits.maxDecodedBytes)
        source = await loadIntoMemory(source, call.settings);
      this.#current = await openStoredFile(source, call);
    } catch (error) {
      await source.close();
      throw error;
    }
    const { store } = this.#current;
    store.adopt(plan);
    plan.handOver(store);
    const isUnused = previous !== this.original && (await plan.moveOut(previous.store, store));
    if (isUnused) await closeStoredFile(previous);
    else if (previous !== this.original) {
      fileOfStore.set(previous.store, previous);
      this.#replaced = [...this.#replaced.filter((old) => old.deref()), new WeakRef(previous.store)];
    }
    if (!lazyLoad) await store.preload();
  }

  async close(): Promise<void> {
    const replaced = this.#replaced.flatMap((old) => fileOfStore.get(old.deref() ?? {}) ?? []);
    await Promise.all([...new Set([this.original, this.#current, ...replaced])].map(closeStoredFile));
  }
}
