import { open as openHandle } from "node:fs/promises";
import { smoke } from "./smoke.js";

/** The smoke program, and then what needs a file system. */
export async function main(asdf) {
  const [base, path] = process.argv.slice(2);
  const found = await smoke(asdf, base);
  await asdf.dump({ data: Int32Array.of(4, 8), gain: 1 }, path, { storage: "external" });
  const file = await asdf.open(path);
  file.tree.gain = 2;
  await file.update();
  await file.close();
  const handle = await openHandle(path);
  const { data, gain } = await asdf.load(handle, { url: path });
  await handle.close();
  console.log(JSON.stringify({ ...found, disk: [await data.toList(), gain] }));
}
