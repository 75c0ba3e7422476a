import type { Platform } from "./platform.ts";

export const platform: Platform = {
  loadZlib: () => import("./zlib-portable.ts"),
  // Timers are slowed when nested, and to one a second in a hidden tab. Messages are not.
  nextTurn: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = (): void => resolve(port1.close());
      port2.postMessage(null);
    }),
};
