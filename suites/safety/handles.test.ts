import { createReadStream, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dump, load, open, openFits } from "asdf-ts";
import { expect, test, vi } from "vitest";
import { Exercise } from "./exercise.ts";
import { mutate } from "./fuzz/mutate.ts";
import { makeSamples } from "./fuzz/samples.ts";
import { Random } from "./random.ts";
import { arrayNode, asdf, block } from "./raw-files.ts";
import { emptyFolder, failsWith, openHandles } from "./support.ts";

test("no handle is left by 1,000 damaged files, wherever they fail", async () => {
  const [folder, samples, random] = [emptyFolder(), await makeSamples(), new Random(2)];
  const path = join(folder, "damaged");
  const before = readdirSync("/proc/self/fd").length;
  let opened = 0;
  for (let index = 0; index < 1000; index++) {
    const sample = random.pick(samples);
    writeFileSync(path, mutate(sample, random));
    const read = { lazyLoad: index % 4 > 0, limits: { maxDecodedBytes: 2 ** 20 } };
    if ((await new Exercise({ read, writes: [{}] }).run(sample.format, path)).opened) opened++;
    expect(openHandles(folder)).toEqual([]);
  }
  expect(Math.min(opened, 1000 - opened)).toBeGreaterThan(100);
  expect(readdirSync("/proc/self/fd").length).toBeLessThanOrEqual(before);
});

test("files that a file names are closed with it, whether or not they could be read", async () => {
  const folder = emptyFolder();
  const path = join(folder, "a.asdf");
  writeFileSync(join(folder, "good.asdf"), asdf(`back: {$ref: "a.asdf#/good"}`, block(Buffer.of(7))));
  writeFileSync(join(folder, "bad.asdf"), "no ASDF");
  const arrays = `good: ${arrayNode("good.asdf", [1])}\nbad: ${arrayNode("bad.asdf", [1])}`;
  writeFileSync(path, asdf(`${arrays}\nlinks: [{$ref: "good.asdf#/back"}, {$ref: "bad.asdf"}]`));
  await expect(load(path)).rejects.toThrow("bad.asdf");
  const file = await open(path);
  expect(await file.tree.good.toList()).toEqual([7]);
  await expect(file.tree.bad.read()).rejects.toThrow("bad.asdf");
  await expect(file.resolveReferences()).rejects.toThrow("bad.asdf");
  expect(openHandles(folder)).not.toEqual([]);
  await file.close();
  expect(openHandles(folder)).toEqual([]);
});

test("closing in the middle of work leaves no handle, and keeps what was read", async () => {
  const folder = emptyFolder();
  const path = join(folder, "a.asdf");
  await dump({ other: 1 }, join(folder, "b.asdf"));
  await dump({ a: Uint8Array.of(1, 2), link: { $ref: "b.asdf#/other" } }, path, { storage: "external" });
  for (let turns = 0; turns < 30; turns++) {
    const file = await open(path);
    const work = Promise.allSettled([
      file.tree.a.toList(),
      file.resolveReferences(),
      file.toBytes({ storage: "internal" }),
    ]);
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
    await file.close();
    const results = await work;
    for (const { reason } of results) if (reason) expect(reason.code).toBe("closed");
    expect(results[0].value ?? [1, 2]).toEqual([1, 2]);
    await failsWith(file.tree.a.read(), "closed");
    expect(openHandles(folder)).toEqual([]);
  }
});

test.each([open, openFits])(
  "an open that is aborted, or fails on a stream, leaves no handle: %#",
  async (opener) => {
    const folder = emptyFolder();
    const path = join(folder, "a");
    writeFileSync(path, Buffer.alloc(2 ** 20));
    const controller = new AbortController();
    const opening = opener(path, { signal: controller.signal });
    controller.abort(new Error("stopped"));
    await expect(opening).rejects.toThrow("stopped");
    await failsWith(opener(createReadStream(path), { limits: { maxDecodedBytes: 10 } }), "limit-exceeded");
    await vi.waitFor(() => expect(openHandles(folder)).toEqual([]));
  },
);
