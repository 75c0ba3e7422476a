import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import {
  block,
  bytesOf,
  concat,
  file,
  HEADER,
  planOf,
  readAll,
  save,
  storeOf,
  temporaryFolder,
  text,
  zlibBlock,
} from "./support.ts";

/** Writes the parts, and unless `crash` is set the main file too. */
async function explode(path, contents, { crash = false } = {}) {
  const plan = planOf({ target: { name: path, url: pathToFileURL(path).href } });
  const references = contents.map((item) =>
    plan.add(typeof item === "string" ? bytesOf(item) : item, { storage: "external" }),
  );
  await plan.arrange();
  await plan.writeExternal({ standardVersion: "1.6.0", sync: false });
  const uris = references.map((reference) => plan.sourceOf(reference));
  if (!crash) await save(path, plan, `%YAML 1.1\n---\nsources: [${uris}]\n...\n`);
  return uris;
}

async function contentsAt(path, uris) {
  const store = await storeOf(path, { validateChecksums: true });
  return Promise.all(uris.map(async (uri) => text(await store.claim(uri).read())));
}

test("parts are named as Python names them", async () => {
  const path = join(temporaryFolder(), "my #1.v1.asdf");
  const uris = await explode(path, ["a", "b"]);
  expect(uris).toEqual(["my%20%231.v10000.asdf", "my%20%231.v10001.asdf"]);
  expect(await contentsAt(path, uris)).toEqual(["a", "b"]);
});

test("a rewrite leaves the old file's parts alone until it is in place", async () => {
  const folder = temporaryFolder();
  const path = join(folder, "x.asdf");
  const old = await explode(path, ["a", "b"]);
  const { ino } = statSync(join(folder, old[1]));
  const store = await storeOf(path);
  await explode(path, [store.claim(old[1]), "c"], { crash: true });
  expect(await contentsAt(path, old)).toEqual(["a", "b"]);

  const uris = await explode(path, [store.claim(old[1]), "d"]);
  expect(uris).toEqual(["x0001.asdf", "x0003.asdf"]);
  expect(await contentsAt(path, uris)).toEqual(["b", "d"]);
  expect(statSync(join(folder, old[1])).ino).toBe(ino);
  expect(await explode(join(folder, "copy.asdf"), [store.claim(old[1])])).toEqual(["copy0000.asdf"]);
});

test("someone's own file is not overwritten by a part", async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "x0000.asdf"), file(block("mine")));
  writeFileSync(join(folder, "x0001.asdf"), "notes");
  expect(await explode(join(folder, "x.asdf"), ["a"])).toEqual(["x0002.asdf"]);
  expect(await readAll(join(folder, "x0000.asdf"))).toEqual(["mine"]);
  expect(readFileSync(join(folder, "x0001.asdf"), "utf8")).toBe("notes");
  expect(readdirSync(folder)).toHaveLength(4);
});

test("new parts can be discarded, and old ones stay", async () => {
  const folder = temporaryFolder();
  const path = join(folder, "x.asdf");
  await explode(path, ["a"]);
  const plan = planOf({ target: { name: path, url: pathToFileURL(path).href } });
  plan.add(bytesOf("b"), { storage: "external" });
  await plan.arrange();
  await plan.writeExternal({ standardVersion: "1.6.0", sync: false });
  expect(readdirSync(folder)).toHaveLength(3);
  await plan.discardExternal();
  expect(readdirSync(folder)).toEqual(["x.asdf", "x0000.asdf"]);
});

test("external storage needs a path", async () => {
  const plan = planOf();
  plan.add(bytesOf("a"), { storage: "external" });
  await expect(plan.arrange()).rejects.toMatchObject({ code: "external-needs-path" });
});

test("few parts are open at once, and one that changed while closed is refused", async () => {
  const folder = temporaryFolder();
  const contents = Array.from({ length: 60 }, (_, i) => `${i % 10}`.repeat(9000));
  const uris = await explode(join(folder, "x.asdf"), contents);
  const store = await storeOf(join(folder, "x.asdf"));
  const { openRelative } = store.source;
  const opened = [];
  const countOpen = () => opened.filter(({ closed }) => !closed).length;
  vi.spyOn(store.source, "openRelative").mockImplementation(async (uri) => {
    opened.push(await openRelative(uri));
    expect(countOpen()).toBeLessThanOrEqual(16);
    return opened.findLast(({ name }) => name.endsWith(uri));
  });
  expect(await Promise.all(uris.map(async (uri) => text(await store.claim(uri).read())))).toEqual(contents);

  await explode(join(folder, "y.asdf"), ["z".repeat(9000)]);
  writeFileSync(join(folder, uris[0]), readFileSync(join(folder, "y0000.asdf")));
  await expect(store.claim(uris[0]).read()).rejects.toMatchObject({ code: "file-changed" });
  await expect(store.claim("absent.asdf").read()).rejects.toThrow("absent.asdf");
  await store.close();
  expect(countOpen()).toBe(0);
});

test("preloaded parts can be read and copied after close", async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "x.asdf"), file());
  writeFileSync(join(folder, "a.asdf"), concat(HEADER, zlibBlock("packed"), block("ignored")));
  writeFileSync(join(folder, "b.asdf"), file(block("plain"), block("ignored")));
  const store = await storeOf(join(folder, "x.asdf"));
  const blocks = [store.claim("a.asdf"), store.claim("b.asdf")];
  await store.preload();
  await store.close();
  expect(await Promise.all(blocks.map(async (one) => text(await one.read())))).toEqual(["packed", "plain"]);
  const copy = join(folder, "copy.asdf");
  expect(await contentsAt(copy, await explode(copy, blocks))).toEqual(["packed", "plain"]);
});
