import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { sliceSource } from "../../src/bytes/source.ts";
import { loadIntoMemory, openSource } from "../../src/io/open-source.ts";
import { expectBytes, failsWith, folder, handles, onLinux, opened, pattern, readAll } from "./support.ts";

const data = pattern(200_000);

function fileOf(bytes = data, name = "a b#%.asdf") {
  const path = `${folder()}/${name}`;
  fs.writeFileSync(path, bytes);
  fs.utimesSync(path, 1000, 1000);
  return path;
}

function viewIn(buffer) {
  const view = new Uint8Array(buffer, 5, data.length);
  view.set(data);
  return view;
}

async function* reusingOneBuffer() {
  const chunk = new Uint8Array(1000);
  for (let at = 0; at < data.length; at += 1000) {
    chunk.set(data.subarray(at, at + 1000));
    yield chunk;
  }
}

const kinds = {
  path: () => fileOf(),
  "file URL": () => pathToFileURL(fileOf()),
  "file URL as text": () => pathToFileURL(fileOf()).href,
  Buffer: () => Buffer.from(data),
  ArrayBuffer: () => data.slice().buffer,
  "view of a SharedArrayBuffer": () => viewIn(new SharedArrayBuffer(300_000)),
  "bytes of another realm": () => runInNewContext("new Uint8Array(data)", { data }),
  "ArrayBuffer of another realm": () => runInNewContext("new Uint8Array(data).buffer", { data }),
  Blob: () => new Blob([data]),
  "Node stream": () => fs.createReadStream(fileOf()),
  "web stream": () => new Blob([data]).stream(),
  "async iterable": reusingOneBuffer,
  ByteSource: () => ({ size: data.length, read: (at, length) => data.subarray(at, at + length) }),
  slice: () => sliceSource({ size: 300_000, read: (at, length) => pattern(length, at - 7) }, 7, data.length),
  "gzipped file": () => fileOf(gzipSync(data)),
  "gzip of two members": () => Buffer.concat([gzipSync(data.subarray(0, 9)), gzipSync(data.subarray(9))]),
  "gzip padded with zeros": () => Buffer.concat([gzipSync(data), Buffer.alloc(3 * 2 ** 20)]),
};

test.each(Object.entries(kinds))("reads from %s", async (_, make) => {
  const source = await opened(make());
  expect(source.size).toBe(data.length);
  for (const length of [0, 10, 150_000]) {
    const bytes = await source.read(3, length);
    expectBytes(bytes, pattern(length, 3));
    expect([bytes.constructor, bytes.byteOffset, bytes.buffer.byteLength]).toEqual([Uint8Array, 0, length]);
    bytes.fill(0);
    const into = new Uint8Array(length + 1).subarray(1);
    expect(await source.read(3, length, { into })).toBe(into);
    expectBytes(into, pattern(length, 3));
  }
  await failsWith(source.read(1, 2 ** 50), "read-past-end", /ends at 200000/);
  await failsWith(source.read(-1, 1), "invalid-range");
  await failsWith(source.read(Number.NaN, 1), "invalid-range");
  await failsWith(source.read(0, 4, { into: new Uint8Array(5) }), "invalid-buffer");
  await expect(source.read(0, 1, { signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
  expect(await openSource(source)).toBe(source);
  await source.close();
  await failsWith(source.read(0, 1), "closed");
});

test.each([null, undefined, 3, {}, ""])("refuses %o as a source", (source) =>
  failsWith(openSource(source), "invalid-source"),
);

describe("a local file", () => {
  test("that cannot be opened is named, with the cause", async () => {
    const home = folder();
    await failsWith(openSource(`${home}/none.asdf`), "not-found", /none\.asdf: cannot read: no such file/);
    await failsWith(openSource(home), "is-folder");
    await failsWith(openSource("s3://bucket/key?secret"), "unsupported-url", /^s3:\/\/bucket\/key: /);
    if (onLinux) expect(handles(home)).toEqual([]);
  });

  test.skipIf(!process.getuid?.())("needs permission", async () => {
    const path = fileOf();
    fs.chmodSync(path, 0);
    await failsWith(openSource(path), "permission-denied");
  });

  test.runIf(onLinux)("is read beyond 4 GiB", async () => {
    const path = fileOf();
    const fd = fs.openSync(path, "r+");
    fs.writeSync(fd, data, 0, 100, 5 * 2 ** 30);
    fs.closeSync(fd);
    expectBytes(await (await opened(path)).read(5 * 2 ** 30, 100), pattern(100));
  });

  test.each([
    ["overwritten", (path) => fs.writeFileSync(path, pattern(data.length, 1))],
    ["truncated", (path) => fs.truncateSync(path, 5)],
  ])("that is %s gives an error, not wrong bytes", async (_, change) => {
    const path = fileOf();
    const source = await opened(path);
    change(path);
    await failsWith(source.read(0, 10), "file-changed");
    await failsWith(source.read(0, 100_000), "file-changed");
    await failsWith(source.local.assertUnchanged(), "file-changed");
    await failsWith(source.local.writeAt(0, pattern(1)), "file-changed");
  });

  test("gives a large read of odd length whole, or an error if either half is gone", async () => {
    const large = pattern(9 * 2 ** 20);
    const path = fileOf(large);
    const source = await opened(path);
    expectBytes(await source.read(3, large.length - 3), large.subarray(3));
    for (const size of [large.length - 1, 5]) {
      fs.truncateSync(path, size);
      await failsWith(source.read(0, large.length), "file-changed", /shorter/);
    }
  });

  test("that is replaced stays readable, but is no longer unchanged", async () => {
    const path = fileOf();
    const source = await opened(path);
    fs.renameSync(fileOf(pattern(data.length, 1)), path);
    expectBytes(await source.read(0, data.length), data);
    await failsWith(source.local.assertUnchanged(), "file-changed", /replaced/);
  });

  test.each([false, true])("follows its own writes (in memory: %s)", async (inMemory) => {
    const path = fileOf(pattern(4));
    const source = inMemory ? await loadIntoMemory(await opened(path)) : await opened(path);
    await source.local.writeAt(2, pattern(9000, 2));
    await source.local.assertUnchanged();
    expectBytes(await source.read(0, source.size), pattern(9002));
    expectBytes(fs.readFileSync(path), pattern(9002));
  });

  test.runIf(onLinux)("finishes its reads before it closes", async () => {
    const path = fileOf();
    const source = await openSource(path);
    const reading = source.read(0, data.length);
    await source.close();
    expectBytes(await reading, data);
    expect(handles(path)).toEqual([]);
  });

  test.runIf(onLinux)("holds no handle once it is in memory, and stays readable", async () => {
    const path = fileOf();
    const onProgress = vi.fn();
    const source = await loadIntoMemory(await openSource(path), { onProgress });
    expect(handles(path)).toEqual([]);
    await source.close();
    expectBytes(await source.read(0, data.length), data);
    expect([source.name, source.url]).toEqual([path, pathToFileURL(path).href]);
    expect(onProgress).toHaveBeenLastCalledWith({ done: data.length, total: data.length });
  });

  test.runIf(onLinux)("may be a pipe", async () => {
    const path = `${folder()}/pipe`;
    execFileSync("mkfifo", [path]);
    const [bytes] = await Promise.all([readAll(path), fs.promises.writeFile(path, gzipSync(data))]);
    expectBytes(bytes, data);
  });
});

describe("a stream", () => {
  const megabytes = (count) => Readable.from(Array(count).fill(pattern(2 ** 20)));

  test.runIf(onLinux)("that is long goes to an unlinked file, which is closed with it", async () => {
    const source = await openSource(megabytes(40));
    expect(handles(".asdf-ts.")).toEqual([expect.stringContaining("(deleted)")]);
    for (const at of [0, 32, 33, 39]) expectBytes(await source.read(at * 2 ** 20 + 5, 99), pattern(99, 5));
    await source.close();
    const stream = megabytes(40);
    const limits = { maxDecodedBytes: 35 * 2 ** 20 };
    await failsWith(openSource(stream, { limits }), "limit-exceeded", /maxDecodedBytes/);
    expect([handles(".asdf-ts."), stream.destroyed]).toEqual([[], true]);
  });

  test("that fails, or gives text, is an error", async () => {
    await failsWith(openSource(fs.createReadStream(`${folder()}/none`)), "not-found");
    await failsWith(openSource(Readable.from(["text"])), "invalid-source", /without an encoding/);
  });

  test("that is silent can be aborted", async () => {
    const stream = new PassThrough();
    const signal = AbortSignal.timeout(5);
    await expect(openSource(stream, { signal })).rejects.toMatchObject({ name: "TimeoutError" });
    expect(stream.destroyed).toBe(true);
  });
});

describe("gzip", () => {
  const packed = gzipSync(data);

  test.each([
    ["truncated", packed.subarray(0, 500)],
    ["without its trailer", packed.subarray(0, -4)],
    ["with a wrong checksum", packed.with(-6, ~packed.at(-6))],
    ["of only its magic", packed.subarray(0, 2)],
  ])("%s is an error", async (_, bytes) => {
    const path = fileOf(bytes);
    await failsWith(openSource(path), "damaged-gzip");
    if (onLinux) expect(handles(path)).toEqual([]);
  });

  test("is bounded", () =>
    failsWith(openSource(packed, { limits: { maxDecodedBytes: 999 } }), "limit-exceeded"));

  test("cannot be changed in place", async () => {
    const source = await opened(fileOf(packed));
    expect(source.gzipped).toBe(true);
    await failsWith(source.local.writeAt(0, data), "gzipped-file");
  });

  test("is not blamed for a source that fails", async () => {
    const read = (_, length) => (length === 2 ? packed.subarray(0, 2) : Promise.reject(new Error("offline")));
    await failsWith(openSource({ size: packed.length, read }), "read-failed", /offline/);
  });
});

describe("a ByteSource", () => {
  test("that returns too little is an error, and is closed", async () => {
    const close = vi.fn();
    const source = { name: "mine", size: 9, read: () => new Uint8Array(1), close };
    await failsWith(
      openSource(source),
      "short-read",
      /^mine: asked for 2 bytes at offset 0, the source gave 1/,
    );
    expect(close).toHaveBeenCalledOnce();
  });

  test("needs a size", () =>
    failsWith(openSource({ size: Promise.resolve(1), read() {} }), "invalid-source"));

  test("that never answers can be aborted", async () => {
    const source = { size: 9, read: () => new Promise(() => {}) };
    await expect(openSource(source, { signal: AbortSignal.timeout(5) })).rejects.toHaveProperty(
      "name",
      "TimeoutError",
    );
  });
});

test("bytes that were transferred give an error, not zeros", async () => {
  const bytes = pattern(100);
  const source = await opened(bytes);
  structuredClone(bytes, { transfer: [bytes.buffer] });
  await failsWith(source.read(0, 10), "file-changed");
});
