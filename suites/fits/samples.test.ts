import { join } from "node:path";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { describe, expect, test } from "vitest";
import { expectedTool, python } from "../support/environment.ts";
import { expectData, expectFile, fitsverifyErrors, runScript, temporaryFolder } from "./support.ts";

const folder = temporaryFolder();
const samples = await runScript("make_samples.py", expectedTool, folder);
const load = (name) => openFits(join(folder, `${name}.fits`), { lazyLoad: false, validateChecksums: true });

describe.each(Object.entries(samples))("astropy's %s", (name, expected) => {
  test("gives astropy's values, whole and in slices", async () => {
    const fits = await load(name);
    await expectFile(fits, expected);
    for (const { data } of fits.hdus.filter((hdu) => NDArray.is(hdu.data))) {
      const whole = NDArray.from((await data.read()).data, data.shape);
      const slice = data.shape.map((length, axis) => [1 + axis, length - 1, 1 + (axis % 2)]);
      expect(Buffer.compare(await data.slice(slice).bytes(), await whole.slice(slice).bytes())).toBe(0);
    }
  });

  test("is encoded again with the same values", async () => {
    const copy = join(folder, `${name}.copy.fits`);
    await new FitsFile((await load(name)).hdus.map(({ header, data }) => ({ header, data }))).writeTo(copy);
    const fits = await load(`${name}.copy`);
    // Several stored floats can scale to the same value.
    for (const [index, hdu] of fits.hdus.entries())
      await expectData(hdu, { ...expected.hdus[index], stored: undefined });
    expect(fitsverifyErrors(copy)).toEqual([]);
    if (!expected.hdus[1].columns) return;
    const columnsOf = ({ hdus }) => hdus.map(({ columns }) => columns);
    expect(columnsOf(JSON.parse(await python(expectedTool, copy)))).toEqual(columnsOf(expected));
  });
});

test("variable-length text is rows of characters", async () => {
  const rows = await (await load("variable")).hdus[1].data.column("text").data.toList();
  expect(rows.map((row) => row.join(""))).toEqual(["one", "", "three words here", "x"]);
});

test("TDIM makes arrays of strings, and TNULL a mask", async () => {
  const table = (await load("binary")).hdus[1].data;
  expect((await table.column("grid").data.toList())[3]).toEqual([
    ["a", "", "c d"],
    ["x", "y", "z"],
  ]);
  expect(await table.column("nulls").data.toList()).toEqual([1n, null, 3n, 4n]);
});
