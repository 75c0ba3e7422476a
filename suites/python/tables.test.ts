import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Column, dump, load, NDArray, open, Quantity, Table, Time } from "asdf-ts";
import { expect, onTestFinished, test } from "vitest";
import { corpus, python } from "../support/environment.ts";

test("astropy reads our tables as equal objects, and we read its", async () => {
  const folder = mkdtempSync(join(tmpdir(), "asdf-tables-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const flux = NDArray.from(Float32Array.of(1.5, 0), [2], { mask: [false, true] });
  const tree = {
    plain: new Table(
      [
        new Column("name", ["Vega", "星"]),
        new Column("flux", flux, { unit: "Jy", description: "peak", meta: { band: "L" } }),
        new Column("xy", NDArray.from(Int16Array.of(1, 2, 3, 4), [2, 2])),
      ],
      { meta: { survey: "test" } },
    ),
    quantities: new Table({
      wave: new Quantity([1.5, 2], "um"),
      when: new Time([58849, 58850.5], { format: "mjd", scale: "tai" }),
    }),
  };
  const path = join(folder, "tables.asdf");
  await dump(tree, path, { version: "1.5.0" });
  expect(await python(join(import.meta.dirname, "tables.py"), path)).toBe("equal\n");
  const theirs = await load(path);
  for (const [key, ours] of Object.entries(tree)) {
    expect([await theirs[key].toRows(), theirs[key].qtable]).toEqual([await ours.toRows(), ours.qtable]);
  }
});

test("opening a DKIST file reads no column", async () => {
  const bytes = gunzipSync(readFileSync(join(corpus, "real/dkist/large_visp.asdf.gz")));
  // Everything after the first block's header is wiped, so that any use of a column fails.
  bytes.fill(0xff, bytes.indexOf("\xd3BLK", 0, "latin1") + 54);
  const file = await open(bytes, { validateChecksums: true, onWarning() {} });
  const { headers } = file.tree.dataset.meta;
  expect([headers.columns.length, headers.rowCount]).toEqual([304, 80]);
  await expect(headers.columns[0].data.read()).rejects.toMatchObject({ name: "FormatError" });
});
