import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe as describeValue, FitsFile, isFloat, NDArray, open, Table } from "asdf-ts";
import { expect, test } from "vitest";
import { extensions, samples } from "./samples.ts";

const files = readdirSync(import.meta.dirname, { recursive: true }).filter(
  (path) => path.split(/[/\\]/)[1] in samples,
);

/** All that a value says, with its data read. */
async function contentOf(value, asFloat = false) {
  if (NDArray.is(value)) return [value.datatype, await value.toList()];
  if (Table.is(value)) return [value.columns.map(String), await value.toRows()];
  if (FitsFile.is(value))
    return Promise.all(value.hdus.map(async (hdu) => [hdu.header.get("OBJECT"), await contentOf(hdu.data)]));
  const { type, summary, children = [] } = describeValue(value, asFloat);
  const contents = [...children].filter(([key]) => key !== "asdf_library" && key !== "history");
  return [
    type,
    summary,
    await Promise.all(
      contents.map(async ([key, child]) => [key, await contentOf(child, isFloat(value, key))]),
    ),
  ];
}

test("every release has left samples", () => {
  expect(files.length).toBeGreaterThanOrEqual(Object.keys(samples).length);
});

test.each(files)("%s opens whole", async (path) => {
  const file = await open(join(import.meta.dirname, path), {
    extensions,
    validateChecksums: true,
    onWarning() {},
  });
  const written = samples[path.split(/[/\\]/)[1]]();
  expect([file.version, await contentOf(file.tree)]).toEqual([
    written.version,
    await contentOf(written.tree),
  ]);
  await file.close();
});
