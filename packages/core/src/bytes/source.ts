import { checkRange } from "./failures.ts";

/** Options of one read. */
export interface ByteReadOptions {
  /** A buffer of exactly the length asked for. Filling and returning it saves a copy, but is optional. */
  into?: Uint8Array;
  signal?: AbortSignal;
}

/** Bytes that can be read at any offset. Implement it to open files from anywhere. */
export interface ByteSource {
  /** The length in bytes. */
  readonly size: number;
  /** What errors call it. */
  readonly name?: string;
  /** The absolute URL against which external blocks and references resolve. */
  readonly url?: string;
  /** Returns exactly `length` bytes. It is never asked for bytes past `size`, but calls may overlap. */
  read(offset: number, length: number, options?: ByteReadOptions): Promise<Uint8Array> | Uint8Array;
  /** Called once, when the file is closed or fails to open. */
  close?(): Promise<void> | void;
}

/**
 * Anything that can be opened. A string is a path, unless it starts with `http:`, `https:`, `file:` or `SCHEME://`.
 * A Response is downloaded whole, where a URL is read by ranges. A FileHandle is read from the start of its
 * file, and is left for its owner to close.
 */
export type Source =
  | string
  | URL
  | Uint8Array
  | ArrayBuffer
  | Blob
  | Response
  // Node's FileHandle. Naming its `read` would cost an inline ByteSource the types of its parameters.
  | { readonly fd: number; stat(): Promise<unknown> }
  // A browser's FileSystemFileHandle.
  | { readonly name: string; getFile(): Promise<Blob> }
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>
  | ByteSource;

/** How sources are reached. */
export interface SourceOptions {
  signal?: AbortSignal;
  /** Extra HTTP headers. They are sent to the file's own origin and nowhere else. */
  headers?: Record<string, string>;
  /** Used in place of the global `fetch`. It should honour `redirect: "manual"` and `signal`. */
  fetch?: typeof fetch;
  /** Further tries of a failed request, by default 3. The wait doubles from 100 ms, and honours `Retry-After` up to 10 s. */
  retries?: number;
  /** Options for the stores that plugins contribute, by URL scheme, such as `{ s3: { region: "eu-west-1" } }`. */
  stores?: Readonly<Record<string, object | undefined>>;
  /**
   * The most bytes in each cache of an open file. By default it keeps 4 MiB of fetched bytes, 32 MiB of decoded chunks
   * if it is remote, and 256 MiB of decoded blocks.
   */
  cacheSize?: number;
  /** The URL of a source that has none, such as bytes, so that its external blocks can be found. */
  url?: string | URL;
  /**
   * Lets a file name files outside its folder, or off its origin. A function decides for each URL.
   * By default such a name is refused.
   */
  allowOutside?: boolean | ((url: URL) => boolean);
}

/** How a file that another names is opened. */
export interface RelativeOptions {
  /** False gives the bytes as they are stored, even if they start as gzip does. */
  gunzip?: boolean;
}

/** A source as `openSource` gives it: checked, gunzipped, and with every failure an AsdfError. */
export interface OpenSource extends ByteSource {
  readonly name: string;
  readonly closed: boolean;
  /** Whether the source was gzipped whole. Size and offsets are then those of the decoded bytes. */
  readonly gzipped: boolean;
  /** Set for a file on disk. */
  readonly local?: LocalFile;
  /** Set for an object of a plugin's store. */
  readonly inStore?: StoredObject;
  /** Returns `into` if given, and otherwise bytes that the caller owns. */
  read(offset: number, length: number, options?: ByteReadOptions): Promise<Uint8Array>;
  /** Opens a file that this one names, with this one's options, if `allowOutside` lets it. */
  openRelative(reference: string, options?: RelativeOptions): Promise<OpenSource>;
  close(): Promise<void>;
}

/** What it takes to replace an open object of a store. */
export interface StoredObject {
  /** What the store calls this version of the object, if it tells versions apart. */
  readonly version: string | undefined;
  /** Copies the object to a temporary file or to memory, so that the source stays readable once it is replaced. */
  keepCopy(signal?: AbortSignal): Promise<void>;
}

/** What can be done to an open file on disk. */
export interface LocalFile {
  /** Absolute, with symbolic links resolved. */
  readonly path: string;
  /** Throws if the path no longer holds the file as it was opened, or as `writeAt` left it. */
  assertUnchanged(): Promise<void>;
  /** Overwrites or extends the file itself, and syncs it. The source's `size` follows. */
  writeAt(offset: number, bytes: Uint8Array): Promise<void>;
  /** Like `writeAt`, for many writes with one sync. After a failure, the file is truncated to its earlier length. */
  change(work: (file: FileWriter) => Promise<void>): Promise<void>;
}

/** A file on disk while it is being changed in place. */
export interface FileWriter {
  write(offset: number, bytes: Uint8Array): Promise<void>;
  truncate(size: number): Promise<void>;
}

/** A range of a source as a source of its own, with the same name and URL. Closing it does not close `source`. */
export function sliceSource(source: ByteSource, offset: number, length: number): ByteSource {
  checkRange(offset, length, source.size, source.name);
  return {
    size: length,
    name: source.name,
    url: source.url,
    async read(start: number, count: number, options?: ByteReadOptions): Promise<Uint8Array> {
      checkRange(start, count, length, source.name);
      return source.read(offset + start, count, options);
    },
  };
}

/** A source that may be a file on disk. It returns `into` if given, and otherwise bytes of their own. */
export interface RawSource extends ByteSource {
  readonly local?: LocalFile;
  readonly inStore?: StoredObject;
}

/** Bytes that are gathered in order, and then read at any offset. */
export interface GrowingSource extends RawSource {
  append(bytes: Uint8Array): Promise<void> | void;
}
