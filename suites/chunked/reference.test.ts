// Files that Python's asdf-zarr wrote. They lie beside the corpus.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loads, open } from "asdf-ts";
import { expect, test } from "vitest";
import { corpus } from "../support/environment.ts";

const folder = join(corpus, "../chunked");
const cases = JSON.parse(readFileSync(join(folder, "cases.json"), "utf8"));
const onWarning = ({ message }) => expect.unreachable(message);

test.each(cases)("$file is read, and rewritten in each form", async ({ file: name, path, shape, sha256 }) => {
  const file = await open(join(folder, name), { validateChecksums: true, onWarning });
  const rewrites = [{}, { compression: "zlib" }, { compression: null }, { storage: "inline" }];
  const trees = await Promise.all(
    rewrites.map(async (options) => loads(await file.toBytes(options), { onWarning })),
  );
  for (const tree of [file.tree, ...trees]) {
    const array = path.reduce((node, key) => node[key], tree);
    expect([
      array.shape,
      createHash("sha256")
        .update(await array.bytes())
        .digest("hex"),
    ]).toEqual([shape, sha256]);
    expect(await tree.after.toList()).toEqual(await file.tree.after.toList());
  }
  await file.close();
});
