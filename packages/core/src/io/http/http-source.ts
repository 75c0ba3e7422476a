import { IoError } from "../../errors.ts";
import { checkLimit, type Limits } from "../../limits.ts";
import type { RawSource } from "../../platform/platform.ts";
import type { SourceOptions } from "../byte-source.ts";
import { MemoryStore } from "../memory-store.ts";
import { spool } from "../spool.ts";
import { RangeSource } from "./range-source.ts";
import { RemoteFile } from "./remote-file.ts";
import { discardBody, Requester, type RequestOptions, TransientError } from "./request.ts";
import { assertSameVersion, bodyOf, contentLength, contentRange, isEncoded, versionOf } from "./response.ts";
import { withRetries } from "./retry.ts";

/** What the first request asks for. It holds the whole tree of most files. */
const HEAD_BYTES = 64 * 1024;

type HttpOptions = RequestOptions & Pick<SourceOptions, "retries" | "signal"> & { limits: Limits };

/** Opens a remote file: by ranges if its server serves them, and otherwise by downloading it once. */
export function openHttp(url: URL, options: HttpOptions): Promise<RawSource> {
  const requester = new Requester(url, options);
  return withRetries(() => probe(requester, options), options);
}

async function probe(requester: Requester, options: HttpOptions): Promise<RawSource> {
  const { signal } = options;
  const first = await requester.get(`0-${HEAD_BYTES - 1}`, signal);
  if (first.status !== 206 && first.status !== 416) return download(first, requester.name, options);
  const range = contentRange(first);
  // An empty file has no ranges, and those of an encoded one cannot be decoded apart.
  if (first.status === 416 || isEncoded(first) || (range && range.start !== 0)) {
    discardBody(first);
    return download(await requester.get(undefined, signal), requester.name, options);
  }
  const head = await readHead(first, requester.name, signal);
  const size = range?.size ?? (await findSize(requester, first, signal));
  if (size === undefined) return download(await requester.get(undefined, signal), requester.name, options);
  const file = new RemoteFile(requester, { ...versionOf(first), size }, options.retries);
  return new RangeSource(file, requester.name, size, head);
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

/** CORS hides Content-Range unless the server exposes it, but never Content-Length; and a signed URL allows no HEAD. */
async function findSize(
  requester: Requester,
  first: Response,
  signal?: AbortSignal,
): Promise<number | undefined> {
  const response = await requester.get("0-", signal);
  discardBody(response);
  assertSameVersion(versionOf(first), response, requester.name);
  return contentLength(response);
}

async function download(
  response: Response,
  name: string,
  { limits, signal }: HttpOptions,
): Promise<RawSource> {
  const what = "the download (the server does not serve ranges)";
  const expected = contentLength(response);
  try {
    if (response.status === 206) {
      throw new IoError("bad-range", "the server sent a part of the file when asked for all", { file: name });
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
