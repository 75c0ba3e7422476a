import { writeFileSync } from "node:fs";
import { dump, float, load } from "@asdf-ts/core";
import { FitsFile } from "@asdf-ts/ext-fits";
import { Quantity, Time } from "@asdf-ts/ext-units";
import { expect, test } from "vitest";
import { cli, scratch } from "./support.ts";

const at = scratch();
const exposure = (day, length, more) => ({
  meta: { exposure: { start: new Time(`2027-01-0${day}T00:00:00`), length, ...more } },
});
await dump(exposure(1, new Quantity(100, "s"), { count: 2n ** 60n, gain: float(2), mode: 1 }), at("a.asdf"));
await dump(exposure(2, new Quantity(2, "min"), { count: 3, gain: 2.5, mode: "fast" }), at("b.asdf"));
await new FitsFile([{}, { name: "SCI", header: { EXPTIME: float(30) } }]).writeTo(at("c.fits"));
writeFileSync(at("bad.asdf"), "junk");
const files = ["a.asdf", "bad.asdf", "b.asdf"].map((name) => at(name));

test("a row for each file, with types and units kept, and a bad file's error", async () => {
  const { status, stderr } = await cli(
    "harvest",
    ...files,
    "--key",
    "meta.exposure",
    "-o",
    at("survey.asdf"),
  );
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/column meta.exposure.mode is text.*3 rows, of which 1 with an error/s),
  ]);
  const { survey } = await load(at("survey.asdf"));
  const values = (name) => survey.column(name).data.toList();
  expect(await values("meta.exposure.count")).toEqual([2n ** 60n, null, 3n]);
  expect(await values("meta.exposure.gain")).toEqual([2, null, 2.5]);
  expect([await values("meta.exposure.length"), String(survey.column("meta.exposure.length").unit)]).toEqual([
    [100, null, 120],
    "s",
  ]);
  expect(Time.is(survey.column("meta.exposure.start").content)).toBe(true);
  expect(await values("error")).toEqual([null, expect.stringContaining("not an ASDF file"), null]);
});

test.each([
  ["meta.*.ga*", "a.asdf", "meta.exposure.gain", "2"],
  ["gain", "a.asdf", "meta.exposure.gain", "2"],
  ["^gain$", "a.asdf", "meta.exposure.gain", "2"],
  ["SCI.header.exptime", "c.fits", "SCI.header.exptime", "30"],
  ["**.EXPTIME", "c.fits", "hdus[1].header.EXPTIME", "30"],
])("the pattern %s", async (pattern, file, column, value) => {
  expect((await cli("harvest", at(file), "--key", pattern)).stdout).toBe(
    `file,${column},error\n${at(file)},${value},\n`,
  );
});

test("wrong usage and a bad output are refused before any file is read", async () => {
  expect((await cli("harvest", ...files)).status).toBe(2);
  expect((await cli("harvest", ...files, "--key", "x", "-o", at("a.asdf"))).stderr).toMatch(
    /^asdf-ts: error: .*--force/,
  );
});
