import { platform } from "#platform";
import { FormatError, isAsdfError, UsageError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { ClaimedBlock } from "../blocks/block-store.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import { ignore } from "../bytes/tasks.ts";
import { openSource } from "../io/open-source.ts";
import { writeToTarget } from "../io/targets.ts";
import { parseBlockHeader } from "../layout/block-header.ts";
import { type Layout, readLayout } from "../layout/read-layout.ts";
import { compareVersions } from "../standard/versions.ts";
import type { PlannedBlock } from "./planned-block.ts";
import { writeAsdf } from "./write-asdf.ts";

/** How the parts are written. */
export interface PartOptions extends TaskOptions {
  readonly standardVersion: string;
  readonly checksums?: boolean;
  readonly sync?: boolean;
}

/** A block that goes in a file of its own, and the claim that it came from, if any. */
export interface Part {
  readonly block: PlannedBlock;
  readonly claim: ClaimedBlock | undefined;
}

/** What is at a URL: an ASDF file, nothing, or something else. */
type Found = { layout: Layout; size: number } | "nothing" | "other";

/** A top-level key that a part's tree would not have. */
const USER_KEY = /^(?!asdf_library:|history:|\.\.\.|---|%)[^\s#]|^--- \S+ +\{(?!\})/m;

/**
 * Names and writes the files of external blocks: `name0000.asdf`, `name0001.asdf` and so on, as Python does.
 * A name that the file being replaced uses is passed over, so that file stays whole until the new one is there.
 */
export class ExplodedParts {
  readonly #target: { readonly name?: string; readonly url?: string };
  readonly #limits: Limits;
  readonly #pending = new Map<string, PlannedBlock>();
  readonly #written: string[] = [];

  constructor(target: { readonly name?: string; readonly url?: string }, limits: Limits) {
    this.#target = target;
    this.#limits = limits;
  }

  get hasNew(): boolean {
    return this.#pending.size > 0;
  }

  /** A relative URI for each part. `internal` are the file's other blocks, which may be read from old parts. */
  async name(parts: Part[], internal: readonly PlannedBlock[], signal?: AbortSignal): Promise<string[]> {
    if (parts.length === 0) return [];
    const { name, url } = this.#target;
    if (!url?.startsWith("file:")) {
      const reason =
        "external blocks need files of their own, so the target must be a path; or use internal storage";
      throw new UsageError("external-needs-path", reason, { file: name });
    }
    const blocks = [...internal, ...parts.map(({ block }) => block)];
    const names = this.#freeNames(url, new Set(blocks.map(({ stored }) => stored?.source.url)), signal);
    const uris: string[] = [];
    for (const part of parts) {
      let uri = await this.#untouchedName(part, url, signal);
      if (uri === undefined) {
        uri = (await names.next()).value;
        this.#pending.set(new URL(uri, url).href, part.block);
      }
      uris.push(uri);
    }
    return uris;
  }

  async write({ standardVersion, checksums, sync, signal, onProgress }: PartOptions): Promise<void> {
    const root = compareVersions(standardVersion, "1.2.0") < 0 ? "1.0.0" : "1.1.0";
    const tree = `%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-${root} {}\n...\n`;
    let before = 0;
    for (const [url, block] of this.#pending) {
      const plan = { blocks: [block], target: { name: url }, limits: this.#limits };
      let done = before;
      const report: TaskOptions["onProgress"] = (part) => {
        done = before + part.done;
        onProgress?.({ done });
      };
      const options = { checksums, signal, onProgress: onProgress && report };
      await writeToTarget(
        new URL(url),
        (sink) => writeAsdf(sink, { standardVersion, comments: [], tree, plan }, options),
        { sync, signal },
      );
      this.#written.push(url);
      before = done;
    }
  }

  /** Removes the parts that were written. A failure here must not hide the one that led to it. */
  async discard(): Promise<void> {
    const { files } = platform;
    for (const url of this.#written.splice(0)) await files?.remove(files.toPath(new URL(url))).catch(ignore);
  }

  /** The URI of a part that the file being replaced already has, just as it is wanted. */
  async #untouchedName(
    { block, claim }: Part,
    url: string,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    const { stored, copied } = block;
    if (!stored || !copied || typeof claim?.source !== "string" || claim.fileUrl !== url) return undefined;
    const partUrl = stored.source.url;
    if (!partUrl?.startsWith("file:")) return claim.source;
    const found = await this.#inspect(partUrl, signal);
    if (typeof found === "string" || !found.layout.firstBlock || found.size !== stored.source.size)
      return undefined;
    const { header, offset } = found.layout.firstBlock;
    const { checksum } = parseBlockHeader(header, offset, found.size, { ...stored.place, block: 0 });
    return checksum === stored.header.checksum ? claim.source : undefined;
  }

  async *#freeNames(url: string, inUse: Set<unknown>, signal?: AbortSignal): AsyncGenerator<string, never> {
    const main = await this.#inspect(url, signal);
    // The counter alone is matched, since YAML has many ways to spell the rest of a name.
    const mentioned = new Set(
      typeof main === "string" ? [] : main.layout.tree?.text.match(/\d{4}(?=\.asdf)/g),
    );
    const fileName = new URL(url).pathname.replace(/^.*\//, "");
    // A colon would make the name read as a URI with a scheme.
    const stem = fileName.replace(/(?<=[^.])\.[^.]*$/, "").replaceAll(":", "%3A");
    for (let counter = 0; ; counter++) {
      const digits = String(counter).padStart(4, "0");
      const uri = `${stem}${digits}.asdf`;
      const { href } = new URL(uri, url);
      if (mentioned.has(digits.slice(-4)) || inUse.has(href)) continue;
      if (isDisposable(await this.#inspect(href, signal))) yield uri;
    }
  }

  async #inspect(url: string, signal?: AbortSignal): Promise<Found> {
    const limits = this.#limits;
    try {
      const source = await openSource(url, { signal, limits });
      try {
        return { layout: await readLayout(source, { limits, signal, onWarning: ignore }), size: source.size };
      } finally {
        await source.close();
      }
    } catch (error) {
      if (error instanceof FormatError) return "other";
      if (isAsdfError(error) && error.code === "not-found") return "nothing";
      throw error;
    }
  }
}

/** A leftover part may be overwritten. Someone's own file that happens to have such a name may not. */
function isDisposable(found: Found): boolean {
  if (typeof found === "string") return found === "nothing";
  return found.layout.firstBlock !== undefined && !USER_KEY.test(found.layout.tree?.text ?? "");
}
