import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { dump, load } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity } from "@asdf-ts/ext-units";
import { expect, onTestFinished, test, vi } from "vitest";
import { cli, scratch } from "./support.ts";

const at = scratch();
const cube = NDArray.from(
  new Int16Array(60).map((_, index) => index),
  [2, 5, 6],
);
await dump({ cube, row: new Int8Array(9), flux: new Quantity(cube.slice([0]), "Jy") }, at("plain.asdf"));

test("convert puts arrays in chunks and takes them out, and the other commands see the same values", async () => {
  const { status, stderr } = await cli(
    "convert",
    at("plain.asdf"),
    at("chunked.asdf"),
    "--chunks",
    "4x256",
    "-c",
    "zlib",
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/not put in chunks.*flux/)]);
  const tree = await load(at("chunked.asdf"));
  expect([tree.cube.chunks, tree.row.chunks, await tree.cube.getCompression()]).toEqual([
    [1, 4, 6],
    undefined,
    "zlib",
  ]);
  expect((await cli("info", at("chunked.asdf"))).stdout).toContain("in chunks of [1, 4, 6]");
  expect(JSON.parse((await cli("get", at("chunked.asdf"), "cube[1, 3:, 5]")).stdout)).toEqual([53, 59]);
  expect((await cli("validate", at("chunked.asdf"))).status).toBe(0);
  expect(await cli("diff", at("plain.asdf"), at("chunked.asdf"))).toMatchObject({ status: 0, stdout: "" });

  for (const flags of [["--no-chunks"], ["--chunks", "none"]]) {
    await cli("convert", at("chunked.asdf"), at("back.asdf"), "--force", ...flags);
    const back = (await load(at("back.asdf"))).cube;
    expect([back.chunks, await back.getCompression(), await back.bytes()]).toEqual([
      undefined,
      "zlib",
      await cube.bytes(),
    ]);
  }
});

test.each([
  [["x.asdf", "--chunks", "2x2x2x2"], "no array has 4 axes"],
  [["x.asdf", "--chunks", "0x2"], "lengths such as"],
  [["x.fits", "--chunks", "2x2"], "FITS takes --tile"],
  [["x.asdf", "--chunks", "2x2", "--storage", "external"], "blocks inside"],
])("convert refuses %j", async ([output, ...flags], message) => {
  const { status, stderr } = await cli("convert", at("plain.asdf"), at(output), ...flags);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
});

test("index takes files as arguments or on standard input", async () => {
  const { stdout } = await cli("index", at("plain.asdf"));
  expect(JSON.parse(JSON.parse(stdout).refs["flux/value/.zattrs"])).toEqual({
    _ARRAY_DIMENSIONS: ["y", "x"],
    unit: "Jy",
  });
  const list = Readable.from([`${at("plain.asdf")}\r\n\n${at("plain.asdf")}\n`]);
  const spy = vi.spyOn(process, "stdin", "get").mockReturnValue(list);
  onTestFinished(() => spy.mockRestore());
  expect((await cli("index", "--stack", "--array", "row", "-o", at("refs.json"))).status).toBe(0);
  const { refs } = JSON.parse(readFileSync(at("refs.json"), "utf8"));
  const keys = ".zgroup file/.zarray file/.zattrs file/0 row/.zarray row/.zattrs row/0.0 row/1.0";
  expect(Object.keys(refs).sort()).toEqual(keys.split(" "));
});
