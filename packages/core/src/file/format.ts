import type { Place } from "../base/errors.ts";
import type { Target } from "../bytes/sink.ts";
import type { OpenSource } from "../bytes/source.ts";
import type { CommonOptions, FullSettings } from "../config/settings.ts";
import type { Container } from "../extension/container.ts";
import { type ContributionPoint, definePoint } from "../extension/point.ts";
import type { TreeValue } from "../inspect/model.ts";
import type { OpenOptions, Tree, WriteOptions } from "./options.ts";

/** An open file of any format. An AsdfFile is one. */
export interface AnyFile {
  readonly tree: Tree;
  /** Its format, as reports name it, such as "ASDF", "FITS" or "CSV". */
  readonly format: string;
  /** Its absolute URL, if it has one. */
  readonly uri: string | undefined;
  /** The plugins, limits and warning handler that it was opened with. */
  readonly options: CommonOptions;
  /** For ASDF inside another format, the file around it. */
  readonly container?: Container;
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** Options of `openAny`. Those that it does not know go to the format. */
export interface OpenAnyOptions extends OpenOptions {
  /** A key of the point `formats`, or "asdf". By default the file's first bytes decide, and then its name's ending. */
  format?: string;
  /** False reads a format that can hold an ASDF file as itself: FITS then gives its HDUs, and not the tree inside. */
  embedded?: boolean;
  [formatOption: string]: TreeValue;
}

/** Options of `exportTo`. Those that it does not know go to the format. */
export interface ExportOptions extends WriteOptions {
  /** A key of the point `formats`, or "asdf". By default it is the ending of the target's name. */
  format?: string;
  [formatOption: string]: TreeValue;
}

/** What a format knows of the call that it serves. */
export interface FormatContext {
  /** The key under which the format was found, such as "tsv". */
  readonly format: string;
  /** The call's options, over the configuration. */
  readonly options: FullSettings & OpenAnyOptions & ExportOptions;
  readonly signal: AbortSignal | undefined;
  /** The name of the file being read or written, for errors. */
  readonly place: Place;
  /** While writing: the open file, if that is what `exportTo` was given. The value is then its tree. */
  readonly file?: AnyFile;
  warn(code: string, reason: string): void;
  /** While reading: has something done when the file is closed. */
  onClose(release: () => unknown): void;
}

/**
 * What a plugin contributes to `formats`, under a file name's ending in lower case. It reads, writes, or does both.
 *
 * @example
 * const lines: Format = {
 *   read: async (source) => ({ lines: new TextDecoder().decode(await source.read(0, source.size)).split("\n") }),
 *   *write({ lines }) { yield lines.join("\n"); },
 * };
 */
export interface Format {
  /** What reports call it. By default its key, in upper case. */
  readonly name?: string;
  /** The options of its own that it takes, so that a misspelt one gives a warning. */
  readonly optionNames?: readonly string[];
  /** Whether a file that starts with these bytes (up to 512) is of this format, whatever its ending. */
  recognizes?(head: Uint8Array, name: string): boolean;
  /** Gives the file's tree, or an AsdfFile that lies inside it. The source stays open until the file is closed. */
  read?(source: OpenSource, ctx: FormatContext): Tree | Promise<Tree>;
  /**
   * Yields the file that holds a value: what `get` chose, or the tree from `convert`. Text is written as UTF-8.
   * A file gets all of it or, after any failure, none.
   */
  write?(
    value: TreeValue,
    ctx: FormatContext,
  ): AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
  /** Takes the place of `write` in a format that has a writer of whole files. */
  writeTo?(value: TreeValue, target: Target, ctx: FormatContext): Promise<void>;
  /** Whether what it writes is unfit for a terminal. */
  readonly isBinary?: boolean;
}

/** The point that `openAny` and `exportTo` ask. Under one key, the first format that can read or write does so. */
export const FORMATS: ContributionPoint<Format> = definePoint({
  name: "formats",
  accepts: (value) => ["read", "write", "writeTo"].some((name) => typeof Object(value)[name] === "function"),
  expected: "an object with read or write",
});

/**
 * The key of the format that a name or URL promises: its last ending before any `.gz` or `.bz2`, in lower case and
 * without the dot. It is empty if there is none.
 */
export function formatOfName(name: string | URL): string {
  const path = /^[a-z][\w+.-]+:\/\//i.test(String(name)) ? String(name).replace(/[?#].*/s, "") : String(name);
  return /\.(\w+)$/.exec(path.replace(/\.(gz|bz2)$/i, ""))?.[1].toLowerCase() ?? "";
}
