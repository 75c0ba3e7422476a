import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { dump } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Wcs } from "@asdf-ts/ext-wcs";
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

test("--grid draws lines of the image's WCS, also on a slice, and needs one", async () => {
  const wcs = await Wcs.tangentPlane({ center: [150, 2], scale: 1 / 3600, size: [101, 101] });
  await dump({ data: NDArray.from(new Float32Array(101 * 101), [101, 101]), wcs: wcs.node }, at("sky.asdf"));
  /** The columns of the picture's top row that are not black. */
  const crossings = async (...args) => {
    const { stdout } = await cli(
      "preview",
      at("sky.asdf"),
      ...args,
      "-fo",
      at("sky.png"),
      "--colormap",
      "gray",
      "--min",
      "0",
      "--max",
      "1",
      "--json",
      "--grid",
    );
    const top = inflateSync(readFileSync(at("sky.png")).subarray(41, -16)).subarray(
      1,
      1 + 3 * JSON.parse(stdout).width,
    );
    return [...top.keys()].filter((byte) => byte % 3 === 0 && top[byte] > 0).map((byte) => byte / 3);
  };
  // 10h00m02s, 10h00m00s and 09h59m58s.
  expect(await crossings()).toEqual([20, 50, 80]);
  expect(await crossings("data[:, 9:]")).toEqual([11, 41, 71]);
  expect((await cli("preview", file, "-o", at("none.png"), "--grid")).stderr).toContain(
    "needs sky coordinates",
  );
});
