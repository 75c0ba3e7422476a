import { randomFillSync } from "node:crypto";
import { createReadStream, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dump, dumps, NDArray, open } from "asdf-ts";
import { expect, test } from "vitest";
import { arrayNode, asdf, block } from "./raw-files.ts";
import { emptyFolder, serve } from "./support.ts";

/** Serves ranges of a file, and counts the bytes that are asked for. */
async function serveFile(path) {
  const { size } = statSync(path);
  const traffic = { bytes: 0 };
  const server = await serve((request, response) => {
    const [, first, last] = /bytes=(\d+)-(\d*)/.exec(request.headers.range);
    const [start, end] = [Number(first), Math.min(last ? Number(last) : size, size - 1)];
    traffic.bytes += end + 1 - start;
    response.writeHead(206, { "content-range": `bytes ${start}-${end}/${size}` });
    createReadStream(path, { start, end }).pipe(response);
  });
  return Object.assign(traffic, server);
}

test.each([64, 1024, 16384])(
  "a 1 GiB file with rows of %i floats opens and is sliced cheaply",
  async (width) => {
    const [path, rows] = [join(emptyFolder(), "sparse.asdf"), 2 ** 28 / width];
    const node = arrayNode(0, [rows, width], "datatype: float32");
    const head = asdf(`data: ${node}`, block(Buffer.alloc(0), { used: 2 ** 30 }));
    writeFileSync(path, head);
    truncateSync(path, head.length + 2 ** 30 - 4);
    writeFileSync(path, Float32Array.of(7), { flag: "a" });
    const server = await serveFile(path);

    await using file = await open(server.url);
    expect(server.requests.length).toBeLessThanOrEqual(3);
    for (const start of [rows / 2, rows / 2 + 100, 0, rows - 100]) {
      server.bytes = 0;
      const { data } = await file.tree.data.read({ slice: [[start, start + 100]] });
      expect([data.length, data.at(-1)]).toEqual([100 * width, start === rows - 100 ? 7 : 0]);
      expect(server.bytes).toBeLessThanOrEqual(2 * data.byteLength);
    }
  },
);

const CHUNK = 2 ** 18;
const lz4 = { compression: "lz4", compressionOptions: { chunkSize: CHUNK } };

test("a slice of a remote lz4 array moves little more than its chunks", async () => {
  const path = join(emptyFolder(), "lz4.asdf");
  const noise = randomFillSync(new Uint8Array(64 * CHUNK));
  await dump({ data: noise }, path, lz4);
  const server = await serveFile(path);
  await using file = await open(server.url);
  server.bytes = 0;
  const range = [40 * CHUNK - 5, 40 * CHUNK + 5];
  expect((await file.tree.data.read({ slice: [range] })).data).toEqual(noise.slice(...range));
  expect(server.bytes).toBeLessThan(4 * CHUNK);
});

test("a slice of an lz4 array decodes only its chunks: damage to all the others goes unseen", async () => {
  const rows = Uint8Array.from({ length: 32 * CHUNK }, (_, index) => index / CHUNK);
  const bytes = Buffer.from(await dumps({ data: NDArray.from(rows, [32, CHUNK]) }, lz4));
  let at = bytes.indexOf("\xd3BLK", 0, "latin1") + 54;
  for (let chunk = 0; chunk < 32; chunk++) {
    const end = at + 4 + bytes.readUInt32BE(at);
    if (chunk !== 20) bytes.fill(0xff, at + 8, end);
    at = end;
  }
  await using file = await open(bytes);
  expect(new Set((await file.tree.data.read({ slice: [20] })).data)).toEqual(new Set([20]));
  await expect(file.tree.data.read({ slice: [19] })).rejects.toMatchObject({ name: "FormatError" });
});
