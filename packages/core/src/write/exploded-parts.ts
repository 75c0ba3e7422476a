import { platform } from "#platform";
import { FormatError, isAsdfError, UsageError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { BlockStore } from "../blocks/block-store.ts";
import type { ClaimedBlock } from "../blocks/edited-block.ts";
import { isBytes } from "../bytes/bytes.ts";
import { ioFailure } from "../bytes/failures.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import { ignore } from "../bytes/tasks.ts";
import { openSource } from "../io/open-source.ts";
import { writeToTarget } from "../io/targets.ts";
import { checksumOf, parseBlockHeader } from "../layout/block-header.ts";
import { readLayout } from "../layout/read-layout.ts";
import type { FileSystem } from "../platform/platform.ts";
import { compareVersions } from "../standard/versions.ts";
import { checksumOfContent } from "./block-content.ts";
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
  /** The paths that this write has created, in the order of `#fresh`. */
  readonly #created: string[] = [];
  readonly #reused: Part[] = [];
  /** Set if the write replaces the file that the tree was read from. */
  readonly #home: BlockStore | undefined;
  #work: Promise<void> | undefined;

  constructor(target: { readonly name?: string; readonly url?: string }, limits: Limits, home?: BlockStore) {
    this.#home = home?.source.url === target.url ? home : undefined;
    this.#target = target;
    this.#limits = limits;
  }

  get hasNew(): boolean {
    return this.#fresh.length > 0;
  }

  /** Plans a part, and creates nothing. */
  async add(block: PlannedBlock, signal?: AbortSignal): Promise<Part> {
    this.#location();
    const { claim } = block;
    if (claim && (await this.#isUntouched(block, claim, signal))) return { block, uri: String(claim.source) };
    const key = await this.#keyOf(block, signal);
    const known = (key && this.#home && knownParts.get(this.#home)?.get(key)) || [];
    const same = known.find(
      ({ uri, stamp }) => !this.#reused.some((part) => part.uri === uri) && stamp === this.#stampOf(uri),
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
      if (key) known.set(key, [...(known.get(key) ?? []), { uri, stamp: this.#stampOf(uri) }]);
    }
    if (this.#home) knownParts.set(this.#home, known);
  }

  /** An edited block needs none: once saved, it reads from its part. */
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

  #stampOf(uri: string): string | undefined {
    const { files, real } = this.#location();
    return files.stampOf(files.toPath(new URL(uri, real)));
  }

  /** Removes the parts that this write created. A failure here must not hide the one that led to it. */
  async discard(): Promise<void> {
    await this.#work?.catch(ignore);
    for (const path of this.#created.splice(0)) await platform.files?.remove(path).catch(ignore);
  }

  /** The main file as it was named, and where it really is. Parts go beside the latter. */
  #location(): { files: FileSystem; named: URL; real: URL } {
    const { name, url } = this.#target;
    const { files } = platform;
    if (files && url?.startsWith("file:"))
      return { files, named: new URL(url), real: files.realUrl(new URL(url)) };
    const reason =
      "external blocks need files of their own, so the target must be a path; or use internal storage";
    throw new UsageError("external-needs-path", reason, { file: name });
  }

  async #reserve({ signal }: TaskOptions): Promise<void> {
    const { files, named, real } = this.#location();
    const fileName = real.pathname.replace(/^.*\//, "");
    // A colon would make the name read as a URI with a scheme.
    const stem = fileName.replace(/(?<=[^.])\.[^.]*$/, "").replaceAll(":", "%3A");
    // A new part is no more open than the old main file, or than the last of its parts.
    const models = [files.toPath(real)];
    for (let counter = 0; this.#created.length < this.#fresh.length; counter++) {
      signal?.throwIfAborted();
      const uri = `${stem}${String(counter).padStart(4, "0")}.asdf`;
      const path = files.toPath(new URL(uri, real));
      // A reader who comes through a link looks beside the link first.
      const isFree = files.stampOf(files.toPath(new URL(uri, named))) === undefined;
      const isCreated =
        isFree &&
        (await files
          .createEmpty(path, models)
          .catch((error) => Promise.reject(ioFailure(error, "write", path))));
      if (isCreated) this.#fresh[this.#created.push(path) - 1].uri = uri;
      else models[1] = path;
    }
  }

  async #fill({ standardVersion, checksums, sync, signal, onProgress }: PartOptions): Promise<void> {
    const root = compareVersions(standardVersion, "1.2.0") < 0 ? "1.0.0" : "1.1.0";
    const tree = `%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-${root} {}\n...\n`;
    let before = 0;
    for (const [index, { block }] of this.#fresh.entries()) {
      const path = this.#created[index];
      const plan = { blocks: [block], target: { name: path }, limits: this.#limits };
      let done = before;
      const report: TaskOptions["onProgress"] = (part) => {
        done = before + part.done;
        onProgress?.({ done });
      };
      const options = { checksums, signal, onProgress: onProgress && report };
      await writeToTarget(
        path,
        (sink) => writeAsdf(sink, { standardVersion, comments: [], tree, plan }, options),
        { sync, signal },
      );
      before = done;
    }
  }

  /** Whether the file being replaced already has this part, just as it is wanted, and where it will be looked for. */
  async #isUntouched(
    { stored, copied }: PlannedBlock,
    claim: ClaimedBlock,
    signal?: AbortSignal,
  ): Promise<boolean> {
    const { files, real } = this.#location();
    const { source: uri, fileUrl } = claim;
    if (!stored || !copied || typeof uri !== "string" || !fileUrl?.startsWith("file:")) return false;
    const partUrl = stored.source.url;
    try {
      if (files.realUrl(new URL(fileUrl)).href !== real.href) return false;
      if (!partUrl?.startsWith("file:")) return true;
      if (files.realUrl(new URL(partUrl)).href !== files.realUrl(new URL(uri, real)).href) return false;
      const options = { signal, limits: this.#limits, onWarning: ignore };
      const part = await openSource(partUrl, options);
      const { firstBlock } = await readLayout(part, options).finally(() => part.close());
      if (!firstBlock || part.size !== stored.source.size) return false;
      const header = parseBlockHeader(firstBlock.header, firstBlock.offset, part.size, { block: 0 });
      return header.checksum === stored.header.checksum;
    } catch (error) {
      if (error instanceof FormatError || (isAsdfError(error) && error.code === "not-found")) return false;
      throw error;
    }
  }
}
