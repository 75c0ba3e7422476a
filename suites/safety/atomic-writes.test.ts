import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  copyFileSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { dump, load, NDArray, open, Stream } from "asdf-ts";
import { describe, expect, test } from "vitest";
import { Random } from "./random.ts";
import { bundled, emptyFolder, failsWith, openHandles } from "./support.ts";

const WRITER = "suites/safety/writer.ts";
const kept = Int32Array.from({ length: 2 ** 16 }, (_, index) => index);

async function firstGeneration(folder = emptyFolder()) {
  const path = join(folder, "a.asdf");
  await dump({ generation: 0, kept, fresh: new Int32Array(1) }, path);
  return { folder, path, before: readFileSync(path) };
}

/** Lets the writer finish once, kills it this far into its next write, and gives its last line. */
async function killedWriter(program, method, path, fraction, storage = "internal") {
  const child = spawn(process.execPath, [program, method, path, "Infinity", storage], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  let [log, began] = ["", 0];
  child.stdout.on("data", (text) => {
    began ||= performance.now();
    if (!log.includes("end") && text.includes("end"))
      setTimeout(() => child.kill("SIGKILL"), fraction * (performance.now() - began));
    log += text;
  });
  expect(await once(child, "close")).toEqual([null, "SIGKILL"]);
  return log.trim().split("\n").at(-1).split(" ");
}

test("a writer killed at 200 random moments leaves the whole old file or the whole new one", async () => {
  const [program, random] = [await bundled(WRITER), new Random(4)];
  const { folder, path } = await firstGeneration();
  const counts = { duringCall: 0, withTemporary: 0, afterRename: 0 };
  while (counts.duringCall < 200) {
    const method = counts.duringCall % 2 ? "update" : "writeTo";
    const [state, number] = await killedWriter(program, method, path, random.below(1000) / 1000);
    const tree = await load(path, { validateChecksums: true });
    expect(state === "begin" ? [number - 1, +number] : [+number]).toContain(tree.generation);
    const fresh = new Int32Array(2 ** 19).fill(tree.generation);
    expect(Buffer.compare(await tree.fresh.bytes(), Buffer.from(fresh.buffer))).toBe(0);
    expect(Buffer.compare(await tree.kept.bytes(), Buffer.from(kept.buffer))).toBe(0);

    const leftovers = readdirSync(folder).filter((name) => name !== "a.asdf");
    for (const name of leftovers) rmSync(join(folder, name));
    counts.withTemporary += leftovers.length;
    if (state === "begin") counts.duringCall++;
    if (state === "begin" && tree.generation === +number) counts.afterRename++;
  }
  console.log(counts);
  expect(counts.withTemporary).toBeGreaterThan(50);
});

test("so does a writer of an exploded file, killed at 60, and every older version stays whole", async () => {
  const [program, random] = [await bundled(WRITER), new Random(5)];
  const { folder, path } = await firstGeneration();
  const expectWhole = async (name) => {
    const tree = await load(join(folder, name), { validateChecksums: true });
    const fresh = new Int32Array(2 ** 19).fill(tree.generation);
    expect(Buffer.compare(await tree.fresh.bytes(), Buffer.from(fresh.buffer))).toBe(0);
    expect(Buffer.compare(await tree.kept.bytes(), Buffer.from(kept.buffer))).toBe(0);
    return tree.generation;
  };
  let kills = 0;
  while (kills < 60) {
    const method = kills % 2 ? "update" : "writeTo";
    const [state, number] = await killedWriter(program, method, path, random.below(1000) / 1000, "external");
    expect(state === "begin" ? [number - 1, +number] : [+number]).toContain(await expectWhole("a.asdf"));
    if (state === "begin") copyFileSync(path, join(folder, `backup-${kills++}.asdf`));
  }
  for (let kill = 0; kill < kills; kill++) await expectWhole(`backup-${kill}.asdf`);
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp")).length).toBeGreaterThan(10);
});

test("an append that runs out of room adds nothing, and can be tried again", async () => {
  const path = join(emptyFolder(), "log.asdf");
  await dump({ samples: new Stream([3], "int32", { rows: [Int32Array.of(1, 1, 1)] }) }, path);
  const program = await bundled("suites/safety/appender.ts");
  execFileSync("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, program, path]);
  expect(await (await load(path)).samples.toList()).toEqual([
    [1, 1, 1],
    [3, 3, 3],
  ]);
});

describe.each(["writeTo", "update"])("%s", (method) => {
  const save = (file, path, options?) =>
    method === "update" ? file.update(options) : file.writeTo(path, options);

  function expectUntouched({ folder, path, before }) {
    expect(readdirSync(folder)).toEqual(["a.asdf"]);
    expect(readFileSync(path).equals(before)).toBe(true);
  }

  test("past a limit on file size leaves the old file alone", async () => {
    const old = await firstGeneration();
    const command = [process.execPath, await bundled(WRITER), method, old.path, "1"];
    const log = execFileSync("sh", ["-c", 'ulimit -f 1024; exec "$@"', "sh", ...command], {
      encoding: "utf8",
    });
    expect(log).toBe("begin 1\nno-space 65535\n");
    expectUntouched(old);
  });

  test("on a full disk leaves the old file alone", async ({ skip }) => {
    const folder = emptyFolder();
    try {
      execFileSync("mount", ["-t", "tmpfs", "-o", "size=1m", "tmpfs", folder], { stdio: "ignore" });
    } catch {
      skip("mounting a small disk needs root");
    }
    try {
      const old = await firstGeneration(folder);
      await using file = await open(old.path);
      file.tree.fresh = new Int32Array(2 ** 19);
      await failsWith(save(file, old.path), "no-space", "a.asdf");
      expectUntouched(old);
      expect(await file.tree.kept.get(-1)).toBe(65535);
    } finally {
      execFileSync("umount", [folder]);
    }
  });

  class Broken {}
  const fail = () => {
    throw new Error("broken");
  };
  const tags = ["asdf://example.org/tags/broken-1.0.0"];
  const converters = [{ tags, types: [Broken], toTree: fail, fromTree: fail }];
  const extensions = { extensionUri: "asdf://example.org/extensions/broken-1.0.0", tags, converters };
  const interrupted = (interrupt) =>
    NDArray.fromChunks(
      function* () {
        yield new Uint8Array(2 ** 23);
        interrupt();
        yield new Uint8Array(2 ** 23);
      },
      { shape: [2 ** 24], datatype: "uint8" },
    );

  describe.each(["internal", "external"])("with %s blocks", (storage) => {
    test.each([
      ["a converter that throws", () => new Broken()],
      ["data that throws halfway", () => interrupted(fail)],
      ["an abort halfway", (controller) => interrupted(() => controller.abort(new Error("broken")))],
    ])("after %s leaves the old file, and can be tried again", async (_, make) => {
      const old = await firstGeneration();
      const controller = new AbortController();
      const file = await open(old.path, { extensions });
      file.tree.fresh = make(controller);
      await expect(save(file, old.path, { storage, signal: controller.signal })).rejects.toThrow("broken");
      expectUntouched(old);
      file.tree.fresh = 1;
      await save(file, old.path);
      expect(await file.tree.kept.get(-1)).toBe(65535);
      await file.close();
      expect(openHandles(old.folder)).toEqual([]);
    });
  });

  test("keeps the mode, a symbolic link, and lazy arrays even if they left the tree", async () => {
    const { folder, path } = await firstGeneration();
    const link = join(folder, "link.asdf");
    symlinkSync("a.asdf", link);
    chmodSync(path, 0o640);
    const file = await open(link);
    const [tail, dropped] = [file.tree.kept.slice([[-2, null]]), file.tree.fresh];
    delete file.tree.fresh;
    for (const compression of ["zlib", "lz4", null]) await save(file, link, { compression });
    expect([await tail.toList(), await dropped.toList()]).toEqual([[65534, 65535], [0]]);
    expect([readlinkSync(link), statSync(path).mode & 0o777]).toEqual(["a.asdf", 0o640]);
    expect(await load(path)).not.toHaveProperty("fresh");
    await file.close();
    expect(openHandles(folder)).toEqual([]);
  });
});
