import { noFileSystem } from "../bytes/failures.ts";
import type { GzipStreams, Md5, Md5Of, Platform, Scope } from "./platform.ts";

async function createMd5(): Promise<Md5> {
  const hash = await (await import("hash-wasm")).createMD5();
  return {
    update: (bytes: Uint8Array): void => void hash.update(bytes),
    digest: (): Uint8Array => hash.digest("binary"),
  };
}

async function loadMd5(): Promise<Md5Of> {
  const hash = await (await import("hash-wasm")).createMD5();
  return (bytes) => hash.init().update(bytes).digest("hex");
}

async function createGzip(direction: "compress" | "decompress"): Promise<GzipStreams> {
  const stream = direction === "compress" ? new CompressionStream("gzip") : new DecompressionStream("gzip");
  return { writable: stream.writable as WritableStream<Uint8Array>, readable: stream.readable };
}

function createScope<T>(): Scope<T> {
  let current: T | undefined;
  return {
    followsAwait: false,
    rest(): void {},
    get: (): T | undefined => current,
    run<Result>(value: T, task: () => Result): Result {
      const outer = current;
      current = value;
      try {
        return task();
      } finally {
        current = outer;
      }
    },
  };
}

function toUrl(path: string): URL | undefined {
  try {
    return new URL(path, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    return undefined;
  }
}

/** The platform in browsers and workers. */
export const platform: Platform = {
  files: undefined,
  allocate: (length: number): Uint8Array => new Uint8Array(length),
  toUrl,
  isStandardStream: (): boolean => false,
  createGzip,
  createMd5,
  loadMd5,
  createScope,
  readFile: (path: string | URL): Promise<never> => Promise.reject(noFileSystem(String(path))),
  readSchemaFiles: (folder: string | URL): Promise<never> => Promise.reject(noFileSystem(String(folder))),
  findInstalledPackages: async (): Promise<never[]> => [],
};
