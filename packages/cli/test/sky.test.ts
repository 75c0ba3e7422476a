import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { dump, load } from "@asdf-ts/core";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Wcs } from "@asdf-ts/ext-wcs";
import { describe, expect, test } from "vitest";
import { cameraNode, expectNear } from "../../ext-wcs/test/support.ts";
import { cli, scratch } from "./support.ts";

const at = scratch();
const image = at("image.asdf");
const data = NDArray.from(
  new Float32Array(60_000).map((_, index) => index),
  [200, 300],
);
await dump({ data, amp: new Float64Array(9000), meta: { wcs: cameraNode([37.5, -40.25]) } }, image);

const numbers = (text) => text.trim().split(/\s+/).map(Number);
function csv(text) {
  writeFileSync(at("rows.csv"), text);
  return at("rows.csv");
}

describe("wcs", () => {
  test("prints the frames, the centre, the scale and the footprint", async () => {
    const { stdout, stderr } = await cli("wcs", image);
    expect(stdout).toMatch(
      /focal: x \[arcsec\].*\(icrs\).*pixel 149\.5, 99\.5.*by 0\.1 arcsec.*Footprint +37\.505/s,
    );
    expect(stderr).toBe("");
    const summary = JSON.parse((await cli("wcs", image, "--json", "--frame", "galactic")).stdout);
    expect([
      summary.footprint.length,
      Math.round(summary.center.sky[1]),
      Math.abs(summary.north) > 1,
    ]).toEqual([4, -66, true]);
  });

  test("converts arguments both ways", async () => {
    const { stdout } = await cli("wcs", image, "--pixel", "150,100", "--world", "02:30:00 -40:15:00");
    expectNear(numbers(stdout), [37.5, -40.25, 150, 100], 8);
  });

  test.each([
    ["commas", "id,RA,Dec\n1,37.5,-40.25\n", ","],
    ["sexagesimal text and quotes", 'id,ra,dec\r\n"a, ""b""",2:30:00,-40:15:00\r\n,,\r\n', ","],
    ["a mark of byte order and bare returns", "\ufeffra,dec\r37.5,-40.25\r", ","],
    ["semicolons and decimal commas", "sep=;\nid;ra;dec\na,b;37,5;-40,25", ";"],
    ["tabs", '# made today\nid\tra\tdec\n\t"37.5"\t-40.25\n', "\t"],
  ])("adds columns to rows with %s", async (_, text, separator) => {
    const { stdout } = await cli("wcs", image, "--csv", csv(text), "--to", "pixel");
    const [names, values, ...rest] = stdout.split("\n").map((line) => line.split(separator).slice(-2));
    expect([names, rest]).toEqual([["x", "y"], [[""]]]);
    expectNear(values.map(Number), [150, 100], 8);
  });

  test.each([
    [["--pixel", "1"], /the values x,y/],
    [["--world", "-40,137"], /dec lies between -90 and 90/],
    [["--key", "A"], /no WCS with the key A/],
    [["amp"], /no WCS goes with amp/],
  ])("refuses %j", async (flags, message) => {
    expect(await cli("wcs", image, ...flags)).toMatchObject({
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  test.each([
    ["x,y\n1,2\n3,soon\n", /line 3: "soon" is not a number/],
    ["id,a,b\n1,2,3\n", /--columns; there are id, a, b/],
  ])("refuses the rows %j", async (text, message) => {
    expect((await cli("wcs", image, "--csv", csv(text))).stderr).toMatch(message);
  });
});

describe("cutout", () => {
  const cut = (output, ...flags) => cli("cutout", image, "-o", at(output), ...flags);
  const center = ["--at", "37.5,-40.25", "--size", "61x41"];

  test("writes ASDF, FITS or PNG by the name, and says what it left out", async () => {
    expect((await cut("a.asdf", ...center)).stderr).toMatch(/61×41 from pixel 120, 80\n.*: amp\n/);
    expect(await (await load(at("a.asdf"), { onWarning() {} })).data.get(0, 0)).toBe(80 * 300 + 120);
    await cut("a.fits", ...center);
    expectNear(numbers((await cli("wcs", at("a.fits"), "SCI", "--pixel", "30,20")).stdout), [37.5, -40.25]);
    await cut("a.png", ...center);
    const png = readFileSync(at("a.png"));
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([61, 41]);
    await cut("a.png.gz", ...center);
    expect(gunzipSync(readFileSync(at("a.png.gz")))).toEqual(png);
  });

  test("makes one for each row, and reports those that are off the image", async () => {
    const rows = csv("name,ra,dec\nnear,37.5,-40.25\nfar,37.5,-40.24\n../up,37.501,-40.25\n");
    const { status, stderr } = await cut("many/{}.fits", "--csv", rows, "--size", "5");
    expect([status, readdirSync(at("many")).sort()]).toEqual([1, ["_._up.fits", "near.fits"]]);
    expect(stderr).toMatch(/line 3: the position is 260\.5 pixels .* off the image.*Wrote 2 of 3/s);
  });

  test("does not write over its image", async () => {
    expect((await cut("image.asdf", ...center, "--force")).stderr).toMatch(/cannot take the place/);
  });
});

test("convert --fit-wcs gives a header, and the error that it reached", async () => {
  const { stderr } = await cli("convert", image, at("whole.fits"), "--fit-wcs", "0.001");
  expect(stderr).toMatch(/order 2, which is off by at most/);
  const fits = await openFits(readFileSync(at("whole.fits")));
  expectNear((await Wcs.from(fits.hdu("SCI"))).pixelToWorld([150, 100]), [37.5, -40.25]);
});

test("--world takes the right ascension first, whatever the header's order", async () => {
  const header = { CTYPE1: "DEC--TAN", CTYPE2: "RA---TAN", CRVAL1: 30, CRVAL2: 145, CRPIX1: 50, CRPIX2: 40 };
  await new FitsFile([{ header, data }]).writeTo(at("dec-first.fits"));
  expectNear(numbers((await cli("wcs", at("dec-first.fits"), "--world", "145,30")).stdout), [49, 39]);
});

test("cutout --arrays cuts only the HDUs that it names", async () => {
  await new FitsFile([{}, ...["A", "B", "C"].map((name) => ({ name, version: 2, data }))]).writeTo(
    at("three.fits"),
  );
  await cli(
    "cutout",
    at("three.fits"),
    "--pixel",
    "5,5",
    "--size",
    "3",
    "--arrays",
    "C,2,A",
    "-o",
    at("two.fits"),
  );
  const { hdus } = await openFits(readFileSync(at("two.fits")));
  expect(hdus.slice(1).map(({ name, image }) => `${name} ${image.shape}`)).toEqual(["A 3,3", "C 3,3"]);
});
