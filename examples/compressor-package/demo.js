// Uses a compressor package. It is discovered, and imported when its label is first needed.
// Run from the checkout: npx tsx --conditions=asdf-ts-source examples/compressor-package/demo.js
// Or install this folder in a project that has asdf-ts, and run a copy of this file there with node.
import { dumps, open } from "asdf-ts";

const counts = Int32Array.from({ length: 10_000 }, (_, index) => index % 100);
const file = await open(await dumps({ counts }, { compression: "gzip" }));

const [{ compression, dataSize, usedSize }] = await file.blocks();
console.log(`${compression} stores ${dataSize} bytes in ${usedSize}`);
console.log("The last count is", await file.tree.counts.get(9999));
await file.close();
