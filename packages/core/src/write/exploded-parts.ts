import type { Limits } from "../base/limits.ts";
import type { BlockStore } from "../blocks/block-store.ts";
import { isBytes } from "../bytes/bytes.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import { ignore } from "../bytes/tasks.ts";
import type { StoreOptions } from "../io/stores.ts";
import { writeToTarget } from "../io/targets.ts";
import { checksumOf } from "../layout/block-header.ts";
import { compareVersions } from "../standard/versions.ts";
import { checksumOfContent } from "./block-content.ts";
import { type PartPlace, partPlaceOf } from "./part-places.ts";
import { isBlock, type PlannedBlock } from "./planned-block.ts";
import { writeAsdf } from "./write-asdf.ts";

/** How the parts are written. */
export interface PartOptions extends TaskOptions {
  readonly standardVersion: string;
  readonly checksums?: boolean;
  readonly sync?: boolean;
}

/** A block that goes in a file of its own. */
export interface Part {
  readonly block: PlannedBlock;
  /** What the tree calls it. A new part's is a stand-in until `reserve` has run. */
  uri: string;
  /** Its checksum and form, by which a later update can tell that it is unchanged. */
  readonly key?: string;
}

/** For each open file, the parts that its last update wrote or reused, by their keys. */
type KnownParts = Map<string, { uri: string; stamp: string | undefined }[]>;
const knownParts = new WeakMap<BlockStore, KnownParts>();

/**
 * Writes the files of external blocks: `name0000.asdf`, `name0001.asdf` and so on, as Python names them.
 *
 * A part never changes once a file names it. Each write creates its parts exclusively, under names that nothing
 * has, and removes only those that it created. So the rename of the main file is the one moment at which
 * anything changes for a reader, and two writers cannot share a part.
 */
export class ExplodedParts {
  readonly #target: { readonly name?: string; readonly url?: string };
  readonly #limits: Limits;
  readonly #fresh: Part[] = [];
  readonly #storeOptions: StoreOptions | undefined;
  #foundPlace: PartPlace | undefined;
  /** The parts that this write has created. */
  readonly #created = new Set<string>();
  readonly #reused: Part[] = [];
  /** Set if the write replaces the file that the tree was read from. */
  readonly #home: BlockStore | undefined;
  #work: Promise<void> | undefined;

  constructor(
    target: { readonly name?: string; readonly url?: string },
    limits: Limits,
    home?: BlockStore,
    storeOptions?: StoreOptions,
  ) {
    this.#storeOptions = storeOptions;
    this.#home = home?.source.url === target.url ? home : undefined;
    this.#target = target;
    this.#limits = limits;
  }

  get hasNew(): boolean {
    return this.#fresh.length > 0;
  }

  /** Plans a part, and creates nothing. */
  async add(block: PlannedBlock, signal?: AbortSignal): Promise<Part> {
    const place = this.#place;
    const { claim, stored, copied } = block;
    const isAsRead = stored && copied && typeof claim?.source === "string";
    if (isAsRead && (await place.hasPart(claim, stored, signal))) return { block, uri: String(claim.source) };
    const key = await this.#keyOf(block, signal);
    const known = (key && this.#home && knownParts.get(this.#home)?.get(key)) || [];
    const same = known.find(
      ({ uri, stamp }) => !this.#reused.some((part) => part.uri === uri) && stamp === place.stampOf(uri),
    );
    const part = { block, key, uri: same?.uri ?? `part${this.#fresh.length}.asdf` };
    (same ? this.#reused : this.#fresh).push(part);
    return part;
  }

  /** Names the new parts, then writes them. All names come first, since one block's content may hold another's. */
  async write(options: PartOptions): Promise<void> {
    this.#work = this.hasNew ? this.#reserve(options).then(() => this.#fill(options)) : undefined;
    await this.#work;
    const known: KnownParts = new Map();
    for (const { key, uri } of [...this.#reused, ...this.#fresh]) {
      if (key) known.set(key, [...(known.get(key) ?? []), { uri, stamp: this.#place.stampOf(uri) }]);
    }
    if (this.#home) knownParts.set(this.#home, known);
  }

  /** The `key` of a part. An edited block needs no key, because once saved it reads from its part. */
  async #keyOf(block: PlannedBlock, signal?: AbortSignal): Promise<string | undefined> {
    const { content, compression, options, edited, stored, copied } = block;
    if (!this.#home || edited || !(isBytes(content) || isBlock(content) || content.repeatable))
      return undefined;
    const checksum =
      stored && copied
        ? await checksumOf(stored.storedPieces({ signal, reuse: true }))
        : await checksumOfContent(block, { file: this.#target.name }, { limits: this.#limits, signal });
    return JSON.stringify([checksum, compression, options]);
  }

  /** Removes the parts that this write created. A failure here must not hide the one that led to it. */
  async discard(): Promise<void> {
    await this.#work?.catch(ignore);
    for (const uri of this.#created) await this.#place.remove(uri).catch(ignore);
    this.#created.clear();
  }

  get #place(): PartPlace {
    this.#foundPlace ??= partPlaceOf(this.#target, { ...this.#storeOptions, limits: this.#limits });
    return this.#foundPlace;
  }

  async #reserve({ signal }: TaskOptions): Promise<void> {
    const place = this.#place;
    const fileName = place.main.pathname.replace(/^.*\//, "");
    // A colon would make the name read as a URI with a scheme, and a bare % would take the digits for an escape.
    const stem = fileName.replace(/(?<=[^.])\.[^.]*$/, "").replace(/:|%(?![\da-f]{2})/gi, encodeURIComponent);
    for (let counter = 0, named = 0; named < this.#fresh.length; counter++) {
      signal?.throwIfAborted();
      const uri = `${stem}${String(counter).padStart(4, "0")}.asdf`;
      if (!(await place.reserve(uri, signal))) continue;
      this.#fresh[named++].uri = uri;
      // In a folder, reserving a name creates the file. In a store, the name is ours only once it is written.
      if (place.main.protocol === "file:") this.#created.add(uri);
    }
  }

  async #fill({ standardVersion, checksums, sync, signal, onProgress }: PartOptions): Promise<void> {
    const root = compareVersions(standardVersion, "1.2.0") < 0 ? "1.0.0" : "1.1.0";
    const tree = `%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-${root} {}\n...\n`;
    let before = 0;
    for (const { block, uri } of this.#fresh) {
      const path = this.#place.targetOf(uri);
      const plan = { blocks: [block], target: { name: path, url: this.#target.url }, limits: this.#limits };
      let done = before;
      const report: TaskOptions["onProgress"] = (part) => {
        done = before + part.done;
        onProgress?.({ done });
      };
      const options = { checksums, signal, onProgress: onProgress && report };
      await writeToTarget(
        path,
        (sink) => writeAsdf(sink, { standardVersion, comments: [], tree, plan }, options),
        { ...this.#storeOptions, sync, signal, ifVersion: null },
      );
      this.#created.add(uri);
      before = done;
    }
  }
}
