import type { NodeWritable, Output, OutputOptions } from "../bytes/sink.ts";
import type { GrowingSource, RawSource } from "../bytes/source.ts";
import type { InstalledPackage, SchemaFile } from "../extension/installed-package.ts";

/** An MD5 that is fed in pieces. */
export interface Md5 {
  update(bytes: Uint8Array): void;
  digest(): Uint8Array;
}

/** The MD5 of a few bytes, in hexadecimal. */
export type Md5Of = (bytes: Uint8Array) => string;

/** A value that holds for one call and everything that the call awaits. */
export interface Scope<T> {
  /** False in browsers, where the value holds only until the task's first `await`. */
  readonly followsAwait: boolean;
  /** Stops following tasks until the next `run`. Following them slows every promise in the process. */
  rest(): void;
  get(): T | undefined;
  run<Result>(value: T, task: () => Result): Result;
}

/** The two ends of a gzip encoder or decoder. */
export interface GzipStreams {
  writable: WritableStream<Uint8Array> | NodeWritable;
  readable: ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;
}

/** The local file system. In each method, `name` is what errors call the file. */
export interface FileSystem {
  /** The path that a `file:` URL names. */
  toPath(url: URL): string;
  /** The URL with its symbolic links resolved. The file need not exist, but its folder must. */
  realUrl(url: URL): URL;
  /** Opens a regular file, and refuses anything else. */
  openFile(path: string, name: string): Promise<RawSource>;
  /** The contents of a pipe or device, or `undefined` if the path is neither. */
  openPipe(path: string): AsyncIterable<Uint8Array> | undefined;
  /** A text that differs once the file at a path is replaced or changed. Undefined if there is none. */
  stampOf(path: string): string | undefined;
  /** An empty file that has no name, and so goes when it is closed. By default it is in the system's folder. */
  createTemporary(name: string, folder?: string): Promise<GrowingSource>;
  /** Creates an empty file, no more open to others than `models` are. It gives false if the name is taken. */
  createEmpty(path: string, models: readonly string[]): Promise<boolean>;
  /** Starts to replace a file atomically, or to write to a pipe or device. */
  openOutput(path: string, options: OutputOptions): Promise<Output>;
  remove(path: string): Promise<void>;
}

/** All that differs between Node and browsers. `#platform` exports the one that applies. */
export interface Platform {
  /** Browsers have none. */
  readonly files: FileSystem | undefined;
  /** Bytes that start an ArrayBuffer of their own and may hold anything: the caller must fill them all. */
  allocate(length: number): Uint8Array;
  /** The URL of a path, if it has one: a file's in Node, and one relative to the page in a browser. */
  toUrl(path: string): URL | undefined;
  /** Whether this is the process's own output, which must be left open. */
  isStandardStream(stream: object): boolean;
  /** A GET that notices a body with no last chunk, where `fetch` does not. */
  strictFetch?(url: string, init: RequestInit): Promise<Response>;
  createGzip(direction: "compress" | "decompress"): Promise<GzipStreams>;
  createMd5(): Promise<Md5>;
  loadMd5(): Promise<Md5Of>;
  createScope<T>(): Scope<T>;
  /** Reads a whole local file. */
  readFile(path: string | URL): Promise<Uint8Array>;
  /** The YAML and JSON files of a local folder, a wheel, or a Python environment's schema packages. */
  readSchemaFiles(location: string | URL): Promise<SchemaFile[]>;
  /** The packages of the running program, and of the project in that folder, that have an `asdf` field. */
  findInstalledPackages(project?: string): Promise<InstalledPackage[]>;
}
