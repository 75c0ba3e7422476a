import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { appendToStream, updateInPlace } from "../../src/write/in-place.ts";
import {
  block,
  bytesOf,
  contentsOf,
  file,
  layoutOf,
  planOf,
  readAll,
  save,
  storeOf,
  streamedBlock,
  temporaryFolder,
  text,
  zlibBlock,
} from "../blocks/support.ts";

const treeOf = (value) => `%YAML 1.1\n---\na: ${value}\n...\n`;

async function fileOnDisk(...parts) {
  const path = join(temporaryFolder(), "a.asdf");
  writeFileSync(path, file(...parts));
  return [path, await storeOf(path)];
}

async function arranged(store, contents, options?, blockOptions?) {
  const plan = planOf(options);
  for (const content of contents) plan.add(content, blockOptions);
  plan.keepUnclaimed(store, []);
  await plan.arrange();
  return plan;
}

/** An ordinary update: the file is replaced, and the result is the new file's store. */
async function replace(path, plan) {
  await save(path, plan, undefined, { padding: 20 });
  const store = await storeOf(path);
  store.adopt(plan);
  return store;
}

test("a tree grows and shrinks within its padding", async () => {
  const [path, store] = await fileOnDisk("\0".repeat(20), block("a"), zlibBlock("b"));
  for (const value of ["x".repeat(21), "y"]) {
    await updateInPlace(store, contentsOf(await arranged(store, [store.claim(1)]), treeOf(value)));
    expect((await layoutOf(readFileSync(path))).tree.text).toBe(treeOf(value));
  }
  expect(text(readFileSync(path))).not.toContain("xx");
  expect(await readAll(path)).toEqual(["a", "b"]);
});

test("anything more is refused, with the reason, and nothing is written", async () => {
  const [path, store] = await fileOnDisk(block("a"));
  const before = readFileSync(path);
  const old = store.claim(0);
  for (const [plan, value, reason] of [
    [await arranged(store, [old]), "xx", "has room for"],
    [await arranged(store, []), "x", "from 1 to 0"],
    [await arranged(store, [bytesOf("b")]), "x", "block 0 has changed"],
    [await arranged(store, [old], { compression: "zlib" }), "x", "block 0 has changed"],
  ]) {
    await expect(updateInPlace(store, contentsOf(plan, treeOf(value)))).rejects.toThrow(reason);
  }
  expect(readFileSync(path)).toEqual(before);
  appendFileSync(path, "\n");
  const plan = await arranged(store, [old]);
  await expect(updateInPlace(store, contentsOf(plan))).rejects.toMatchObject({ code: "file-changed" });
});

test("after an ordinary update the older Blocks still count as unchanged", async () => {
  const [path, old] = await fileOnDisk(block("a"), block("b"));
  const current = await replace(path, await arranged(old, [old.claim(1)], { compression: "zlib" }));
  await updateInPlace(current, contentsOf(await arranged(old, [old.claim(1)]), treeOf("longer")));
  expect((await layoutOf(readFileSync(path))).tree.text).toBe(treeOf("longer"));
  expect(await readAll(path)).toEqual(["a", "b"]);
});

test("appended bytes arrive in order, and void a checksum", async () => {
  const [path, store] = await fileOnDisk(block("a"), block("0", { flags: 1 }));
  await store.claim(-1).read();
  await Promise.all([..."123"].map((row) => appendToStream(store, bytesOf(row))));
  expect((await store.claim(-1).describe()).dataSize).toBe(4);
  expect(text(await store.claim(-1).read())).toBe("0123");
  expect(await readAll(path)).toEqual(["a", "0123"]);
  await expect(appendToStream((await fileOnDisk(block("a")))[1], bytesOf("b"))).rejects.toThrow(
    "no streamed block",
  );
});

test.each([true, false])("rows appended between updates are kept (claimed: %s)", async (claimed) => {
  const [path, old] = await fileOnDisk(streamedBlock("0"));
  for (const row of "12") {
    const plan = await arranged(old, claimed ? [old.claim(-1)] : [], {}, { storage: "streamed" });
    await appendToStream(await replace(path, plan), bytesOf(row));
  }
  expect(await readAll(path)).toEqual(["012"]);
});

test("an update that would restart a new stream, after an append, is refused", async () => {
  const [path, old] = await fileOnDisk();
  const plan = await arranged(old, [{ chunks: () => [] }], {}, { storage: "streamed" });
  const current = await replace(path, plan);
  current.assertKeepsAppended(plan);
  await appendToStream(current, bytesOf("row"));
  expect(() => current.assertKeepsAppended(plan)).toThrow("rows appended since");
});
