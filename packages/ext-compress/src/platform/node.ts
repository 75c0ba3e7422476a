import type { Platform } from "./platform.ts";

export const platform: Platform = {
  loadZlib: () => import("./zlib-node.ts"),
  // Just after I/O, one immediate would run before any timer has had its turn.
  nextTurn: () => new Promise((resolve) => setImmediate(() => setImmediate(resolve))),
};
