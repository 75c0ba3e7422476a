import {
  chmodSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { dump, load, open } from "@asdf-ts/core";
import { expect, test } from "vitest";
import { folder } from "../io/support.ts";
import { extensionOf, failureOf, fileOf, listening, Payload, payloads, TAGS } from "../support/shapes.ts";

const options = { extensions: payloads, sync: false };
const part = (content) =>
  new Payload(typeof content === "number" ? Uint8Array.of(content) : content, { storage: "external" });
const save = (path, version) => dump({ version, a: part(version) }, path, options);
const byteOf = async ({ content }) => (await content.read())[0];

async function versionsAt(path) {
  const { version, a } = await load(path, options);
  return [version, await byteOf(a)];
}

test("writers that overlap each keep to their own parts", async () => {
  const path = join(folder(), "x.asdf");
  await Promise.all(
    [1, 2, 3, 4, 5].map((version) => dump({ version, a: part(version), b: part(version) }, path, options)),
  );
  const { version, a, b } = await load(path, options);
  expect([await byteOf(a), await byteOf(b)]).toEqual([version, version]);
});

test("an update that is refused removes its own parts, and no others", async () => {
  const home = folder();
  const path = join(home, "x.asdf");
  await save(path, 0);
  const files = [await open(path, options), await open(path, options)];
  for (const [index, file] of files.entries())
    Object.assign(file.tree, { version: index + 1, a: part(index + 1) });
  const results = await Promise.allSettled(files.map((file) => file.update()));
  const winner = results.findIndex(({ status }) => status === "fulfilled") + 1;
  expect(await versionsAt(path)).toEqual([winner, winner]);
  expect(readdirSync(home)).toHaveLength(3);
  for (const file of files) await file.close();
});

test("a renamed file keeps its parts through later writes to its old name", async () => {
  const home = folder();
  await save(join(home, "x.asdf"), 1);
  renameSync(join(home, "x.asdf"), join(home, "backup.asdf"));
  const broken = part({ chunks: () => [7] });
  await expect(dump({ a: part(2), broken }, join(home, "x.asdf"), options)).rejects.toThrow("Uint8Array");
  expect(readdirSync(home)).toEqual(["backup.asdf", "x0000.asdf"]);
  await save(join(home, "x.asdf"), 3);
  expect(await versionsAt(join(home, "backup.asdf"))).toEqual([1, 1]);
});

test("an open file gets its own version's data, or an error", async () => {
  const home = folder();
  const path = join(home, "x.asdf");
  await save(path, 1);
  const files = [await open(path, options), await open(path, options)];
  for (const version of [2, 3]) await save(path, version);
  expect(await byteOf(files[0].tree.a)).toBe(1);
  renameSync(join(home, "x0002.asdf"), join(home, "x0000.asdf"));
  expect(await failureOf(byteOf(files[1].tree.a))).toMatch(/^file-changed: .*x0000.asdf/);
  for (const file of files) await file.close();
});

test("a part that arrives after its file has been replaced is not taken for the old file's", async () => {
  const home = folder();
  const path = join(home, "x.asdf");
  await save(path, 1);
  rmSync(join(home, "x0000.asdf"));
  const file = await open(path, options);
  await save(path, 2);
  expect(await failureOf(byteOf(file.tree.a))).toMatch(/^file-changed/);
  await file.close();
});

test("through a link, parts go beside the real file and are found there", async () => {
  const home = folder();
  const [real, link] = [join(home, "night", "x.asdf"), join(home, "latest.asdf")];
  mkdirSync(join(home, "night"));
  await save(real, 1);
  symlinkSync("night/x.asdf", link);
  writeFileSync(join(home, "x0001.asdf"), "someone else's");
  await save(link, 2);
  expect([await versionsAt(real), await versionsAt(link)]).toEqual([
    [2, 2],
    [2, 2],
  ]);
  expect(readdirSync(join(home, "night"))).toEqual(["x.asdf", "x0000.asdf", "x0002.asdf"]);
});

test.skipIf(process.platform === "win32").each([
  [0o600, 0o600, 0o600],
  [0o644, 0o640, 0o640],
  [0o660, 0o666, 0o660],
])("a main file of mode %d and a part of %d give a new part of %d", async (main, old, fresh) => {
  const home = folder();
  await save(join(home, "x.asdf"), 1);
  chmodSync(join(home, "x.asdf"), main);
  chmodSync(join(home, "x0000.asdf"), old);
  await save(join(home, "x.asdf"), 2);
  expect(statSync(join(home, "x0001.asdf")).mode & 0o777).toBe(fresh);
});

test("an unconverted node takes along the parts that its tag's blockKeys name", async () => {
  const [from, to] = [join(folder(), "x.asdf"), join(folder(), "y.asdf")];
  await save(from, 5);
  const extensions = extensionOf([], [], { tags: [{ tagUri: `${TAGS}payload-1.0.0`, blockKeys: ["at"] }] });
  const file = await open(from, { extensions });
  await file.writeTo(to);
  await file.close();
  expect(await versionsAt(to)).toEqual([5, 5]);
});

test("Python's references, with a bare % in a key or a name, resolve", async () => {
  const home = folder();
  writeFileSync(join(home, "50%.asdf"), fileOf('"depth 50%": 1\n"a%be": 2\n"é": 3'));
  const references = ["depth 50%", "/a%be", "/%C3%A9"].map((key) => `{$ref: "50%.asdf#${key}"}`);
  writeFileSync(join(home, "main.asdf"), fileOf(`all: [${references}]`));
  const file = await open(join(home, "main.asdf"));
  await file.resolveReferences();
  expect(file.tree.all).toEqual([1, 2, 3]);
  await file.close();
});

test("the files opened by reference share the limit on trees", async () => {
  const home = folder();
  const names = [..."abcde"].map((name) => `${name}.asdf`);
  for (const name of names) writeFileSync(join(home, name), fileOf("x: 1"));
  writeFileSync(join(home, "main.asdf"), fileOf(`all: [${names.map((name) => `{$ref: "${name}#/x"}`)}]`));
  for (const [files, result] of [
    [4, /^limit-exceeded.*5 files opened by reference/],
    [5, /no failure/],
  ]) {
    const file = await open(
      join(home, "main.asdf"),
      listening({ limits: { maxTreeBytes: files * 2 ** 16 } }),
    );
    expect(await failureOf(file.resolveReferences())).toMatch(result);
    await file.close();
  }
});
