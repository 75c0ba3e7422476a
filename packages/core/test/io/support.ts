import { existsSync, mkdtempSync, readdirSync, readlinkSync, realpathSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { openSource } from "../../src/io/open-source.ts";

/** Bytes in which every offset can be told from its neighbours. */
export function pattern(length: number, offset = 0): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) bytes[i] = Math.imul(offset + i, 2654435761) >>> 24;
  return bytes;
}

/** Much quicker than toEqual on megabytes. */
export function expectBytes(actual: Uint8Array, expected: Uint8Array): void {
  expect(actual.length).toBe(expected.length);
  expect(Buffer.compare(actual, expected)).toBe(0);
}

export function folder(): string {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "asdf-io-")));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

export async function opened(source, options?) {
  const result = await openSource(source, options);
  onTestFinished(() => result.close());
  return result;
}

export async function readAll(source, options?): Promise<Uint8Array> {
  const result = await opened(source, options);
  return result.read(0, result.size);
}

export const failsWith = (promise, code: string, message: string | RegExp = "") =>
  expect(promise).rejects.toMatchObject({ code, message: expect.stringMatching(message) });

export const onLinux = existsSync("/proc/self/fd");

/** The open files of this process whose paths hold `text`. */
export function handles(text: string): string[] {
  const targets = readdirSync("/proc/self/fd").map((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return "";
    }
  });
  return targets.filter((path) => path.includes(text));
}

/** A loopback server that notes its requests. */
export async function serve(handler) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    handler(request, response, requests.length);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const ranges = () => requests.map((request) => request.headers.range);
  return { url: `http://127.0.0.1:${server.address().port}`, requests, ranges };
}

/** Answers a Range request for `pattern(size)`. */
export function sendRange(request, response, size: number, quirks = {}): void {
  const { headers = {}, hideRange = false, most = Infinity, breakAfter = undefined } = quirks;
  const [, first, last] = /bytes=(\d+)-(\d*)/.exec(request.headers.range);
  const start = Number(first);
  if (start >= size) return void response.writeHead(416).end();
  const end = Math.min(last ? Number(last) + 1 : size, size, start + most);
  const range = hideRange ? {} : { "content-range": `bytes ${start}-${end - 1}/${size}` };
  response.writeHead(206, { "content-length": end - start, ...range, ...headers });
  if (breakAfter === undefined) response.end(pattern(end - start, start));
  else response.write(pattern(breakAfter, start), () => response.socket.end());
}
