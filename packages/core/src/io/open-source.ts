import { platform } from "#platform";
import { isAsdfError, UsageError } from "../base/errors.ts";
import { checkLimit, DEFAULT_LIMITS, type Limits } from "../base/limits.ts";
import { asBytes, type ByteStream, chunksOf, isByteStream, sourcePieces } from "../bytes/chunks.ts";
import { checkRange, closedError, ioFailure, noFileSystem } from "../bytes/failures.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import type {
  ByteSource,
  LocalFile,
  OpenSource,
  RawSource,
  RelativeOptions,
  Source,
  SourceOptions,
} from "../bytes/source.ts";
import { bareUrl, displayUrl, isHttp, isUrl, parseLocation } from "../bytes/urls.ts";
import type { FindStore } from "../extension/store.ts";
import type { FileSystem } from "../platform/platform.ts";
import { MemoryStore, spool } from "../platform/spool.ts";
import { Confinement, noBaseUrl, resolveReference } from "./confinement.ts";
import type { NodeFileHandle } from "./file-handle.ts";
import type { RequestOptions } from "./http/request.ts";
import { blobSource, bytesSource, CheckedSource, customSource, type SourceIdentity } from "./raw-sources.ts";

/** The options of the file that the user opened, which hold for every file that it leads to. */
interface Context extends SourceOptions, RelativeOptions {
  findStore?: FindStore;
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

/** The public `openSource`, for a caller that says how to find stores. */
export async function openSource(
  source: Source,
  options: SourceOptions & { limits?: Partial<Limits>; findStore?: FindStore } = {},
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
  const { name, url, gzipped, size, inStore } = source;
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
  const local = withChange(source.local, (file, work) => changeBoth(file, store, work));
  const openRelative = source.openRelative.bind(source);
  return new CheckedSource(
    store,
    { name, url, gzipped, local, inStore, openRelative },
    { holdsHandle: false },
  );
}

async function openLocated(located: Located, context: Context): Promise<OpenSource> {
  let source: OpenSource | undefined;
  try {
    const raw = await located.open(context);
    const identity = { ...identify(located, raw.local, context), inStore: raw.inStore };
    source = new CheckedSource(raw, identity);
    context.signal?.throwIfAborted();
    if (context.gunzip === false || !(await isGzipped(source, context.signal))) return source;
    const packed = source;
    const local = withChange(raw.local, async () => {
      throw new UsageError("gzipped-file", "a gzipped file cannot be changed in place", {
        file: located.name,
      });
    });
    const { gunzip } = await import("./gzip.ts");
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

function identify({ name, url }: Located, local: LocalFile | undefined, inherited: Context): SourceIdentity {
  const openRelative = async (reference: string, options?: RelativeOptions): Promise<OpenSource> => {
    const context = { ...inherited, gunzip: options?.gunzip };
    const { confinement, allowOutside } = context;
    if (!url || !confinement) throw noBaseUrl(reference, name);
    try {
      return await openNamed(reference, url, name, { ...context, confinement });
    } catch (error) {
      // A file that was opened through a link has its neighbours where it really is.
      const real = local && platform.toUrl(local.path);
      const isMissing = isAsdfError(error) && error.code === "not-found";
      if (
        !real ||
        !isMissing ||
        url.protocol !== "file:" ||
        platform.files?.realUrl(url).href !== real.href ||
        real.href === url.href
      )
        throw error;
      const besideReal = { ...context, confinement: new Confinement(real, allowOutside) };
      return openNamed(reference, real, name, besideReal).catch(() => Promise.reject(error));
    }
  };
  return { name, url: url && bareUrl(url).href, gzipped: false, local, openRelative };
}

/** Opens what the file `name`, which is at `base`, calls `reference`. */
async function openNamed(
  reference: string,
  base: URL,
  name: string,
  context: Context & { confinement: Confinement },
): Promise<OpenSource> {
  const { confinement } = context;
  const named = resolveReference(reference, base, name);
  const admitted = confinement.admit(named, base, name);
  const redirects = {
    admit: (to: URL): void => void confinement.admit(to, named, displayUrl(named)),
    allowsAny: confinement.allowsAnyOrigin,
  };
  // The signal was for opening the first file, and may since have timed out.
  return openLocated(locateNamed(named, admitted, redirects), { ...context, signal: undefined });
}

type Change = Parameters<LocalFile["change"]>[0];

function withChange(
  file: LocalFile | undefined,
  change: (file: LocalFile, work: Change) => Promise<void>,
): LocalFile | undefined {
  if (!file) return undefined;
  return {
    path: file.path,
    assertUnchanged: (): Promise<void> => file.assertUnchanged(),
    writeAt: (offset: number, bytes: Uint8Array): Promise<void> =>
      change(file, (out) => out.write(offset, bytes)),
    change: (work: Change): Promise<void> => change(file, work),
  };
}

/** Changes a file on disk and its copy in memory alike. */
async function changeBoth(file: LocalFile, copy: MemoryStore, work: Change): Promise<void> {
  let before: number | undefined;
  try {
    await file.change((disk) => {
      before = copy.size;
      return work({
        async write(offset: number, bytes: Uint8Array): Promise<void> {
          if (!(offset >= 0 && offset <= copy.size)) checkRange(offset, 0, copy.size, file.path);
          await disk.write(offset, bytes);
          copy.write(offset, bytes);
        },
        async truncate(size: number): Promise<void> {
          await disk.truncate(size);
          copy.size = size;
        },
      });
    });
  } catch (error) {
    copy.size = before ?? copy.size;
    throw error;
  }
}

function locate(source: Source): Located {
  if (typeof source === "string" || isUrl(source)) return locateByName(source);
  const bytes = asBytes(source);
  if (bytes) return { name: "<bytes>", open: () => bytesSource(bytes, "<bytes>") };
  if (typeof source === "object" && source !== null) {
    if ("size" in source && "read" in source) return locateCustom(source);
    if ("bodyUsed" in source && "status" in source) return locateResponse(source);
    if ("fd" in source && "stat" in source) {
      const name = "<file handle>";
      const open = async (context: Context): Promise<RawSource> =>
        (await import("./file-handle.ts")).openHandle(source as NodeFileHandle, name, context);
      return { name, open };
    }
    if ("getFile" in source)
      return { name: source.name, open: async () => blobSource(await source.getFile(), source.name) };
    if ("size" in source && "arrayBuffer" in source) {
      const name = (source as File).name || "<blob>";
      return { name, open: () => blobSource(source, name) };
    }
    if (isByteStream(source))
      return { name: "<stream>", open: (context) => drain(source, "<stream>", context) };
    if ("then" in source) throw new UsageError("invalid-source", "the source is a promise; await it first");
  }
  const reason =
    "a source must be a path, a URL, bytes, a Blob, a Response, a FileHandle, a stream, or a ByteSource with size and read";
  throw new UsageError("invalid-source", reason);
}

function locateCustom(source: ByteSource): Located {
  const url = source.url === undefined ? undefined : toUrl(source.url);
  const name = source.name ?? (url ? displayUrl(url) : "<source>");
  return { name, url, open: () => customSource(source, name) };
}

function locateResponse(response: Response): Located {
  // One that a program made has no URL.
  const url = /^https?:/.test(response.url) ? new URL(response.url) : undefined;
  const name = url ? displayUrl(url) : "<response>";
  const open = async (context: Context): Promise<RawSource> =>
    (await import("./http/remote-file.ts")).openResponse(response, name, context);
  return { name, url, open };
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
  if (!isHttp(url))
    return { name, url, open: async (context) => (await import("./stores.ts")).openInStore(url, context) };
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

/** Whether the source starts as a gzip file does. */
async function isGzipped(source: OpenSource, signal?: AbortSignal): Promise<boolean> {
  if (source.size < 2) return false;
  const [first, second] = await source.read(0, 2, { signal });
  return first === 0x1f && second === 0x8b;
}
