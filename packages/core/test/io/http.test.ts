import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { openSource } from "../../src/io/open-source.ts";
import { expectBytes, failsWith, opened, pattern, readAll, sendRange, serve } from "./support.ts";

const GIB = 2 ** 30;
const SIZE = 300_000;
const data = pattern(SIZE);
const ranged = (size, quirks?) => serve((request, response) => sendRange(request, response, size, quirks));

test("one request opens a file and holds its head, and a slice moves only its own bytes", async () => {
  const server = await ranged(5 * GIB);
  const source = await opened(server.url);
  expectBytes(await source.read(100, 60_000), pattern(60_000, 100));
  expectBytes(await source.read(65_000, 1000), pattern(1000, 65_000));
  for (const _ of [1, 2]) expectBytes(await source.read(4 * GIB + 1, 400), pattern(400, 4 * GIB + 1));
  expect(source.size).toBe(5 * GIB);
  expect(server.ranges()).toEqual(["bytes=0-65535", "bytes=65536-65999", "bytes=4294967297-4294967696"]);
});

test("nearby concurrent reads share a request, and far ones do not", async () => {
  const server = await ranged(GIB);
  const source = await opened(server.url);
  const starts = [1_002_000, 1_000_000, 1_001_000, 9_000_000];
  expect(await Promise.all(starts.map((at) => source.read(at, 100)))).toEqual(
    starts.map((at) => pattern(100, at)),
  );
  expect(server.ranges().slice(1).sort()).toEqual(["bytes=1000000-1002099", "bytes=9000000-9000099"]);
});

test("a walk over many small blocks reads ahead, by no more than it has covered", async () => {
  const server = await ranged(GIB);
  const source = await opened(server.url);
  for (let at = 1e6; at < 2e6; at += 500) expectBytes(await source.read(at, 54), pattern(54, at));
  expect(server.requests.length).toBeLessThan(20);
  expect(Number(server.ranges().at(-1).split("-")[1])).toBeLessThan(3e6);
});

test("any batches of reads give the right bytes", async () => {
  const whole = pattern(4e6);
  const source = await opened((await ranged(whole.length)).url);
  const read = fc.tuple(fc.nat(2.5e6), fc.oneof(fc.nat(100), fc.nat(1.5e6)));
  const check = async ([at, length]) =>
    expectBytes(await source.read(at, length), whole.subarray(at, at + length));
  const property = fc.asyncProperty(
    fc.array(read),
    async (reads) => void (await Promise.all(reads.map(check))),
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

const encoded = { "content-encoding": "gzip" };
const servers = {
  "ignores Range": (_, response) => response.end(data),
  "sends no length": (_, response) => response.write(data, () => response.end()),
  "honours Range only once": (request, response, n) =>
    n > 1 ? response.end(data) : sendRange(request, response, SIZE),
  "sends less than was asked for": (request, response) =>
    sendRange(request, response, SIZE, { most: 50_000 }),
  "hides Content-Range": (request, response) => sendRange(request, response, SIZE, { hideRange: true }),
  "encodes its responses": (_, response) => response.writeHead(200, encoded).end(gzipSync(data)),
  "serves ranges of an encoded copy": (request, response) =>
    request.headers.range
      ? sendRange(request, response, SIZE, { headers: encoded })
      : response.writeHead(200, encoded).end(gzipSync(data)),
  "holds a gzipped file": (_, response) => response.end(gzipSync(data)),
  "is busy at times": (request, response, n) =>
    n % 2 ? response.writeHead(n === 1 ? 503 : 429).end() : sendRange(request, response, SIZE),
  "breaks off ranges": (request, response, n) =>
    sendRange(request, response, SIZE, n % 2 && n < 4 ? { breakAfter: 999 } : {}),
  "breaks off a download": (_, response, n) =>
    n > 1 ? response.end(data) : response.write(pattern(999), () => response.destroy()),
};

test.each(Object.entries(servers))("reads from a server that %s", async (_, handler) => {
  const server = await serve(handler);
  expectBytes(await readAll(server.url), data);
  expect(new Set(server.requests.map((request) => request.method))).toEqual(new Set(["GET"]));
});

test("reads an empty file", async () => {
  const server = await serve((request, response) =>
    response.writeHead(request.headers.range ? 416 : 200).end(),
  );
  expect((await opened(server.url)).size).toBe(0);
});

test.each([
  ["ETag", SIZE, { etag: '"2"' }],
  ["Last-Modified", SIZE, { "last-modified": "Tue, 02 Jan 2024 00:00:00 GMT" }],
  ["size", SIZE + 1, {}],
  ["shorter", 10, {}],
])("a file that changes is an error: %s", async (sign, size, changed) => {
  const headers = { etag: '"1"', "last-modified": "Mon, 01 Jan 2024 00:00:00 GMT" };
  const server = await serve((request, response, n) =>
    sendRange(request, response, n > 1 ? size : SIZE, {
      headers: n > 1 ? { ...headers, ...changed } : headers,
    }),
  );
  await failsWith(readAll(server.url), "file-changed", sign);
});

test("a wrong range is an error", async () => {
  const server = await ranged(SIZE, { headers: { "content-range": `bytes 0-65535/${SIZE}` } });
  await failsWith(readAll(server.url), "bad-range");
});

test("retries are bounded, and only for failures that may pass", async () => {
  const server = await serve((request, response) => response.writeHead(Number(request.url.slice(1))).end());
  await failsWith(openSource(`${server.url}/500`, { retries: 1 }), "http-error", /500.*after 2 tries/);
  await failsWith(openSource(`${server.url}/404`), "not-found");
  await failsWith(openSource(`${server.url}/403`), "permission-denied");
  expect(server.requests.length).toBe(4);
});

test("a download is bounded", async () => {
  const server = await serve(servers["ignores Range"]);
  await failsWith(openSource(server.url, { limits: { maxDecodedBytes: 9 } }), "limit-exceeded");
});

test("the query and password reach the server, and no error", async () => {
  const server = await ranged(SIZE);
  const url = `${server.url.replace("//", "//me:se%20cret@")}/a?signature=secret`;
  expect((await opened(url)).name).toBe(`${server.url}/a`);
  expect(server.requests[0].url).toBe("/a?signature=secret");
  expect(server.requests[0].headers.authorization).toBe(`Basic ${btoa("me:se cret")}`);
  const fetch = (href) => Promise.reject(new Error(`request to ${href} failed`));
  const error = await openSource(url, { fetch, retries: 0 }).catch((thrown) => thrown);
  expect([error.code, error.cause]).toEqual(["network-error", undefined]);
  expect(error.stack).not.toMatch(/cret/);
});

test("headers follow a redirect only within the origin, and one that expired is followed again", async () => {
  const store = await serve((request, response, n) =>
    n === 2 ? response.writeHead(403).end() : sendRange(request, response, SIZE),
  );
  const front = await serve((request, response) =>
    response.writeHead(302, { location: request.url === "/a" ? "/b" : store.url }).end(),
  );
  expectBytes(await readAll(`${front.url}/a`, { headers: { "X-Token": "t" } }), data);
  const tokens = (server) => server.requests.map((request) => request.headers["x-token"]);
  expect([tokens(front), tokens(store)]).toEqual([Array(4).fill("t"), Array(3).fill(undefined)]);
});

test.each(["/loop", "file:///none"])("a redirect to %s is an error", async (location) => {
  const server = await serve((_, response) => response.writeHead(302, { location }).end());
  await failsWith(openSource(server.url), "bad-redirect");
});

test("a redirect that a browser hides is followed only without headers", async () => {
  const server = await ranged(SIZE);
  const hiding = async (url, init) =>
    init.redirect === "manual" ? { type: "opaqueredirect" } : fetch(url, init);
  expectBytes(await readAll(server.url, { fetch: hiding }), data);
  await failsWith(openSource(server.url, { fetch: hiding, headers: { token: "t" } }), "bad-redirect");
});

test("an abort fails its own read alone, and close fails the rest", async () => {
  const held = [];
  const server = await serve((request, response, n) =>
    n > 1 ? held.push(() => sendRange(request, response, SIZE)) : sendRange(request, response, SIZE),
  );
  const source = await opened(server.url);
  const controller = new AbortController();
  const [aborted, kept] = [source.read(1e5, 9, { signal: controller.signal }), source.read(1e5 + 9, 9)];
  await vi.waitFor(() => expect(held.length).toBe(1));
  controller.abort("stop");
  await expect(aborted).rejects.toBe("stop");
  held[0]();
  expectBytes(await kept, pattern(9, 1e5 + 9));
  const stuck = failsWith(source.read(2e5, 9), "closed");
  await vi.waitFor(() => expect(held.length).toBe(2));
  await source.close();
  await stuck;
});

const page = `<!doctype html>${"Please sign in.".repeat(30_000)}`;
const impostors = {
  "a sign-in page": (response) => response.writeHead(200, { "content-type": "text/html" }).end(page),
  "a part of a sign-in page": (response) =>
    response.writeHead(206, { "content-type": "text/html" }).end(page.slice(0, 10)),
  "an error in JSON, of no stated length": (response) =>
    response.write(JSON.stringify({ page }), () => response.end()),
};

test.each(Object.entries(impostors))("%s in place of a range is refused", async (_, answer) => {
  const server = await serve((request, response, n) =>
    n === 1 ? sendRange(request, response, SIZE) : answer(response),
  );
  await failsWith((await opened(server.url)).read(100_000, 10), "bad-range");
});

test("a server that hides Content-Range and cuts ranges short still gives the whole file", async () => {
  const server = await serve((request, response) =>
    request.headers.range
      ? sendRange(request, response, SIZE, { hideRange: true, most: 20_000 })
      : response.end(data),
  );
  expectBytes(await readAll(server.url), data);
});

const dropping = (drops, headers) =>
  serve((_, response, n) => {
    response.useChunkedEncodingByDefault = "transfer-encoding" in headers;
    response.writeHead(200, { connection: "close", ...headers });
    if (n > drops) response.end(data);
    else response.write(data.subarray(0, 1000), () => response.socket.end());
  });

test("a download that has no last chunk is tried again, or fails", async () => {
  const chunked = { "transfer-encoding": "chunked" };
  expectBytes(await readAll((await dropping(2, chunked)).url), data);
  await failsWith(openSource((await dropping(Infinity, chunked)).url, { retries: 1 }), "network-error");
  expectBytes(await readAll((await dropping(1, chunked)).url, { fetch }), data);
});

test("a download that only the connection ends must be as long twice", async () => {
  expectBytes(await readAll((await dropping(2, {})).url), data);
});

test.each([
  ["is busy", (response) => response.writeHead(503).end()],
  ["hangs up", (response) => response.socket.destroy()],
  ["shows a page", impostors["a sign-in page"]],
])("when a mirror %s, the first URL is asked again", async (_, fail) => {
  let mirror = "/first";
  const server = await serve((request, response) => {
    if (request.url === "/") response.writeHead(307, { location: mirror }).end();
    else if (request.url === mirror) sendRange(request, response, SIZE);
    else fail(response);
  });
  const source = await opened(server.url, { retries: 0 });
  mirror = "/second";
  expectBytes(await source.read(200_000, 10), pattern(10, 200_000));
});
