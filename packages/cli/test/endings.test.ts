import { existsSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { dump } from "@asdf-ts/core";
import { Table } from "@asdf-ts/ext-table";
import { expect, test } from "vitest";
import { cli, scratch } from "./support.ts";

const at = scratch();
const file = at("a.asdf");
await dump({ t: new Table({ a: [1], b: [2] }) }, file);

test.each([
  ["out.tsv", "a\tb\n1\t2\n", ""],
  ["out.CSV", "a,b\n1,2\n", ""],
  ["out.yml", "- {a: 1, b: 2}\n", ""],
  ["out.txt", '[\n  {"a": 1, "b": 2}\n]\n', ""],
  ["tmp.Xa8s", '[\n  {"a": 1, "b": 2}\n]\n', expect.stringContaining("so this is JSON")],
])("get writes %s as its name says", async (name, content, stderr) => {
  expect(await cli("get", file, "t", "-o", at(name))).toMatchObject({ status: 0, stderr });
  expect(readFileSync(at(name), "utf8")).toBe(content);
});

test.each([
  ["get t -o", "b.jsonl", "not .jsonl"],
  ["get t -o", "b.csv.bz2", ".bz2 cannot be written"],
  ["get t --format csv -o", "b.zip", ".zip cannot be written"],
  ["get t --delimiter ; -o", "b.json", "--delimiter is for csv"],
  ["get t --non-finite null -o", "b.csv", "--non-finite is for json"],
  ["get t --json --format csv -o", "b.csv", "--json is for json"],
  ["explode -o", "b.fits", "help convert"],
  ["implode -o", "b.csv", "help get"],
  ["to-yaml -o", "b.json", "help get"],
  ["defragment -o", "b.fits", "help convert"],
  ["index -o", "b.parquet", "writes JSON, not .parquet"],
  ["index -o", "b.json.zst", ".zst cannot be written"],
  ["types -o", "b.js", "writes TypeScript"],
  ["convert --to asdf", "b.asdf.xz", ".xz cannot be written"],
  ["convert --storage internal", "b.yaml", "is for ASDF output"],
  ["convert --compress zlib", "b.yaml", "not inline arrays"],
  ["convert --tree", "b.fits", "are for ASDF output"],
])("%s %s is refused, not ignored", async (line, name, reason) => {
  const [command, ...rest] = line.split(" ");
  expect(await cli(command, file, ...rest, at(name))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(reason),
  });
  expect(existsSync(at(name))).toBe(false);
});

test("an index named .gz is gzipped", async () => {
  const { stdout } = await cli("index", file);
  expect(await cli("index", file, "-o", at("refs.json.gz"))).toMatchObject({ status: 0 });
  expect(gunzipSync(readFileSync(at("refs.json.gz"))).toString()).toBe(stdout);
});
