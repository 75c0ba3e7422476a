import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { PassThrough, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { describeTarget, writeToBytes, writeToTarget } from "../../src/io/targets.ts";
import { expectBytes, failsWith, folder, handles, onLinux, pattern } from "./support.ts";

const data = pattern(3_000_000);
const boom = new Error("boom");
const fail = () => Promise.reject(boom);

/** Writes small and large pieces, all from one buffer that it spoils after each write. */
async function writeData(sink) {
  const reused = new Uint8Array(data.length);
  for (const end of [10, 200_000, 400_000, 2_900_000, data.length]) {
    const piece = reused.subarray(0, end - sink.position);
    piece.set(data.subarray(sink.position, end));
    await sink.write(piece);
    piece.fill(0);
  }
}

function oldFile() {
  const home = folder();
  fs.writeFileSync(`${home}/a`, "old");
  return { home, path: `${home}/a` };
}

test("any mix of writes and patches gives the same bytes in memory and on disk", async () => {
  const path = `${folder()}/a`;
  const steps = fc.array(fc.tuple(fc.oneof(fc.nat(50), fc.nat(400_000)), fc.nat(), fc.nat(300_000)), {
    maxLength: 6,
  });
  const property = fc.asyncProperty(steps, async (list) => {
    const expected = data.slice(
      0,
      list.reduce((sum, [length]) => sum + length, 0),
    );
    const write = async (sink) => {
      for (const [length, where, most] of list) {
        await sink.write(data.subarray(sink.position, sink.position + length));
        const at = where % (sink.position + 1);
        const patch = data.subarray(7, 7 + Math.min(most, sink.position - at));
        await sink.patch(at, patch);
        expected.set(patch, at);
      }
    };
    expectBytes(await writeToBytes(write), expected);
    await writeToTarget(path, write, { sync: false });
    expectBytes(fs.readFileSync(path), expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
  await failsWith(
    writeToBytes((sink) => sink.patch(0, pattern(1))),
    "invalid-range",
  );
});

describe("a path", () => {
  test("takes 10,000 patched blocks in a few system calls, and syncs the file and its folder", async () => {
    const [write, fsync] = [vi.spyOn(fs, "write"), vi.spyOn(fs, "fsync")];
    onTestFinished(() => vi.restoreAllMocks());
    await writeToTarget(`${folder()}/a`, async (sink) => {
      for (let block = 0; block < 10_000; block++) {
        await sink.write(pattern(54));
        await sink.write(pattern(40));
        await sink.patch(sink.position - 94, pattern(54));
      }
    });
    expect(write.mock.calls.length).toBeGreaterThan(0);
    expect(write.mock.calls.length).toBeLessThan(10);
    expect(fsync).toHaveBeenCalledTimes(2);
  });

  const aborter = (controller = new AbortController()) => ({
    signal: controller.signal,
    beforeCommit: async () => controller.abort(boom),
  });

  test.each([
    ["a writer that throws", (sink) => writeData(sink).then(fail), {}],
    ["a writer that throws under gzip", (sink) => writeData(sink).then(fail), { gzip: true }],
    ["a refusal before the commit", writeData, { beforeCommit: fail }],
    ["an abort at the start", writeData, { signal: AbortSignal.abort(boom) }],
    ["an abort at the last moment", writeData, aborter()],
  ])("keeps its old file after %s", async (_, write, options) => {
    const { home, path } = oldFile();
    await expect(writeToTarget(path, write, options)).rejects.toBe(boom);
    expect([fs.readdirSync(home), fs.readFileSync(path, "utf8")]).toEqual([["a"], "old"]);
    if (onLinux) expect(handles(home)).toEqual([]);
  });

  test.each([false, true])(
    "keeps it on a full disk, even if the writer hides that (gzip: %s)",
    async (gzip) => {
      const { home, path } = oldFile();
      vi.spyOn(fs, "write").mockImplementationOnce((...args) => args.at(-1)({ code: "ENOSPC" }));
      onTestFinished(() => vi.restoreAllMocks());
      const hiding = (sink) => writeData(sink).catch(() => {});
      await failsWith(writeToTarget(path, hiding, { gzip }), "no-space", /a: cannot write: no space/);
      expect([fs.readdirSync(home), fs.readFileSync(path, "utf8")]).toEqual([["a"], "old"]);
    },
  );

  test.runIf(onLinux)("keeps its mode, owner and symbolic links, dangling ones too", async () => {
    const { home, path } = oldFile();
    fs.chmodSync(path, 0o664);
    if (process.getuid() === 0) fs.chownSync(path, 1234, 4321);
    const { mode, uid, gid } = fs.statSync(path);
    for (const name of ["a", "new"]) {
      fs.symlinkSync(name, `${home}/to-${name}`);
      await writeToTarget(pathToFileURL(`${home}/to-${name}`), writeData);
      expect(fs.readlinkSync(`${home}/to-${name}`)).toBe(name);
      expectBytes(fs.readFileSync(`${home}/${name}`), data);
    }
    expect(fs.statSync(path)).toMatchObject({ mode, uid, gid });
  });

  test("may have the longest name that there is", async () => {
    const path = `${folder()}/${"é".repeat(127)}`;
    await writeToTarget(path, writeData, { gzip: true });
    expectBytes(gunzipSync(fs.readFileSync(path)), data);
  });

  test("is refused if it is read-only, a folder, in no folder or remote", async () => {
    const { home, path } = oldFile();
    fs.chmodSync(path, 0o444);
    await failsWith(writeToTarget(path, writeData), "permission-denied", /read-only/);
    await failsWith(writeToTarget(home, writeData), "is-folder");
    await failsWith(writeToTarget(`${home}/none/a`, writeData), "not-found");
    await failsWith(writeToTarget("http://127.0.0.1/a?secret", writeData), "invalid-target", /\/a: /);
    expect(fs.readdirSync(home)).toEqual(["a"]);
  });

  test("lets only one of two writers pass a check that the file is unchanged", async () => {
    const { path } = oldFile();
    const beforeCommit = async () => ((await fs.promises.stat(path)).size === 3 ? undefined : fail());
    const results = await Promise.allSettled(
      [1, 2].map(() => writeToTarget(path, writeData, { beforeCommit })),
    );
    expect(results.map((result) => result.status).sort()).toEqual(["fulfilled", "rejected"]);
  });

  test.runIf(onLinux)("that is a pipe is written directly", async () => {
    const path = `${folder()}/pipe`;
    execFileSync("mkfifo", [path]);
    const [bytes] = await Promise.all([fs.promises.readFile(path), writeToTarget(path, writeData)]);
    expectBytes(bytes, data);
    expect(fs.statSync(path).isFIFO()).toBe(true);
    expect(describeTarget("/dev/stdout").url).toBeUndefined();
  });
});

const streams = {
  Node: (write, ended = () => {}) =>
    new Writable({
      write: (chunk, _, done) =>
        void Promise.resolve(chunk)
          .then(write)
          .then(() => done(), done),
      final: (done) => done(void ended("end")),
      destroy: (error, done) => done(error, error && ended(error)),
    }),
  web: (write, ended = () => {}) => new WritableStream({ write, close: () => ended("end"), abort: ended }),
};

describe.each(Object.entries(streams))("a %s stream", (_, make) => {
  test.each([false, true])("gets chunks that it may keep, and is ended (gzip: %s)", async (gzip) => {
    const [chunks, ended] = [[], vi.fn()];
    await writeToTarget(
      make((chunk) => void chunks.push(chunk), ended),
      writeData,
      { gzip },
    );
    expectBytes(gzip ? gunzipSync(Buffer.concat(chunks)) : Buffer.concat(chunks), data);
    expect(ended.mock.calls).toEqual([["end"]]);
  });

  test.each([false, true])("passes on its error (gzip: %s)", (gzip) =>
    failsWith(writeToTarget(make(fail), writeData, { gzip }), "write-failed", /boom/),
  );

  test("is aborted when the writer fails", async () => {
    const ended = vi.fn();
    await expect(
      writeToTarget(
        make(() => {}, ended),
        fail,
      ),
    ).rejects.toBe(boom);
    await vi.waitFor(() => expect(ended.mock.calls).toEqual([[boom]]));
  });

  test("holds the writer back while it is stuck, until an abort", async () => {
    const write = vi.fn(() => new Promise(() => {}));
    const writing = writeToTarget(make(write), writeData, { signal: AbortSignal.timeout(100) });
    await expect(writing).rejects.toHaveProperty("name", "TimeoutError");
    expect(write.mock.calls.length).toBeLessThan(2);
  });
});

test("a PassThrough carries the file, and one that is destroyed is an error", async () => {
  const [read, dropped] = [new PassThrough(), new PassThrough()];
  expectBytes((await Promise.all([buffer(read), writeToTarget(read, writeData)]))[0], data);
  setTimeout(() => dropped.destroy());
  await failsWith(writeToTarget(dropped, writeData), "write-failed", /closed before|destroyed/);
});

test("bytes can be gzipped", async () => {
  expectBytes(gunzipSync(await writeToBytes(writeData, { gzip: true })), data);
});
