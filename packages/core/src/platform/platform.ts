/** An MD5 that is fed in pieces. */
export interface Md5 {
  update(bytes: Uint8Array): void;
  digest(): Uint8Array;
}

/** A value that holds for one call and everything that the call awaits. */
export interface Scope<T> {
  get(): T | undefined;
  run<Result>(value: T, task: () => Result): Result;
}

/** All that differs between Node and browsers. `#platform` exports the one that applies. */
export interface Platform {
  createMd5(): Promise<Md5>;
  createScope<T>(): Scope<T>;
  /** Reads a whole local file. */
  readFile(path: string | URL): Promise<Uint8Array>;
  /** The paths of all files below a local folder, sorted. */
  listFiles(folder: string | URL): Promise<string[]>;
}
