// All that writing needs, as one module that is imported on first use: many programs only read.
export { appendToStream, updateInPlace } from "../write/in-place.ts";
export { prepareFile, saveFile, serialize } from "./write-file.ts";
