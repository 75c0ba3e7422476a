import { IoError, UsageError } from "../../base/errors.ts";
import { checkLimit, type Limits } from "../../base/limits.ts";
import type { RawSource, SourceOptions } from "../../bytes/source.ts";
import { MemoryStore, spool } from "../../platform/spool.ts";
import { RangeSource } from "./range-source.ts";
import {
  discardBody,
  Requester,
  type RequestOptions,
  statusError,
  TransientError,
  withRetries,
} from "./request.ts";
import {
  assertSameVersion,
  bodyOf,
  contentLength,
  contentRange,
  endsWithConnection,
  isEncoded,
  type Version,
  versionOf,
} from "./response.ts";

/** What the first request asks for. It holds the whole tree of most files. */
const HEAD_BYTES = 64 * 1024;

type HttpOptions = RequestOptions &
  Pick<SourceOptions, "retries" | "signal" | "cacheSize"> & { limits: Limits };

/** Opens a remote file: by ranges if its server serves them, and otherwise by downloading it once. */
export function openHttp(url: URL, options: HttpOptions): Promise<RawSource> {
  const requester = new Requester(url, options);
  return withRetries(() => {
    requester.forgetRedirects();
    return probe(requester, options);
  }, options);
}

/** Downloads the body of a response that the caller has fetched. It cannot be asked for again. */
export async function openResponse(
  response: Response,
  name: string,
  options: HttpOptions,
): Promise<RawSource> {
  if (response.bodyUsed || response.body?.locked)
    throw new UsageError("invalid-source", "the body of the Response has been read already", { file: name });
  if (response.ok) return download(response, name, options, "the download");
  discardBody(response);
  if (response.status !== 0) throw statusError(response, name);
  throw new IoError("http-error", "the Response is opaque or failed, so it has no body to read", {
    file: name,
  });
}

async function probe(requester: Requester, options: HttpOptions): Promise<RawSource> {
  const { signal } = options;
  const first = await requester.get(`0-${HEAD_BYTES - 1}`, signal);
  if (first.status !== 206 && first.status !== 416) return downloadWhole(requester, options, first);
  const range = contentRange(first);
  // An empty file has no ranges, and those of an encoded one cannot be decoded apart.
  if (first.status === 416 || isEncoded(first) || (range && range.start !== 0)) {
    discardBody(first);
    return downloadWhole(requester, options);
  }
  const head = await readHead(first, requester.name, signal);
  const size = range?.size ?? (await findSize(requester, first, signal));
  if (size === undefined) return downloadWhole(requester, options);
  const file = new RemoteFile(requester, { ...versionOf(first), size }, options.retries);
  return new RangeSource(file, requester.name, size, head.subarray(0, size), options.cacheSize);
}

/** A head that ends early does no harm: what it lacks is asked for when it is read. */
async function readHead(response: Response, name: string, signal?: AbortSignal): Promise<Uint8Array> {
  const head = new MemoryStore();
  for await (const chunk of bodyOf(response, name, signal)) {
    head.append(chunk);
    if (head.size > HEAD_BYTES) break;
  }
  return head.read(0, Math.min(head.size, HEAD_BYTES));
}

/**
 * CORS hides Content-Range unless the server exposes it, but never Content-Length; and a signed URL allows no HEAD.
 * A server may send less than was asked for, so a length is the size only if no byte follows it.
 */
async function findSize(
  requester: Requester,
  first: Response,
  signal?: AbortSignal,
): Promise<number | undefined> {
  const lengthOf = async (range: string | undefined): Promise<number | undefined> => {
    const response = await requester.get(range, signal);
    discardBody(response);
    if (response.status === 416) return undefined;
    assertSameVersion(versionOf(first), response, requester.name);
    return contentLength(response);
  };
  for (const range of ["0-", undefined]) {
    const length = await lengthOf(range);
    if (length && (await lengthOf(`${length - 1}-${length}`)) === 1) return length;
  }
  return undefined;
}

/** Downloads the file, and makes sure that it has ended and not broken off. `begun` is a response with all of it. */
async function downloadWhole(
  requester: Requester,
  options: HttpOptions,
  begun?: Response,
): Promise<RawSource> {
  const { name } = requester;
  const get = (): Promise<Response> => requester.get(undefined, options.signal);
  let response = begun ?? (await get());
  if (!endsWithConnection(response)) return download(response, name, options);
  if (requester.beStrict()) {
    discardBody(response);
    response = await get();
    if (response.headers.has("transfer-encoding") || !endsWithConnection(response))
      return download(response, name, options);
  }
  // Nothing marks the end, so the only check is that a second download ends at the same place.
  const first = await download(response, name, options);
  const { size } = first;
  await first.close?.();
  const second = await download(await get(), name, options);
  if (second.size === size) return second;
  await second.close?.();
  throw new TransientError("network-error", "two downloads ended at different places", { file: name });
}

async function download(
  response: Response,
  name: string,
  { limits, signal }: HttpOptions,
  what = "the download (the server does not serve ranges)",
): Promise<RawSource> {
  const expected = contentLength(response);
  try {
    if (response.status === 206) {
      throw new IoError("bad-range", "the server sent a part of the file, and all is needed", { file: name });
    }
    checkLimit(limits, "maxDecodedBytes", expected ?? 0, `the size of ${what}`, { file: name });
  } catch (error) {
    discardBody(response);
    throw error;
  }
  const copy = await spool(bodyOf(response, name, signal), { name, what, limits });
  // Across origins the length may be that of an encoding that we cannot see; the browser checks it there.
  if (copy.size >= (expected ?? 0) || response.type === "cors") return copy;
  await copy.close?.();
  throw new TransientError("network-error", "the response ended early", { file: name });
}

/** A body that breaks after this many bytes is resumed without counting against the retries. */
const GOOD_PROGRESS = 2 ** 20;

/** One version of a file on a server that serves ranges. */
export class RemoteFile {
  readonly #requester: Requester;
  readonly #version: Version;
  readonly #retries: number | undefined;

  constructor(requester: Requester, version: Version, retries: number | undefined) {
    this.#requester = requester;
    this.#version = version;
    this.#retries = retries;
  }

  /** Gives `take` the bytes from `start` to `end`, in order. A body that breaks is resumed where it stopped. */
  async stream(
    start: number,
    end: number,
    take: (chunk: Uint8Array) => void,
    signal: AbortSignal,
  ): Promise<void> {
    let done = 0;
    const attempt = async (): Promise<void> => {
      const before = done;
      try {
        for await (const chunk of this.#request(start + done, end, signal)) {
          take(chunk);
          done += chunk.length;
        }
      } catch (error) {
        if (!signal.aborted) this.#requester.forgetRedirects();
        const progressed = start + done === end || done - before >= GOOD_PROGRESS;
        if (!(progressed && error instanceof TransientError)) throw error;
      }
    };
    while (start + done < end) await withRetries(attempt, { retries: this.#retries, signal });
  }

  /** The bytes from `start`, up to `end` or as far as the server cares to go in one response. */
  async *#request(start: number, end: number, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const { name } = this.#requester;
    let sent = { start, end };
    const response = await this.#requester.get(`${start}-${end - 1}`, signal, (answer) => {
      sent = this.#rangeSent(answer, start, end);
    });
    let at = sent.start;
    for await (const chunk of bodyOf(response, name, signal)) {
      if (at + chunk.length > sent.end) throw this.#badRange("more bytes than the range holds");
      yield chunk.subarray(Math.max(0, start - at), end - at);
      at += chunk.length;
      // A body that ends here is read to its end, which keeps the connection for the next request.
      if (at >= end && sent.end > end) return;
    }
    if (at < sent.end) throw new TransientError("network-error", "the response ended early", { file: name });
  }

  #rangeSent(response: Response, start: number, end: number): { start: number; end: number } {
    assertSameVersion(this.#version, response, this.#requester.name);
    if (response.status !== 206) return { start: 0, end: this.#version.size ?? end };
    if (isEncoded(response)) throw this.#badRange("a part of a compressed copy");
    const length = contentLength(response) ?? end - start;
    const sent = contentRange(response) ?? { start, end: Math.min(end, start + length) };
    if (sent.start > start || sent.end <= start)
      throw this.#badRange(`bytes ${sent.start} to ${sent.end - 1}`);
    return sent;
  }

  #badRange(what: string): IoError {
    return new IoError("bad-range", `the server answered a range request with ${what}`, {
      file: this.#requester.name,
    });
  }
}
