export { scratch } from "./byte-memory.ts";
export { decodeLz4, encodeLz4 } from "./lz4.ts";
export { RUN, withRuns } from "./point-memory.ts";
export * as points from "./points.ts";
export { shuffleBytes, unshuffleBytes } from "./shuffle.ts";
