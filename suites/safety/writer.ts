// A program that writes one generation of a file after another: `writer METHOD PATH [GENERATIONS [STORAGE]]`.
import { writeSync } from "node:fs";
import { AsdfFile, open } from "asdf-ts";

const [method, path, generations = Infinity, storage] = process.argv.slice(2);
const options = { discover: false, storage };
const file = await open(path, options);

for (let left = Number(generations); left > 0; left--) {
  const generation = file.tree.generation + 1;
  Object.assign(file.tree, { generation, fresh: new Int32Array(2 ** 19).fill(generation) });
  writeSync(1, `begin ${generation}\n`);
  try {
    await (method === "update" ? file.update(options) : new AsdfFile(file.tree, options).writeTo(path));
    writeSync(1, `end ${generation}\n`);
  } catch (error) {
    writeSync(1, `${error.code} ${await file.tree.kept.get(-1)}\n`);
  }
}
