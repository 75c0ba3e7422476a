import { chunksOf } from "../../bytes/chunks.ts";
import { fileChanged } from "../../bytes/failures.ts";
import { networkError } from "./request.ts";

/** What a response says about which file it comes from. CORS may hide any of it. */
export interface Version {
  ETag?: string;
  "Last-Modified"?: string;
  size?: number;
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
  };
}

/** Throws if the response comes from another file than `known`. */
export function assertSameVersion(known: Version, response: Response, file: string): void {
  if (response.status === 416) throw fileChanged(file, "it is shorter");
  const now = versionOf(response);
  for (const key of ["size", "ETag", "Last-Modified"] as const) {
    if (known[key] !== undefined && now[key] !== undefined && known[key] !== now[key]) {
      throw fileChanged(file, `its ${key} was ${known[key]}, and is ${now[key]}`);
    }
  }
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
