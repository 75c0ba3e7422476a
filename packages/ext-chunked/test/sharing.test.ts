import { dumps, open } from "@asdf-ts/core";
import { expect, test } from "vitest";
import { options, server, sky } from "./support.ts";

const URL = "http://127.0.0.1/image.asdf";
const FORMS = {
  plain: {},
  lz4: { compression: "lz4", compressionOptions: { chunkSize: 2 ** 21 } },
  zlib: { compression: "zlib", compressionOptions: { level: 1 } },
  chunked: { chunks: [256, 256], compression: "lz4" },
};
const slice = [[100, 900]];

/** Serves an image with bodies that arrive in pieces, so that a caller can come while one is on its way. */
async function served(form, more = {}) {
  const image = sky(1500, FORMS[form]);
  const { fetch, sent } = server(await dumps({ image }, options));
  const slow = async (url, init) => {
    const response = await fetch(url, init);
    const bytes = new Uint8Array(await response.arrayBuffer());
    async function* pieces() {
      for (let at = 0; at < bytes.length; at += 2 ** 19) {
        await new Promise((resolve) => setTimeout(resolve, 1));
        yield bytes.subarray(at, at + 2 ** 19);
      }
    }
    return new Response(ReadableStream.from(pieces()), response);
  };
  const file = await open(URL, { ...options, ...more, fetch: slow });
  const isRight = async ({ data }, rows = slice) =>
    Buffer.from(data.buffer).equals(await image.slice(rows).bytes());
  return { remote: file.tree.image, sent, isRight };
}

test.each(Object.keys(FORMS))(
  "eight callers of a %s array fetch what one does, and an abort spares the rest",
  async (form) => {
    const alone = await served(form);
    await alone.remote.read({ slice });
    const { remote, sent, isRight } = await served(form);
    const results = await Promise.all(Array.from({ length: 8 }, () => remote.read({ slice })));
    expect(sent.bytes).toBeLessThan(1.05 * alone.sent.bytes);
    for (const result of results) expect(await isRight(result)).toBe(true);

    const again = await served(form);
    const first = again.remote.read({ slice, signal: AbortSignal.timeout(3) }).catch(({ name }) => name);
    const second = again.remote.read({ slice });
    expect([await first, await isRight(await second)]).toEqual(["TimeoutError", true]);
  },
);

test("a caller who comes late, for rows that overlap, fetches only the rest", async () => {
  const { remote, sent, isRight } = await served("plain");
  const first = remote.read({ slice });
  await new Promise((resolve) => setTimeout(resolve, 4));
  const rows = [[50, 1000]];
  expect([await isRight(await remote.read({ slice: rows }), rows), await isRight(await first)]).toEqual([
    true,
    true,
  ]);
  expect(sent.bytes).toBeLessThan(1.02 * 950 * 6000);
});

test.each(["plain", "chunked"])(
  "cacheSize decides whether a second read of a %s array is fetched",
  async (form) => {
    for (const [cacheSize, isFetched] of [
      [2 ** 25, false],
      [0, true],
    ]) {
      const { remote, sent } = await served(form, { cacheSize });
      await remote.read({ slice });
      const before = sent.bytes;
      await remote.read({ slice });
      expect(sent.bytes > before).toBe(isFetched);
    }
  },
);
