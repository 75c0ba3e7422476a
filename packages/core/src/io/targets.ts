import { platform } from "#platform";
import { UsageError } from "../errors.ts";
import { BufferedSink } from "./buffered-sink.ts";
import type { ByteSink, Target } from "./byte-sink.ts";
import { ioFailure, noFileSystem } from "./failures.ts";
import { gzipOutput } from "./gzip.ts";
import { MemoryStore } from "./memory-store.ts";
import type { Output } from "./output.ts";
import { streamOutput } from "./stream-output.ts";
import { displayUrl, isUrl, parseLocation } from "./urls.ts";

/** How a target is written. */
export interface TargetOptions {
  signal?: AbortSignal;
  /** Whether a file is flushed to its disk before it replaces the old one. On by default. */
  sync?: boolean;
  /** Gzips the whole output. The sink then has no `patch`. */
  gzip?: boolean;
  /** Called just before a file is renamed into place, or a stream ended. Throwing prevents that. */
  beforeCommit?: () => Promise<void>;
}

/**
 * Sends what `write` puts in its sink to a target. A path then holds all of it or, after any failure,
 * what it held before. A stream is ended on success and aborted on failure.
 */
export async function writeToTarget(
  target: Target,
  write: (sink: ByteSink) => Promise<void>,
  options: TargetOptions = {},
): Promise<void> {
  const { name } = describeTarget(target);
  const output = await openOutput(target, options).catch((error) => {
    throw ioFailure(error, "write", name);
  });
  await writeToOutput(output, name, write, options);
}

/** Returns what `write` puts in its sink. */
export async function writeToBytes(
  write: (sink: ByteSink) => Promise<void>,
  { signal, gzip }: Pick<TargetOptions, "signal" | "gzip"> = {},
): Promise<Uint8Array> {
  const store = new MemoryStore();
  let written: Uint8Array = new Uint8Array(0);
  const output = {
    write: async (bytes: Uint8Array): Promise<void> => store.append(bytes),
    patch: async (offset: number, bytes: Uint8Array): Promise<void> => store.write(offset, bytes),
    async commit(): Promise<void> {
      written = store.read(0, store.size);
    },
    async discard(): Promise<void> {},
  };
  await writeToOutput(output, "<bytes>", write, { signal, gzip });
  return written;
}

async function writeToOutput(
  destination: Output,
  name: string,
  write: (sink: ByteSink) => Promise<void>,
  options: TargetOptions,
): Promise<void> {
  const { signal } = options;
  let output = destination;
  try {
    signal?.throwIfAborted();
    if (options.gzip) output = await gzipOutput(output, signal);
    const sink = new BufferedSink(output, name, signal);
    await write(sink);
    await sink.flush();
    await commit(output, name, options);
  } catch (error) {
    await output.discard(error);
    throw error;
  }
}

/** What errors call a target, and the URL against which its external blocks resolve, if it has one. */
export function describeTarget(target: Target): { name: string; url?: string } {
  if (isStream(target)) return { name: "<stream>" };
  const path = pathOf(target);
  return { name: path, url: platform.toUrl(path)?.href };
}

function isStream(target: Target): target is Exclude<Target, string | URL> {
  return typeof target === "object" && target !== null && ("getWriter" in target || "write" in target);
}

function pathOf(target: string | URL): string {
  if (target === "" || (typeof target !== "string" && !isUrl(target))) {
    throw new UsageError("invalid-target", "a target must be a path, a file: URL or a writable stream");
  }
  const location = parseLocation(target);
  if (typeof location === "string") return location;
  const file = displayUrl(location);
  if (location.protocol !== "file:") {
    const reason = `cannot write to ${location.protocol} URLs; write to a path, to bytes or to a stream`;
    throw new UsageError("invalid-target", reason, { file });
  }
  if (!platform.files) throw noFileSystem(file);
  return platform.files.toPath(location);
}

async function openOutput(target: Target, { signal, sync = true }: TargetOptions): Promise<Output> {
  if (isStream(target)) return streamOutput(target, { signal, keepOpen: platform.isStandardStream(target) });
  if (!platform.files) throw noFileSystem(String(target));
  return platform.files.openOutput(pathOf(target), { sync, signal });
}

async function commit(output: Output, name: string, { signal, beforeCommit }: TargetOptions): Promise<void> {
  // What the caller's own hook throws is passed on as it is.
  let approving = false;
  try {
    await output.commit(async () => {
      approving = true;
      await beforeCommit?.();
      signal?.throwIfAborted();
      approving = false;
    });
  } catch (error) {
    signal?.throwIfAborted();
    throw approving ? error : ioFailure(error, "write", name);
  }
}
