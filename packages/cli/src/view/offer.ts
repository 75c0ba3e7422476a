import { basename } from "node:path";
import {
  FormatError,
  isAsdfError,
  isPlainMap,
  iterTree,
  type OpenSource,
  readTaggedTree,
  sliceSource,
} from "@asdf-ts/core";
import { openBytes, type Settings } from "../files/input.ts";
import { isUrl } from "../files/output.ts";
import { SharedFile, type Version } from "./shared-file.ts";

/** Stands for the server's origin while references are resolved as the page will resolve them. */
const ORIGIN = "http://localhost";

/** The files that the server gives out: the one that the user named, and those of its external blocks. */
export class Offer {
  /** The path of the main file's URL. */
  readonly path: string;
  readonly #main: SharedFile;
  readonly #settings: Settings;
  /** By reference, as the tree spells it. */
  readonly #blocks = new Map<string, SharedFile>();
  readonly #references = new WeakMap<Version, Promise<Map<string, string | undefined>>>();

  private constructor(name: string, settings: Settings) {
    this.path = `/file/${urlNameOf(name)}`;
    this.#main = new SharedFile(() => openBytes(name, settings));
    this.#settings = { ...settings, onWarning: (): void => {} };
  }

  /** Fails if the file cannot be read. What it holds is for the page to judge. */
  static async open(name: string, settings: Settings): Promise<Offer> {
    const offer = new Offer(name, settings);
    await offer.#main.current();
    return offer;
  }

  /** The file at the path of a URL, if it is one of ours. */
  async find(path: string): Promise<Version | undefined> {
    const main = await this.#main.current();
    if (path === this.path) return main;
    const references = this.#references.get(main) ?? this.#findReferences(main.source);
    this.#references.set(main, references);
    const reference = (await references).get(path);
    if (reference === undefined) return undefined;
    const block = this.#blocks.get(reference) ?? new SharedFile(() => this.#openBlock(reference));
    this.#blocks.set(reference, block);
    return block.current();
  }

  async close(): Promise<void> {
    await Promise.all([this.#main, ...this.#blocks.values()].map((file) => file.close()));
  }

  /** The `source` of each external array, by the path at which the page will ask for it. */
  async #findReferences(source: OpenSource): Promise<Map<string, string | undefined>> {
    const found = new Map<string, string | undefined>();
    const placeOf = (reference = ""): string => new URL(reference, source.url ?? ORIGIN).href;
    for (const { value } of iterTree(await this.#readTree(source))) {
      if (!isPlainMap(value) || typeof value.source !== "string" || !("shape" in value)) continue;
      const url = URL.canParse(value.source, ORIGIN) && new URL(value.source, ORIGIN + this.path);
      if (!url || url.origin !== ORIGIN) continue;
      // Enough `..` steps bring different files to one path. Then neither is served, in place of the wrong one.
      const isAmbiguous =
        found.has(url.pathname) && placeOf(found.get(url.pathname)) !== placeOf(value.source);
      found.set(url.pathname, isAmbiguous ? undefined : value.source);
    }
    return found;
  }

  async #readTree(source: OpenSource): Promise<unknown> {
    try {
      return await readTaggedTree(sliceSource(source, 0, source.size), this.#settings);
    } catch (error) {
      // Plain FITS, or a damaged file: it has no blocks to offer.
      if (isAsdfError(error)) return undefined;
      throw error;
    }
  }

  /** The library confines the reference. A file that is not ASDF holds no block, whatever the tree says. */
  async #openBlock(reference: string): Promise<OpenSource> {
    const source = await (await this.#main.current()).source.openRelative(reference);
    const head = new TextDecoder().decode(await source.read(0, Math.min(source.size, 8)));
    if (head.startsWith("#ASDF")) return source;
    await source.close();
    throw new FormatError("not-asdf", "an external block must be an ASDF file", { file: source.name });
  }
}

/** The last part of a path or a URL, as a URL spells it. */
function urlNameOf(name: string): string {
  if (name === "-") return "stdin";
  if (!isUrl(name)) return encodeURIComponent(basename(name));
  return basename(new URL(name).pathname) || "file";
}
