// Writes an array of so many MiB to a URL, and prints the peak memory in MB: write-large.mjs URL MIB [COMPRESSION]
import { dump, NDArray } from "../../dist/index.js";

const [url, rows, compression] = process.argv.slice(2);
function* made() {
  const row = new Float32Array(2 ** 18).map(Math.random);
  for (let number = 0; number < Number(rows); number++) yield row.fill(number, 0, 1);
}
await dump({ data: NDArray.fromChunks(made, { shape: [Number(rows), 2 ** 18], datatype: "float32" }) }, url, {
  compression,
});
console.log(Math.round((process.resourceUsage().maxRSS * 1024) / 1e6));
