import type { NativeLz4, Platform } from "./platform.ts";

let nativeLz4: Promise<NativeLz4 | undefined> | undefined;

export const platform: Platform = {
  loadZlib: () => import("../zlib/native.ts"),
  // The addon is optional: it may be left out at install, or have no build for this machine.
  loadNativeLz4: () => (nativeLz4 ??= import("lz4-napi").catch(() => undefined)),
  nextTurn: () => new Promise((resolve) => setImmediate(resolve)),
};
