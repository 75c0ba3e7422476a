// A program that appends more rows than there is room for, then one: `appender PATH`.
import { rejects } from "node:assert";
import { appendRows, open } from "asdf-ts";

const file = await open(process.argv[2], { discover: false });
await rejects(appendRows(file, file.tree.samples, new Int32Array(30_000).fill(2)), { code: "no-space" });
await appendRows(file, file.tree.samples, Int32Array.of(3, 3, 3));
