import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ReferenceStore from "@zarrita/storage/ref";
import { dump, FitsFile, load, NDArray, writeZarrIndex } from "asdf-ts";
import { expect, test } from "vitest";
import * as zarrita from "zarrita";
import { fileOf, scratch } from "../../packages/ext-chunked/test/support.ts";
import { python } from "../support/environment.ts";

const at = scratch();
const inZarr = async (command, path) =>
  JSON.parse(await python(join(import.meta.dirname, "zarr_side.py"), command, path));
const digestOf = async (array) =>
  createHash("sha256")
    .update(await array.bytes())
    .digest("hex");
const ramp = (Data, shape, from = 0, more = {}) =>
  NDArray.from(
    new Data(shape.reduce((a, b) => a * b)).map((_, index) => from + (index % 251)),
    shape,
    more,
  );

test("we read what Zarr writes, and Zarr reads it again in each of our codecs", async () => {
  mkdirSync(at("stores/ours"), { recursive: true });
  const expected = await inZarr("write_stores", at("stores"));
  expect(Object.keys(expected).length).toBeGreaterThan(60);
  for (const [index, [name, digest]] of Object.entries(expected).entries()) {
    writeFileSync(at("stores/a.asdf"), fileOf(`{store: {type_string: DirectoryStore, path: "${name}"}}`));
    const { data } = await load(at("stores/a.asdf"));
    expect(await digestOf(data), readFileSync(at("stores", name, ".zarray"), "utf8")).toBe(digest);
    const compression = [null, "zlib", "bzp2", "lz4", "zstd", "blsc"][index % 6];
    await dump({ data }, at(`stores/ours/${name}.asdf`), { compression, version: "1.5.0", sync: false });
  }
  expect(await inZarr("read_files", at("stores/ours"))).toEqual(expected);
});

test("xarray reads the index of every kind of array and image", async () => {
  const labels = ["zlib", "bzp2", "zstd", "blsc"];
  const tree = {
    ...Object.fromEntries(
      labels.map((compression) => [compression, ramp(Int16Array, [30, 40], 1, { compression })]),
    ),
    large: ramp(Float32Array, [3, 1500, 1100]),
    big: NDArray.fromBlock(Uint8Array.of(1, 2, 3, 4), { shape: [2], datatype: "uint16", byteorder: "big" }),
    x: NDArray.from([[true], [false]], undefined, { storage: "inline" }),
    scalar: NDArray.from(1.5),
    streamed: ramp(Int32Array, [5, 2], 0, { storage: "streamed" }),
    sparse: NDArray.from(Uint8Array.of(7, 7, 1, 2, 7), [5], {
      chunks: [2],
      fillValue: 7,
      compression: "lz4",
    }),
  };
  await dump(tree, at("kinds.asdf"));
  const images = {
    SCI: ramp(Float64Array, [7, 5]),
    RAW: ramp(Uint16Array, [7, 5], 65000),
    DQ: ramp(Uint32Array, [3], 4e9),
    S: ramp(Int8Array, [200]),
  };
  await new FitsFile([{}, ...Object.entries(images).map(([name, data]) => ({ name, data }))]).writeTo(
    at("kinds.fits"),
  );
  for (const [name, arrays] of [
    ["kinds.asdf", tree],
    ["kinds.fits", images],
  ]) {
    await writeZarrIndex(at(name), at("kinds.json"));
    const digests = await Promise.all(
      Object.entries(arrays).map(async ([key, array]) => [key, await digestOf(array)]),
    );
    expect(await inZarr("read_index", at("kinds.json"))).toEqual(Object.fromEntries(digests));
  }
});

test("two Dask workers compute the mean of a stack, and zarrita reads the same index", async () => {
  const forms = {
    plain: {},
    packed: { compression: "zlib" },
    chunked: { chunks: [16, 24], compression: "blsc" },
  };
  const files = Array.from({ length: 24 }, (_, number) => at(`exposure ${number}.asdf`));
  for (const [number, path] of files.entries()) {
    const arrays = Object.entries(forms).map(([name, form]) => [
      name,
      ramp(Float64Array, [40, 50], 2 * number, form),
    ]);
    await dump({ exposure: Object.fromEntries(arrays) }, path, { sync: false });
  }
  await writeZarrIndex(files, at("stack.json"), { stack: true });

  const mean = [...(await ramp(Float64Array, [40, 50], 23).read()).data];
  expect(await inZarr("mean_of_stack", at("stack.json"))).toEqual({
    workers: 2,
    means: { plain: mean, packed: mean, chunked: mean },
  });

  // zarrita fetches each reference, so a local path needs a fetch that reads files.
  async function fetch(request) {
    const [, first, last] = /(\d+)-(\d+)/.exec(request.headers.get("range"));
    return new Response(readFileSync(new URL(request.url)).subarray(+first, +last + 1), { status: 206 });
  }
  const index = JSON.parse(readFileSync(at("stack.json"), "utf8").replaceAll('["/', '["file:///'));
  const root = zarrita.root(await ReferenceStore.fromSpec(index, { fetch }));
  for (const name of Object.keys(forms)) {
    const array = await zarrita.open.v2(root.resolve(`exposure/${name}`), { kind: "array" });
    expect((await zarrita.get(array, [5, null, null])).data).toEqual(
      (await ramp(Float64Array, [40, 50], 10).read()).data,
    );
  }
});
