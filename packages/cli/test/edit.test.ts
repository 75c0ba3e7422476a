import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { AsdfFile, dump, getConfig, load, open } from "@asdf-ts/core";
import { FitsContainer, FitsFile, openFits } from "@asdf-ts/ext-fits";
import { afterEach, expect, test, vi } from "vitest";
import { cli, patch, scratch, writeYaml } from "./support.ts";

const at = scratch();
const drafts = scratch();
const tree = { note: "old", x: Int16Array.of(1, 2, 3), z: Int8Array.of(4) };
writeFileSync(
  at("editor.cjs"),
  `const fs = require("node:fs"), path = process.argv.at(-1), { FROM, TO, TOUCH, SPOIL } = process.env;
  fs.writeFileSync(path, fs.readFileSync(path, "utf8").replace(FROM, TO));
  if (TOUCH) fs.appendFileSync(TOUCH, " ");
  if (SPOIL) fs.writeFileSync(SPOIL, fs.readFileSync(SPOIL, "latin1").replace("old", "odd"), "latin1");`,
);
afterEach(() => vi.unstubAllEnvs());

/** Edits a file with an editor that replaces some text. */
function edit(path, from, to, ...flags) {
  const environment = {
    EDITOR: `"${process.execPath}" "${at("editor.cjs")}"`,
    FROM: from,
    TO: to,
    TMPDIR: drafts(),
  };
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
  return cli("edit", path, ...flags);
}

const keptDraft = ({ stderr }) => /kept in (.*)/.exec(stderr)[1];

test.each([
  ["a.asdf", "new"],
  ["b.asdf", "n".repeat(5000)],
  ["c.asdf.gz", "n".repeat(100)],
])("%s gets the edit, and keeps its blocks", async (name, note) => {
  await dump(tree, at(name), { compression: "zlib", padding: 10 });
  expect(await edit(at(name), "note: old", `note: ${note} # why`)).toMatchObject({ status: 0, stderr: "" });
  const read = await load(at(name), { validateChecksums: true });
  expect([read.note, await read.x.toList(), await read.z.toList()]).toEqual([note, [1, 2, 3], [4]]);
  expect(readdirSync(drafts())).toEqual([]);
  if (name.endsWith(".gz")) return expect(readFileSync(at(name))[0]).toBe(0x1f);
  const file = await open(at(name));
  const [first, second] = await file.blocks().finally(() => file.close());
  expect(readFileSync(at(name), "latin1")).toContain(" # why\n");
  expect(readFileSync(at(name), "latin1")).toContain(`---\n- ${first.offset}\n- ${second.offset}\n...\n`);
});

test.each([
  ["note: old", "note: [", "line"],
  ["datatype: int16", "datatype: int17", "datatype"],
  ["shape: [3]", "shape: [4]", "out of bounds"],
  ["\n...\n", "\n", "end marker"],
  ["\n...\n", "\n...\ngain: 2.5\n", 'text after the "..."'],
])("%j edited to %j harms nothing, and is kept", async (from, to, cause) => {
  await dump(tree, at("bad.asdf"));
  const before = readFileSync(at("bad.asdf"));
  const result = await edit(at("bad.asdf"), from, to);
  expect(result.status).toBe(1);
  expect(result.stderr).toContain(cause);
  expect(readFileSync(at("bad.asdf"))).toEqual(before);
  expect(readFileSync(keptDraft(result), "utf8")).toContain(to);
});

test("a kept edit can be resumed, and a broken file can be mended", async () => {
  const file = writeYaml(at("text.asdf"), "a: 1");
  const draft = keptDraft(await edit(file, "a: 1", "a: [2"));
  expect((await edit(file, "[2", "[2]", "--resume", draft)).status).toBe(0);
  patch(file, "[2]", "[2, 3");
  expect((await edit(file, "3", "3]")).status).toBe(0);
  expect((await load(file)).a).toEqual([2, 3]);
});

test("a file that changed meanwhile is not overwritten", async () => {
  await dump(tree, at("raced.asdf"));
  vi.stubEnv("TOUCH", at("raced.asdf"));
  const result = await edit(at("raced.asdf"), "old", "new");
  expect(readFileSync(keptDraft(result), "utf8")).toContain("note: new");
  expect((await load(at("raced.asdf"))).note).toBe("old");
});

test("a failing editor changes nothing", async () => {
  vi.stubEnv("EDITOR", "false");
  expect(await cli("edit", writeYaml(at("same.asdf"), "a: 1"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("status 1"),
  });
});

test("the tree inside FITS is edited, and its links hold", async () => {
  await new AsdfFile(tree, { container: new FitsContainer([{}, { name: "SCI", data: tree.x }]) }).writeTo(
    at("a.fits"),
  );
  expect(await edit(at("a.fits"), "old", "n".repeat(4000))).toMatchObject({ status: 0, stderr: "" });
  const read = await load(at("a.fits"));
  expect([read.note.length, await read.x.toList(), await read.z.toList()]).toEqual([4000, [1, 2, 3], [4]]);
});

test.each([
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["blank lines round the header", (text) => Buffer.from(`\n${text.replace("%YAML", " \n\n%YAML")}  \n\n`)],
  ["spaces after the end marker", (text) => Buffer.from(text.replace(/\n$/, "  "))],
])("text saved with %s is stored as Python reads it", async (_, save) => {
  await dump(tree, at("plain.asdf"));
  const text = readFileSync(at("plain.asdf"), "latin1")
    .replace(/(?<=\n\.\.\.\n).*/s, "")
    .replace("note: old", "note: new");
  writeFileSync(at("draft.yaml"), save(text));
  vi.stubEnv("EDITOR", `"${process.execPath}" -e ""`);
  expect((await cli("edit", at("plain.asdf"), "--resume", at("draft.yaml"))).status).toBe(0);
  expect(readFileSync(at("plain.asdf"), "latin1").slice(0, text.length)).toBe(text);
});

test("an edit of a JWST tree reaches its card, given the schemas", async () => {
  const schemas = at("jwst-schemas");
  const schema = { properties: { meta: { properties: { target: { fits_keyword: "TARGET" } } } } };
  mkdirSync(schemas);
  writeFileSync(
    `${schemas}/core.yaml`,
    JSON.stringify({ id: "http://stsci.edu/schemas/jwst_datamodel/core.schema", ...schema }),
  );
  const meta = { telescope: "JWST", model_type: "JwstDataModel", target: "M 31" };
  await new AsdfFile({ meta }, { schemas, container: new FitsContainer([{}]) }).writeTo(at("j.fits"));
  expect(await edit(at("j.fits"), "M 31", "M 33", "--schemas", schemas)).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(readFileSync(at("j.fits"), "latin1")).toContain("TARGET  = 'M 33");
});

/** A store with no versions, whose objects are this test's files. */
const box = {
  open(url) {
    const read = (offset, length) => readFileSync(at(url.pathname)).subarray(offset, offset + length);
    return { size: readFileSync(at(url.pathname)).length, read };
  },
  async write(url, chunks) {
    const all = [];
    for await (const chunk of chunks) all.push(chunk);
    writeFileSync(at(url.pathname), Buffer.concat(all));
  },
};
getConfig().addExtension({ extensionUri: "asdf://example.org/box", contributes: { stores: { box } } });

test("a file in a store is edited in its place, unless someone else changes it meanwhile", async () => {
  await dump(tree, "box://lab/boxed.asdf");
  vi.stubEnv("SPOIL", at("boxed.asdf"));
  expect((await edit("box://lab/boxed.asdf", "note: old", "note: new")).stderr).toContain("has changed");
  vi.stubEnv("SPOIL", "");
  expect(await edit("box://lab/boxed.asdf", "note: odd", "note: odder")).toMatchObject({ status: 0 });
  const { note, x } = await load(at("boxed.asdf"), { validateChecksums: true });
  expect([note, await x.toList()]).toEqual(["odder", [1, 2, 3]]);
});

test("card changes a file in a store in its place", async () => {
  await new FitsFile([{ data: Int16Array.of(1, 2) }]).writeTo("box://lab/boxed.fits");
  expect(await cli("card", "set", "box://lab/boxed.fits", "OBJECT", "M 31")).toMatchObject({ status: 0 });
  const fits = await openFits(readFileSync(at("boxed.fits")));
  expect([fits.hdu(0).header.get("OBJECT"), await fits.hdu(0).image.toList()]).toEqual(["M 31", [1, 2]]);
});
