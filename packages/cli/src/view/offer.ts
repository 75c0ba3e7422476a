import { basename } from "node:path";
import {
  FORMATS,
  FormatError,
  findModels,
  isAsdfError,
  isPlainMap,
  iterTree,
  listContributions,
  type OpenSource,
  openAny,
  placesIn,
  readTaggedTree,
  sliceSource,
  viewTree,
} from "@asdf-ts/core";
import { openBytes, type Settings } from "../files/input.ts";
import { isUrl } from "../files/output.ts";
import { SharedFile, type Version } from "./shared-file.ts";

/** Stands for the server's origin while references are resolved as the page will resolve them. */
const ORIGIN = "http://localhost";

/** A dataset may list more files than a process may have open. Past this many, the one used longest ago is closed. */
const MAX_OPEN_LISTED = 128;

/** The text by which a tree names a file, and whether a model lists it or an array has its block there. */
interface Reference {
  text: string;
  isListed: boolean;
}

/** By the path at which the page will ask for each. Undefined where several files would share one path. */
type References = Map<string, Reference | undefined>;

/** The files that the server gives out: the one that the user named, its external blocks, and its datasets' frames. */
export class Offer {
  /** The path of the main file's URL. */
  readonly path: string;
  readonly #main: SharedFile;
  readonly #settings: Settings;
  /** By reference, as the tree spells it. */
  readonly #blocks = new Map<string, SharedFile>();
  /** By reference, the one used longest ago first. */
  readonly #listed = new Map<string, SharedFile>();
  readonly #references = new WeakMap<Version, Promise<References>>();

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
    const { text, isListed } = reference;
    const files = isListed ? this.#listed : this.#blocks;
    const file = files.get(text) ?? new SharedFile(() => this.#openPart(reference));
    files.delete(text);
    files.set(text, file);
    for (const [oldest, unused] of this.#listed) {
      if (this.#listed.size <= MAX_OPEN_LISTED) break;
      this.#listed.delete(oldest);
      await unused.close();
    }
    return file.current();
  }

  async close(): Promise<void> {
    await Promise.all(
      [this.#main, ...this.#blocks.values(), ...this.#listed.values()].map((file) => file.close()),
    );
  }

  async #findReferences(source: OpenSource): Promise<References> {
    const found: References = new Map();
    const placeOf = (reference = ""): string => new URL(reference, source.url ?? ORIGIN).href;
    const add = (text: string, isListed: boolean): void => {
      const url = URL.canParse(text, ORIGIN) && new URL(text, ORIGIN + this.path);
      if (!url || url.origin !== ORIGIN) return;
      // Enough `..` steps bring different files to one path. Then neither is served, in place of the wrong one.
      const isAmbiguous = found.has(url.pathname) && placeOf(found.get(url.pathname)?.text) !== placeOf(text);
      found.set(url.pathname, isAmbiguous ? undefined : { text, isListed });
    };
    for (const name of await this.#listedNames(source)) add(name.replace(/[%#?]/g, encodeURIComponent), true);
    for (const { value } of iterTree(await this.#readTree(source)))
      if (isPlainMap(value) && typeof value.source === "string" && "shape" in value) add(value.source, false);
    return found;
  }

  /** The texts in each node whose model makes an array that the tree does not hold. Any may name a file that it reads. */
  async #listedNames(source: OpenSource): Promise<Set<string>> {
    const names = new Set<string>();
    const options = { ...this.#settings, validate: false, asStored: true, warnOnFailedConversion: true };
    // The page reports why a file does not open.
    const file = await openAny(sliceSource(source, 0, source.size), options).catch(() => undefined);
    try {
      for (const { node, array } of file ? await findModels(file) : []) {
        if (!array || [...placesIn(node)].some(({ value }) => value === array)) continue;
        for (const { value } of iterTree((await viewTree(node, file?.options)).tree))
          if (typeof value === "string") names.add(value);
      }
    } finally {
      await file?.close();
    }
    return names;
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

  /** The library confines the reference. Whatever a tree says, only data files are served, since other users can ask too. */
  async #openPart({ text, isListed }: Reference): Promise<OpenSource> {
    const source = await (await this.#main.current()).source.openRelative(text);
    const head = await source.read(0, Math.min(source.size, 512));
    if (new TextDecoder().decode(head).startsWith("#ASDF")) return source;
    for (const { load } of isListed ? await listContributions(FORMATS, this.#settings) : []) {
      if ((await load().catch(() => undefined))?.recognizes?.(head, source.name)) return source;
    }
    await source.close();
    const reason = isListed
      ? "no format recognizes the file, so it is not served"
      : "an external block must be an ASDF file";
    throw new FormatError("not-asdf", reason, { file: source.name });
  }
}

/** The last part of a path or a URL, as a URL spells it. */
function urlNameOf(name: string): string {
  if (name === "-") return "stdin";
  if (!isUrl(name)) return encodeURIComponent(basename(name));
  return basename(new URL(name).pathname) || "file";
}
