import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  AsdfFile,
  Complex,
  customTreeToTaggedTree,
  dump,
  dumps,
  getTag,
  load,
  loads,
  open,
  readTaggedTree,
  readYaml,
  STANDARD_VERSIONS,
  taggedTreeToCustomTree,
} from "@asdf-ts/core";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { z } from "zod";
import { fileOf, listening, Payload, Point, payloads, shapes, TAGS } from "../support/shapes.ts";

let folder: string;
let path: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "asdf-file-"));
  path = join(folder, "a.asdf");
});
afterEach(() => rmSync(folder, { recursive: true }));

const withBlocks = { extensions: payloads };
const contentOf = async (payload) => [...(await payload.content.read())];

describe("versions", () => {
  test.each(STANDARD_VERSIONS)("%s is written and read, with its form of history", async (version) => {
    const file = new AsdfFile({ z: new Complex(1, -2) }, { version });
    file.addHistoryEntry("made", { software: { name: "test", version: "1" }, time: new Date(0) });
    file.comments.push(" a comment");
    const read = await open(await file.toBytes());
    expect([read.version, read.comments, read.tree.z]).toEqual([version, [" a comment"], new Complex(1, -2)]);
    expect(read.history).toEqual([
      { description: "made", time: new Date(0), software: { name: "test", version: "1" } },
    ]);
    expect(Array.isArray(read.tree.history)).toBe(version < "1.2.0");
    for (const other of ["1.0.0", "1.6.0"]) {
      const moved = await open(await read.toBytes({ version: other }));
      expect([moved.version, moved.history]).toEqual([other, read.history]);
    }
  });

  test("a change of version drops the record of the old core extension", async () => {
    const tree = await loads(
      await dumps(await loads(await dumps({}, { version: "1.5.0" })), { version: "1.6.0" }),
    );
    expect(tree.history.extensions.map((record) => record.extension_uri)).toEqual([
      expect.stringMatching(/core-1.6.0$/),
    ]);
  });

  test("an unknown one is a warning, and is kept", async () => {
    const options = listening();
    const file = await open(fileOf("a: 1", "1.9.0"), options);
    expect(options.warnings.map(({ code }) => code)).toEqual(["unknown-standard"]);
    expect((await open(await file.toBytes(), options)).version).toBe("1.9.0");
  });
});

describe("update", () => {
  beforeEach(() =>
    dump({ n: 1, data: new Payload(Uint8Array.of(7, 8)) }, path, { ...withBlocks, padding: 200 }),
  );

  test("can be repeated, and lazy data stays valid", async () => {
    const file = await open(path, withBlocks);
    for (const n of [2, 3]) {
      file.tree[`extra${n}`] = new Payload(Uint8Array.of(n));
      await file.update();
    }
    await file.writeTo(path);
    await Promise.all([file.update(), file.update()]);
    expect([await contentOf(file.tree.data), (await file.blocks()).length]).toEqual([[7, 8], 3]);
    await file.close();
    expect(await contentOf((await load(path, withBlocks)).extra3)).toEqual([3]);
  });

  test("in place keeps the file, and is refused where the tree does not fit", async () => {
    const file = await open(path, withBlocks);
    await file.update({ padding: 200 });
    const { ino } = statSync(path);
    file.tree.n = "changed";
    await file.update({ inPlace: true });
    file.tree.n = "x".repeat(1000);
    await expect(file.update({ inPlace: true })).rejects.toMatchObject({ name: "UsageError" });
    await file.close();
    expect([statSync(path).ino, (await load(path, withBlocks)).n]).toEqual([ino, "changed"]);
  });

  test("is refused after someone else's change", async () => {
    const file = await open(path, withBlocks);
    await dump({ theirs: true }, path);
    await expect(file.update()).rejects.toThrow(/changed|replaced/);
    await file.close();
    expect((await load(path)).theirs).toBe(true);
  });

  test("that fails or is aborted leaves the old file and nothing else", async () => {
    const before = readFileSync(path);
    const file = await open(path, withBlocks);
    const stop = new AbortController();
    const failing = (fail) => ({
      async *chunks() {
        yield new Uint8Array(10);
        fail();
        yield new Uint8Array(10);
      },
    });
    file.tree.more = new Payload(failing(() => stop.abort(new Error("stopped"))));
    await expect(file.update({ signal: stop.signal })).rejects.toThrow("stopped");
    file.tree.more = new Payload(failing(() => JSON.parse("{")));
    await expect(file.update()).rejects.toThrow();
    file.tree.more = () => {};
    await expect(file.update()).rejects.toMatchObject({ file: path, path: ["more"] });
    await file.close();
    expect([readFileSync(path), readdirSync(folder)]).toEqual([before, ["a.asdf"]]);
  });

  test("keeps a file gzipped", async () => {
    await dump({ n: 1 }, `${path}.gz`);
    const file = await open(`${path}.gz`);
    file.tree.n = 2;
    await file.update();
    await file.close();
    expect([readFileSync(`${path}.gz`)[0], (await load(`${path}.gz`)).n]).toEqual([0x1f, 2]);
  });

  test("after close, all but the tree is a clear error", async () => {
    const file = await open(path, withBlocks);
    await file[Symbol.asyncDispose]();
    expect(file.tree.n).toBe(1);
    for (const work of [
      () => file.update(),
      () => file.toBytes(),
      () => file.blocks(),
      () => contentOf(file.tree.data),
    ]) {
      await expect(work()).rejects.toThrow(/a\.asdf.*closed/);
    }
  });
});

describe("references", () => {
  test("resolve in a file, through other references and integer keys", async () => {
    const file = await open(
      fileOf("t: {a/b: [x, y], m: {3: z}}\nr: {$ref: '#/s/a~1b/1'}\ns: {$ref: '#t'}\nu: {$ref: '#/t/m/3'}"),
    );
    expect(file.findReferences()).toEqual([
      { path: ["r"], uri: "#/s/a~1b/1" },
      { path: ["s"], uri: "#t" },
      { path: ["u"], uri: "#/t/m/3" },
    ]);
    await file.resolveReferences();
    expect([file.tree.r, file.tree.u]).toEqual(["y", "z"]);
    expect(file.tree.s).toBe(file.tree.t);
  });

  test("to another file are written relative, and open it once", async () => {
    mkdirSync(join(folder, "sub dir"));
    await dump({ meta: { gain: 2.5, same: { $ref: "#/meta/gain" } } }, join(folder, "sub dir/b.asdf"));
    const other = await open(join(folder, "sub dir/b.asdf"));
    await dump({ meta: other.makeReference(["meta"]) }, path);
    await other.close();
    const file = await open(path);
    expect(file.tree.meta).toEqual({ $ref: "sub%20dir/b.asdf#/meta" });
    await file.resolveAndInline();
    expect(file.tree.meta).toEqual({ gain: 2.5, same: 2.5 });
    const external = await file.openExternal("sub dir/b.asdf");
    expect(external.tree.meta).toBe(file.tree.meta);
    await file.close();
    expect(external.closed).toBe(true);
  });

  test("lead through a bounded number of files", async () => {
    for (const at of [0, 1, 2])
      await dump({ next: [{ $ref: `${at + 1}.asdf` }] }, join(folder, `${at}.asdf`));
    await dump({}, join(folder, "3.asdf"));
    const file = await open(join(folder, "0.asdf"), { limits: { maxReferenceChain: 2 } });
    await expect(file.resolveReferences()).rejects.toThrow(/chain of files.*maxReferenceChain/);
    await file.close();
  });

  test("cannot leave the folder unless allowed", async () => {
    await dump({ secret: 1 }, path);
    mkdirSync(join(folder, "inner"));
    writeFileSync(join(folder, "inner/b.asdf"), fileOf("r: {$ref: '../a.asdf#/secret'}"));
    const file = await open(join(folder, "inner/b.asdf"));
    await expect(file.resolveReferences()).rejects.toThrow(/allowOutside/);
    const allowed = await open(join(folder, "inner/b.asdf"), { allowOutside: true });
    await allowed.resolveReferences();
    expect(allowed.tree.r).toBe(1);
    await Promise.all([file.close(), allowed.close()]);
  });

  test.each([
    ["a: {$ref: '#/b'}\nb: {$ref: '#/a'}", "reference-loop"],
    ["a: {$ref: '#/constructor'}", "broken-reference"],
    ["a: {$ref: '#/%zz'}", "broken-reference"],
    ["z: 1\nc: {$ref: '#/z'}\nb: {$ref: '#/c'}\na: {$ref: '#/b'}", "limit-exceeded"],
  ])("that are faulty give an error: %j", async (yaml, code) => {
    const file = await open(fileOf(yaml), { limits: { maxReferenceChain: 2 } });
    await expect(file.resolveReferences()).rejects.toMatchObject({ code, path: ["a"] });
  });

  test("in a converter's node are linked before it runs", async () => {
    const tree = await loads(
      fileOf("p: !s!point-1.0.0 {x: {$ref: '#/q'}, y: 0}\nq: !s!point-1.0.0 {x: 1, y: 2}"),
      { extensions: shapes },
    );
    expect(tree.p.x).toBe(tree.q);
  });
});

describe("looking at a tree", () => {
  const yaml =
    'meta: &m {gain: 2.0, name: "a\\eb", at: !s!point-1.0.0 {x: 1, y: 2}}\nlist: [1, 2, 3, 4]\nagain: *m';
  const sample = () => open(fileOf(yaml), { extensions: shapes });

  test("info draws it, with no control character", async () => {
    expect(await (await sample()).info({ showTitles: false, maxRows: 10 })).toBe(
      [
        "root (core/asdf-1.1.0)",
        "├─meta (map)",
        "│ ├─gain (float): 2.0",
        "│ ├─name (string): a\\u001bb",
        "│ └─at (Point) … 2 not shown",
        "├─list (list) … 1 more",
        "│ ├─[0] (int): 1",
        "│ ├─[1] (int): 2",
        "│ └─[2] (int): 3",
        "└─again (map) = meta",
      ].join("\n"),
    );
  });

  test("info obeys its limits and shows titles", async () => {
    const file = await open(fileOf("s: !core/software-1.0.0 {name: abc, version: '1'}"));
    expect(await file.info()).toMatch(/s \(core\/software-1.0.0\) {2}# \w+/);
    expect(await file.info({ showValues: false })).not.toContain("abc");
    expect((await file.info({ maxCols: 8, maxRows: 2 })).split("\n")).toEqual(["root (c…", "└─s (co…"]);
  });

  test("search finds, narrows and replaces", async () => {
    const file = await sample();
    expect(file.search("GAIN").paths).toEqual([["meta", "gain"], ["again"]]);
    expect(file.search({ type: Point }).node).toStrictEqual(new Point(1, 2));
    expect(file.search({ value: 2 }).search({ type: "int" }).toString()).toBe(
      "meta.at.y (int): 2\nlist[1] (int): 2",
    );
    expect(() => file.search({ type: "int" }).node).toThrow(/6 matches/);
    file.search({ type: "int", filter: (value) => value > 2 }).replace((value) => -value);
    expect(file.tree.list).toEqual([1, 2, -3, -4]);
  });

  test("decode gives a checked value", async () => {
    const file = await sample();
    expect(await file.decode(z.object({ meta: z.object({ gain: z.number() }) }))).toEqual({
      meta: { gain: 2 },
    });
    await expect(file.decode(z.object({ list: z.array(z.string()) }))).rejects.toThrow(
      /at list\[0\]: .*string/,
    );
  });

  test("a copy is independent, and loses nothing", async () => {
    const file = await sample();
    const copy = file.copy();
    expect(await copy.toBytes()).toEqual(await file.toBytes());
    copy.tree.meta.gain = 3;
    expect([file.tree.meta.gain, copy.tree.again.gain]).toEqual([2, 3]);
  });
});

test("a tagged tree is made and converted back, blocks and all", async () => {
  const tagged = await customTreeToTaggedTree([new Payload(Uint8Array.of(5))], withBlocks);
  expect([getTag(tagged[0]), tagged[0]]).toEqual([`${TAGS}payload-1.0.0`, { at: 0 }]);
  expect(await contentOf((await taggedTreeToCustomTree(tagged, withBlocks))[0])).toEqual([5]);
});

test("a file's YAML can be read alone", async () => {
  const bytes = fileOf("s: !core/software-1.0.0 {}");
  expect(await readYaml(bytes)).toMatch(/^%YAML 1.1\n.*software-1.0.0 \{\}\n\.\.\.\n$/s);
  expect(getTag((await readTaggedTree(bytes)).s)).toContain("software");
});

test("a deep chain of aliases under an unknown tag meets the limit, not the end of the stack", async () => {
  const chain = Array.from({ length: 20_000 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}]`);
  const text = fileOf(`a0: &a0 1\n${chain.join("\n")}\nx: !unknown-1.0.0 [*a20000]`);
  const { x } = await loads(text, { onWarning() {} });
  await expect(dumps({ x })).rejects.toMatchObject({ code: "limit-exceeded" });
});

test("validation comes before the first byte", async () => {
  const file = await open(fileOf("s: !core/software-1.0.0 {name: a, version: '1'}"));
  delete file.tree.s.version;
  await expect(file.validate()).rejects.toMatchObject({ name: "ValidationError" });
  await expect(file.writeTo(path)).rejects.toThrow(/version/);
  expect(readdirSync(folder)).toEqual([]);
});
