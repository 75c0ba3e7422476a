import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { AsdfFile, dump, load, open } from "@asdf-ts/core";
import { FitsContainer, FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { expect, test } from "vitest";
import { cli, patch, scratch, writeYaml } from "./support.ts";

const at = scratch();
const tree = { x: new Float32Array(100).fill(3), y: Int16Array.of(1, 2), note: "kept" };
await dump(tree, at("a.asdf"));

async function ok(...argv) {
  const { status, stdout, stderr } = await cli(...argv);
  expect(status, stdout + stderr).toBe(0);
}

async function layout(path) {
  const file = await open(path);
  const blocks = (await file.blocks().finally(() => file.close())).map(({ compression }) => compression);
  return { version: file.version, blocks };
}

test("explode, implode and to_yaml use Python's names and keep the values", async () => {
  await ok("explode", at("a.asdf"));
  await ok("implode", at("a_exploded.asdf"));
  await ok("to_yaml", at("a.asdf"));
  const names = [
    "a.yaml",
    "a_exploded.asdf",
    "a_exploded0000.asdf",
    "a_exploded0001.asdf",
    "a_exploded_all.asdf",
  ];
  expect(readdirSync(at()).sort()).toEqual(["a.asdf", ...names]);
  for (const [name, count] of [
    ["a.yaml", 0],
    ["a_exploded.asdf", 0],
    ["a_exploded_all.asdf", 2],
  ]) {
    expect((await layout(at(name))).blocks).toHaveLength(count);
    await ok("diff", at("a.asdf"), at(name));
  }
});

test("no file is overwritten without --force, not even by a part", async () => {
  for (const name of ["taken.asdf", "taken.fits", "p0000.asdf"]) writeFileSync(at(name), "mine");
  const commands = [
    ...["explode", "implode", "to-yaml", "defragment"].map((name) => [
      name,
      at("a.asdf"),
      "-o",
      at("taken.asdf"),
    ]),
    ...["taken.asdf", "taken.fits"].map((name) => ["convert", at("a.asdf"), at(name)]),
    ["explode", at("a.asdf"), "-o", at("p.asdf")],
  ];
  for (const argv of commands) expect((await cli(...argv)).stderr).toContain("add --force");
  for (const name of ["taken.asdf", "taken.fits", "p0000.asdf"])
    expect(readFileSync(at(name), "utf8")).toBe("mine");
  await ok("convert", at("a.asdf"), at("taken.asdf"), "--force");
});

test("defragment drops padding and unused blocks in place, and keeps comments and the version", async () => {
  const file = new AsdfFile(tree, { version: "1.5.0" });
  file.comments = [" hello"];
  await file.writeTo(at("d.asdf"), { padding: 50_000 });
  patch(at("d.asdf"), /\n'?y'?: !core.*\n( .*\n)+/, "\n");
  await ok("defragment", at("d.asdf"), "-c", "zlib");
  expect(await layout(at("d.asdf"))).toEqual({ version: "1.5.0", blocks: ["zlib"] });
  expect(statSync(at("d.asdf")).size).toBeLessThan(2000);
  expect(readFileSync(at("d.asdf"), "latin1")).toContain("\n# hello\n");
});

test("references are resolved on request", async () => {
  await ok("implode", writeYaml(at("r.asdf"), "v: {$ref: 'a.asdf#/note'}"), "-r");
  expect((await load(at("r_all.asdf"))).v).toBe("kept");
});

test("convert changes compression and the standard", async () => {
  await ok(
    "convert",
    at("a.asdf"),
    at("c.asdf.gz"),
    "--compression",
    "bzp2",
    "--level",
    "1",
    "--standard",
    "1.5.0",
  );
  expect(await layout(at("c.asdf.gz"))).toEqual({ version: "1.5.0", blocks: ["bzp2", "bzp2"] });
  await ok("convert", at("c.asdf.gz"), at("c.asdf"), "-c", "none");
  expect((await layout(at("c.asdf"))).blocks).toEqual([null, null]);
  await ok("diff", at("a.asdf"), at("c.asdf"));
  expect((await cli("convert", at("a.asdf"), at("c.txt"))).stderr).toContain("--to");
});

test("FITS goes to ASDF and back", async () => {
  const data = NDArray.from(Int16Array.of(1, 2, 3, 4), [2, 2]);
  await new FitsFile([{ header: { OBJECT: ["M13", "a cluster"] }, data }]).writeTo(at("f.fits"));
  await ok("convert", at("f.fits"), at("f.asdf"));
  await ok("convert", at("f.asdf"), at("g.fits"));
  await ok("diff", at("f.fits"), at("f.asdf"));
  expect(readFileSync(at("g.fits"))).toEqual(readFileSync(at("f.fits")));
  const { bytes } = await cli("convert", at("f.asdf"), "-", "--to", "fits");
  expect((await openFits(bytes)).hdus[0].header.get("OBJECT")).toBe("M13");
});

test("ASDF in FITS keeps all HDUs, unless the tree is asked for", async () => {
  const container = new FitsContainer([{ header: { ONLYHERE: 1 } }, { name: "SCI", data: tree.x }]);
  await new AsdfFile(tree, { container }).writeTo(at("j.fits"));
  await ok("convert", at("j.fits"), at("j.asdf"));
  await ok("convert", at("j.asdf"), at("k.fits"));
  await ok("defragment", at("k.fits"));
  await ok("diff", at("j.fits"), at("k.fits"));
  expect((await cli("convert", at("j.fits"), at("tree.asdf"), "--tree")).stderr).toContain(
    "not the FITS headers",
  );
  await ok("diff", at("a.asdf"), at("tree.asdf"));
});
