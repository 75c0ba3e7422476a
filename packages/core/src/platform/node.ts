import { AsyncLocalStorage } from "node:async_hooks";
import fs from "node:fs";
import { allocate } from "./node/descriptor.ts";
import { findInstalledPackages } from "./node/discovery.ts";
import { createEmpty, openOutput } from "./node/file-output.ts";
import { openFile, openPipe } from "./node/file-source.ts";
import { readFile, realUrl, stampOf, toPath, toUrl } from "./node/paths.ts";
import { createTemporary } from "./node/temporary-file.ts";
import type { GzipStreams, Md5, Md5Of, Platform, Scope } from "./platform.ts";

/** `hash.update` fails at 2^31 bytes. */
const HASH_PIECE = 2 ** 30;

/** Kept, because importing again for each of many small blocks costs more than hashing them. */
let crypto: typeof import("node:crypto") | undefined;

async function createMd5(): Promise<Md5> {
  crypto ??= await import("node:crypto");
  const hash = crypto.createHash("md5");
  return {
    update(bytes: Uint8Array): void {
      for (let at = 0; at < bytes.length; at += HASH_PIECE) hash.update(bytes.subarray(at, at + HASH_PIECE));
    },
    digest: (): Uint8Array => new Uint8Array(hash.digest()),
  };
}

async function loadMd5(): Promise<Md5Of> {
  crypto ??= await import("node:crypto");
  const { hash, createHash } = crypto;
  // `hash` came with Node 20.12, and saves making an object.
  return (bytes) => hash?.("md5", bytes) ?? createHash("md5").update(bytes).digest("hex");
}

async function createGzip(direction: "compress" | "decompress"): Promise<GzipStreams> {
  const zlib = await import("node:zlib");
  const options = { chunkSize: 256 * 1024 };
  const stream = direction === "compress" ? zlib.createGzip(options) : zlib.createGunzip(options);
  return { writable: stream, readable: stream };
}

function remove(path: string): Promise<void> {
  return fs.promises.unlink(path);
}

function createScope<T>(): Scope<T> {
  let storage: AsyncLocalStorage<T> | undefined;
  return {
    followsAwait: true,
    rest: (): void => storage?.disable(),
    get: (): T | undefined => storage?.getStore(),
    run<Result>(value: T, task: () => Result): Result {
      storage ??= new AsyncLocalStorage();
      return storage.run(value, task);
    },
  };
}

/** The platform in Node. */
export const platform: Platform = {
  files: { toPath, realUrl, openFile, openPipe, stampOf, createTemporary, createEmpty, openOutput, remove },
  allocate,
  toUrl,
  isStandardStream: (stream: object): boolean => stream === process.stdout || stream === process.stderr,
  createGzip,
  strictFetch: async (url, init) => (await import("./node/strict-fetch.ts")).strictFetch(url, init),
  createMd5,
  loadMd5,
  createScope,
  readFile,
  readSchemaFiles: async (location) => (await import("./node/schema-files.ts")).readSchemaFiles(location),
  findInstalledPackages,
};
