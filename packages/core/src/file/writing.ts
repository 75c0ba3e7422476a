// All that writing needs, as one module that is imported on first use: many programs only read.
export { appendToStream } from "../layout/append-to-stream.ts";
export { updateInPlace } from "../layout/update-in-place.ts";
export { serialize } from "./serialize.ts";
export { prepareFile, saveFile } from "./write-file.ts";
