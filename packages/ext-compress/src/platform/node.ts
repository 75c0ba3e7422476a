import type { NativeLz4, Platform } from "./platform.ts";

/** Imported by a variable, because bundlers that follow the name fail on the native file. */
const ADDON = "lz4-napi";

let nativeLz4: Promise<NativeLz4 | undefined> | undefined;

export const platform: Platform = {
  loadZlib: () => import("./zlib-node.ts"),
  // The addon is optional: it may be left out at install, or have no build for this machine.
  loadNativeLz4: () =>
    (nativeLz4 ??= import(/* @vite-ignore */ /* webpackIgnore: true */ ADDON).catch(() => undefined)),
  // Just after I/O, one immediate would run before any timer has had its turn.
  nextTurn: () => new Promise((resolve) => setImmediate(() => setImmediate(resolve))),
};
