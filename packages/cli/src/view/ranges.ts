import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { piecesOf } from "../files/pieces.ts";
import type { Version } from "./shared-file.ts";

type Span = [start: number, stop: number];

/** Sends a file, or the one range of it that was asked for. */
export async function sendFile(
  { method, headers }: IncomingMessage,
  response: ServerResponse,
  { source, etag }: Version,
): Promise<void> {
  const { size } = source;
  response.setHeader("etag", etag).setHeader("accept-ranges", "bytes");
  const range = (headers["if-range"] ?? etag) === etag ? parseRange(headers.range, size) : undefined;
  const [start, stop] = range ?? [0, size];
  if (range && start >= stop)
    return void response.writeHead(416, { "content-range": `bytes */${size}` }).end();
  response.writeHead(range ? 206 : 200, {
    "content-type": "application/octet-stream",
    "content-length": stop - start,
    ...(range && { "content-range": `bytes ${start}-${stop - 1}/${size}` }),
  });
  if (method === "HEAD") response.end();
  else await pipeline(piecesOf(source, start, stop), response);
}

/** Undefined for anything but one well-formed range, which HTTP lets us answer with the whole file. */
function parseRange(header: string | undefined, size: number): Span | undefined {
  const [, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/i.exec(header ?? "") ?? [];
  if (first === "") return last === "" ? undefined : [Math.max(0, size - Number(last)), size];
  if (last === "") return [Number(first), size];
  return Number(last) < Number(first) ? undefined : [Number(first), Math.min(size, Number(last) + 1)];
}
