import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { dump } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { expect, test } from "vitest";
import { cli, scratch } from "./support.ts";

const at = scratch();
const file = at("a.asdf");
await dump(
  {
    small: NDArray.from([
      [0, 10],
      [Number.NaN, null],
    ]),
    cube: NDArray.from(
      new Uint16Array(48).map((_, i) => i),
      [2, 4, 6],
    ),
    row: new Int8Array(5),
  },
  file,
);

test("the PNG has the pixels, with the first row at the bottom and NaN and masked ones marked", async () => {
  await cli("preview", file, "small", "--colormap", "gray", "--min", "0", "--max", "20");
  const png = readFileSync(at("a.png"));
  expect([png.toString("latin1", 1, 4), png.readUint32BE(16), png.readUint32BE(20)]).toEqual(["PNG", 2, 2]);
  expect([...inflateSync(png.subarray(41, -16))]).toEqual([
    0, 255, 0, 255, 0, 255, 255, 0, 0, 0, 0, 128, 128, 128,
  ]);
  // The checksum of the empty IEND chunk is the same in every PNG.
  expect(png.toString("hex", png.length - 4)).toBe("ae426082");
  expect((await cli("preview", file)).stderr).toContain("--force");
});

test("with no path it takes the largest image's first plane, and shrinks it by means", async () => {
  const { stdout } = await cli(
    "preview",
    file,
    "-fo",
    at("b.png"),
    "--size",
    "3",
    "--percentiles",
    "100",
    "--json",
  );
  expect(JSON.parse(stdout)).toMatchObject({
    path: "cube[0]",
    width: 3,
    height: 2,
    binning: 2,
    limits: [3.5, 19.5],
  });
});

test("what is not an image is refused", async () => {
  expect((await cli("preview", file, "row", "-o", at("c.png"))).stderr).toContain("two or more axes");
});

test("a name of another format is refused", async () => {
  expect(await cli("preview", file, "-o", at("c.jpg"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(".png"),
  });
});
