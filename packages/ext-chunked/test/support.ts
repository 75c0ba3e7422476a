import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { open } from "@asdf-ts/core";
import chunked from "@asdf-ts/ext-chunked";
import compress from "@asdf-ts/ext-compress";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { afterAll } from "vitest";

export const TAG = "asdf://asdf-format.org/zarr/tags/zarr-1.0.0";
export const options = { extensions: [chunked, compress], discover: false };

/** A folder for one test file. `at("a.asdf")` is a path in it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "asdf-ts-chunked-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

export const counting = (shape, more = {}) =>
  NDArray.from(
    Int32Array.from({ length: shape.reduce((a, b) => a * b, 1) }, (_, index) => index + 1),
    shape,
    more,
  );

/** A file whose `data` is this node, and these blocks. */
export function fileOf(node, blocks = []) {
  const head =
    "#ASDF 1.0.0\n#ASDF_STANDARD 1.6.0\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-1.1.0\n";
  const parts = blocks.flatMap(({ buffer, byteOffset, byteLength }) => {
    const header = Buffer.alloc(54);
    header.write("\xd3BLK\0\x30", "latin1");
    for (const at of [14, 22, 30]) header.writeBigUInt64BE(BigInt(byteLength), at);
    return [header, new Uint8Array(buffer, byteOffset, byteLength)];
  });
  return Buffer.concat([Buffer.from(`${head}data: !<${TAG}> ${node}\n...\n`), ...parts]);
}

export const zarrayOf = (fields) => ({
  zarr_format: 2,
  order: "C",
  compressor: null,
  filters: null,
  fill_value: 0,
  ...fields,
});

/** A file of one array, from its metadata and its chunks as they are stored. Null is a missing chunk. */
export function chunkedFile(fields, chunks) {
  const stored = chunks.filter(Boolean);
  const map = Int32Array.from(chunks, (chunk) => stored.indexOf(chunk));
  const zarray = typeof fields === "string" ? fields : JSON.stringify(zarrayOf(fields));
  return fileOf(`{.zarray: ${zarray}, chunk_block_map: ${stored.length}}`, [...stored, map]);
}

/** A written file's `data` node, its map of chunks, and its blocks as they are stored. */
export async function inspect(bytes) {
  const file = await open(bytes, { ...options, raw: true });
  const headers = await file.blocks();
  const stored = headers.map(({ dataOffset, usedSize }) =>
    Uint8Array.from(bytes.subarray(dataOffset, dataOffset + usedSize)),
  );
  const node = file.tree.data;
  const map =
    node.chunk_block_map === undefined ? undefined : [...new Int32Array(stored[node.chunk_block_map].buffer)];
  return { node, zarray: node[".zarray"], map, headers, chunks: map?.map((number) => stored[number]) };
}

/** A `fetch` that serves these bytes by ranges, and counts what it sends. */
export function server(bytes) {
  const sent = { requests: 0, bytes: 0 };
  async function fetch(_url, { headers }) {
    const [, first, last] = /(\d+)-(\d*)/.exec(headers.range);
    const body = bytes.subarray(+first, last ? +last + 1 : undefined);
    sent.requests++;
    sent.bytes += body.length;
    const range = `bytes ${first}-${+first + body.length - 1}/${bytes.length}`;
    return new Response(body, { status: 206, headers: { "content-range": range } });
  }
  return { fetch, sent };
}

/** Floats that compress about as a sky image does. */
export function sky(size, more) {
  let state = 1;
  const next = () => {
    state = Math.imul(state, 1664525) + 1013904223;
    return 100 + (state >>> 22) / 64;
  };
  return NDArray.from(new Float32Array(size * size).map(next), [size, size], more);
}
