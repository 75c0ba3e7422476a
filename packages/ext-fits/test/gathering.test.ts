import { dumps, loads } from "@asdf-ts/core";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import tables, { RaggedArray, Table } from "@asdf-ts/ext-table";
import { expect, test } from "vitest";

const limits = { maxDecodedBytes: 100_000 };
const refusal = { code: "limit-exceeded" };
const table = new Table({ r: RaggedArray.from(Array(10).fill(new Uint8Array(9000))) });

test("toBytes obeys the limits of the open, or of the call", async () => {
  const made = new FitsFile([{ data: new Uint8Array(90_000) }, { data: new Uint8Array(90_000) }]);
  const opened = await openFits(await made.toBytes(), { limits });
  await expect(opened.toBytes()).rejects.toMatchObject(refusal);
  await expect(made.toBytes({ limits })).rejects.toMatchObject(refusal);
});

test("a table of variable-length columns alone keeps the limits of its file, FITS or ASDF", async () => {
  const fits = await openFits(await new FitsFile([{ data: table }]).toBytes(), { limits });
  const options = { extensions: tables, discover: false, onWarning() {} };
  const tree = await loads(await dumps({ table }, options), { ...options, limits });
  for (const read of [fits.hdus[1].table, tree.table.slice(1)]) {
    await expect(read.toCsv()).rejects.toMatchObject(refusal);
    await expect(read.toRows()).rejects.toMatchObject(refusal);
    await expect(read.column("r").data.toList()).rejects.toMatchObject(refusal);
  }
});
