import { IoError } from "../../base/errors.ts";
import { chunksOf } from "../../bytes/chunks.ts";
import { fileChanged } from "../../bytes/failures.ts";
import { networkError } from "./request.ts";

/** What a response says about which file it comes from. CORS may hide any of it. */
export interface Version {
  ETag?: string;
  "Last-Modified"?: string;
  size?: number;
  isPage?: boolean;
}

/** The bytes that a partial response holds, where it says so. */
export function contentRange({
  headers,
}: Response): { start: number; end: number; size?: number } | undefined {
  const match = /^bytes[ =](\d+)-(\d+)\/(\d+|\*)$/i.exec(headers.get("content-range") ?? "");
  if (!match) return undefined;
  const size = Number(match[3]);
  return {
    start: Number(match[1]),
    end: Number(match[2]) + 1,
    size: Number.isSafeInteger(size) ? size : undefined,
  };
}

/** Whether `fetch` decodes the body, so that lengths and ranges in the headers are not those of the file. */
export function isEncoded({ headers }: Response): boolean {
  return /gzip|deflate|br|zstd/i.test(headers.get("content-encoding") ?? "");
}

/** The length of the body, where the response says so. */
export function contentLength(response: Response): number | undefined {
  const length = response.headers.get("content-length") ?? "";
  return /^\d{1,15}$/.test(length) && !isEncoded(response) ? Number(length) : undefined;
}

/** Which file a response comes from. */
export function versionOf(response: Response): Version {
  return {
    ETag: response.headers.get("etag")?.replace(/^W\//, ""),
    "Last-Modified": response.headers.get("last-modified") ?? undefined,
    size: response.status === 206 ? contentRange(response)?.size : contentLength(response),
    isPage: /^text\/html\b/i.test(response.headers.get("content-type") ?? ""),
  };
}

/** Throws if the response comes from another file than `known`. */
export function assertSameVersion(known: Version, response: Response, file: string): void {
  if (response.status === 416) throw fileChanged(file, "it is shorter");
  const now = versionOf(response);
  if (now.isPage && !known.isPage) throw notTheFile("an HTML page, perhaps to sign in", file);
  for (const key of ["size", "ETag", "Last-Modified"] as const) {
    if (known[key] !== undefined && now[key] !== undefined && known[key] !== now[key]) {
      throw fileChanged(file, `its ${key} was ${known[key]}, and is ${now[key]}`);
    }
  }
  // A whole body in answer to a range may be anything, such as an error, unless something shows what it is.
  const isVouchedFor = (["size", "ETag"] as const).some(
    (key) => known[key] !== undefined && known[key] === now[key],
  );
  if (response.status !== 206 && known.size !== undefined && !isVouchedFor) {
    throw notTheFile("a body that has neither the file's length nor its ETag", file);
  }
}

function notTheFile(what: string, file: string): IoError {
  return new IoError("bad-range", `the server answered a range request with ${what}`, { file });
}

/** Whether the body ends when the connection does, so that a dropped connection can pass for its end. */
export function endsWithConnection(response: Response): boolean {
  return contentLength(response) === undefined && /\bclose\b/i.test(response.headers.get("connection") ?? "");
}

/** The chunks of a body. One that breaks off is a failure to try again. */
export async function* bodyOf(
  response: Response,
  file: string,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  try {
    if (response.body) yield* chunksOf(response.body, signal);
  } catch (error) {
    throw networkError(error, file);
  }
}
