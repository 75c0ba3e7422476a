import { platform } from "#platform";
import { UsageError } from "../base/errors.ts";
import { checkLimit, DEFAULT_LIMITS, type Limits } from "../base/limits.ts";
import { asBytes, type ByteStream, chunksOf, isByteStream, sourcePieces } from "../bytes/chunks.ts";
import { closedError, ioFailure, noFileSystem } from "../bytes/failures.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import type { ByteSource, LocalFile, OpenSource, RawSource, Source, SourceOptions } from "../bytes/source.ts";
import { bareUrl, displayUrl, isHttp, isUrl, parseLocation } from "../bytes/urls.ts";
import type { FileSystem } from "../platform/platform.ts";
import { MemoryStore, spool } from "../platform/spool.ts";
import { Confinement, noBaseUrl, resolveReference } from "./confinement.ts";
import { gunzip, isGzipped } from "./gzip.ts";
import type { RequestOptions } from "./http/request.ts";
import { blobSource, bytesSource, CheckedSource, customSource, type SourceIdentity } from "./raw-sources.ts";

/** The options of the file that the user opened, which hold for every file that it leads to. */
interface Context extends SourceOptions {
  limits: Limits;
  /** The URL that was opened, password and all. Only its origin gets the headers. */
  home: URL | undefined;
  confinement: Confinement | undefined;
}

/** A source that has been recognised, but not yet touched. */
interface Located {
  name: string;
  url?: URL;
  open(context: Context): Promise<RawSource> | RawSource;
}

/**
 * Opens anything that holds a file's bytes, for reading at any offset. Closing the result closes a
 * ByteSource that was passed in, and so does a failure to open it. An OpenSource is returned as it is.
 */
export async function openSource(
  source: Source,
  options: SourceOptions & { limits?: Limits } = {},
): Promise<OpenSource> {
  if (CheckedSource.is(source)) {
    options.signal?.throwIfAborted();
    if (source.closed) throw closedError(source.name);
    return source;
  }
  const located = locate(source);
  const url = options.url === undefined ? located.url : toUrl(options.url);
  const context = {
    ...options,
    limits: { ...DEFAULT_LIMITS, ...options.limits },
    home: located.url && isHttp(located.url) ? located.url : url,
    confinement: url && new Confinement(url, options.allowOutside),
  };
  return openLocated({ ...located, url }, context);
}

/** Reads all of a source and closes it. The copy has the same identity, and stays readable after `close()`. */
export async function loadIntoMemory(
  source: OpenSource,
  { signal, onProgress, limits = DEFAULT_LIMITS }: TaskOptions & { limits?: Limits } = {},
): Promise<OpenSource> {
  const { name, url, gzipped, size } = source;
  const store = new MemoryStore();
  try {
    checkLimit(limits, "maxDecodedBytes", size, "the size of the file to load", { file: name });
    for await (const piece of sourcePieces(source, signal)) {
      store.append(piece);
      onProgress?.({ done: store.size, total: size });
    }
  } finally {
    await source.close();
  }
  const local = withWriter(source.local, async (file, offset, bytes) => {
    await file.writeAt(offset, bytes);
    store.write(offset, bytes);
  });
  const openRelative = (reference: string): Promise<OpenSource> => source.openRelative(reference);
  return new CheckedSource(store, { name, url, gzipped, local, openRelative }, { holdsHandle: false });
}

async function openLocated(located: Located, context: Context): Promise<OpenSource> {
  let source: OpenSource | undefined;
  try {
    const raw = await located.open(context);
    const identity = identify(located, raw.local, context);
    source = new CheckedSource(raw, identity);
    context.signal?.throwIfAborted();
    if (!(await isGzipped(source, context.signal))) return source;
    const packed = source;
    const local = withWriter(raw.local, async () => {
      throw new UsageError("gzipped-file", "a gzipped file cannot be changed in place", {
        file: located.name,
      });
    });
    const decoded = await gunzip(packed, context.limits, context.signal);
    source = new CheckedSource(decoded, { ...identity, local, gzipped: true });
    await packed.close();
    return source;
  } catch (error) {
    await source?.close().catch(() => {});
    context.signal?.throwIfAborted();
    throw ioFailure(error, "read", located.name);
  }
}

function identify({ name, url }: Located, local: LocalFile | undefined, context: Context): SourceIdentity {
  const { confinement } = context;
  const openRelative = async (reference: string): Promise<OpenSource> => {
    if (!url || !confinement) throw noBaseUrl(reference, name);
    const named = resolveReference(reference, url, name);
    const admitted = confinement.admit(named, url, name);
    const redirects = {
      admit: (to: URL): void => void confinement.admit(to, named, displayUrl(named)),
      allowsAny: confinement.allowsAnyOrigin,
    };
    // The signal was for opening the first file, and may since have timed out.
    return openLocated(locateNamed(named, admitted, redirects), { ...context, signal: undefined });
  };
  return { name, url: url && bareUrl(url).href, gzipped: false, local, openRelative };
}

function withWriter(
  file: LocalFile | undefined,
  write: (file: LocalFile, offset: number, bytes: Uint8Array) => Promise<void>,
): LocalFile | undefined {
  if (!file) return undefined;
  return {
    path: file.path,
    assertUnchanged: (): Promise<void> => file.assertUnchanged(),
    writeAt: (offset: number, bytes: Uint8Array): Promise<void> => write(file, offset, bytes),
  };
}

function locate(source: Source): Located {
  if (typeof source === "string" || isUrl(source)) return locateByName(source);
  const bytes = asBytes(source);
  if (bytes) return { name: "<bytes>", open: () => bytesSource(bytes, "<bytes>") };
  if (typeof source === "object" && source !== null) {
    if ("size" in source && "read" in source) return locateCustom(source);
    if ("size" in source && "arrayBuffer" in source) {
      const name = (source as File).name || "<blob>";
      return { name, open: () => blobSource(source, name) };
    }
    if (isByteStream(source))
      return { name: "<stream>", open: (context) => drain(source, "<stream>", context) };
  }
  const reason =
    "a source must be a path, a URL, bytes, a Blob, a stream, or a ByteSource with size and read";
  throw new UsageError("invalid-source", reason);
}

function locateCustom(source: ByteSource): Located {
  const url = source.url === undefined ? undefined : toUrl(source.url);
  const name = source.name ?? (url ? displayUrl(url) : "<source>");
  return { name, url, open: () => customSource(source, name) };
}

function locateByName(source: string | URL): Located {
  if (source === "") throw new UsageError("invalid-source", "the path is empty");
  const location = parseLocation(source);
  if (typeof location !== "string") {
    return location.protocol === "file:"
      ? locatePath(fileSystem(location).toPath(location))
      : locateRemote(location);
  }
  const onPage = platform.files ? undefined : platform.toUrl(location);
  return onPage ? locateRemote(onPage) : locatePath(location);
}

function locatePath(path: string): Located {
  const files = fileSystem(path);
  const open = (context: Context): Promise<RawSource> => {
    const pipe = files.openPipe(path);
    return pipe ? drain(pipe, path, context) : files.openFile(path, path);
  };
  return { name: path, url: platform.toUrl(path), open };
}

/** A file that a file names is never read as a pipe, which could keep us waiting for ever. */
function locateNamed(url: URL, admitted: URL, redirects: RequestOptions["redirects"]): Located {
  if (url.protocol !== "file:") return locateRemote(url, redirects);
  const files = fileSystem(url);
  const name = files.toPath(url);
  return { name, url, open: () => files.openFile(files.toPath(admitted), name) };
}

function locateRemote(url: URL, redirects?: RequestOptions["redirects"]): Located {
  const name = displayUrl(url);
  if (!isHttp(url)) {
    const reason = `cannot open ${url.protocol} URLs; use an http:, https: or file: URL, or a ByteSource`;
    throw new UsageError("unsupported-url", reason, { file: name });
  }
  const open = async (context: Context): Promise<RawSource> =>
    (await import("./http/remote-file.ts")).openHttp(url, { ...context, redirects });
  return { name, url, open };
}

function drain(stream: ByteStream, name: string, { signal, limits }: Context): Promise<RawSource> {
  return spool(chunksOf(stream, signal), { name, what: "the stream", limits });
}

function toUrl(location: string | URL): URL | undefined {
  const parsed = parseLocation(location);
  return typeof parsed === "string" ? platform.toUrl(parsed) : parsed;
}

function fileSystem(location: string | URL): FileSystem {
  if (!platform.files) throw noFileSystem(String(location));
  return platform.files;
}
