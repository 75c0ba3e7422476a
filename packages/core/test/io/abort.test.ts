import { getEventListeners } from "node:events";
import { expect, test } from "vitest";
import { abortable } from "../../src/bytes/tasks.ts";

test("any number of waits share one listener, and all are aborted", async () => {
  const stop = new AbortController();
  const waits = Array.from({ length: 20 }, () => abortable(new Promise(() => {}), stop.signal));
  expect(getEventListeners(stop.signal, "abort")).toHaveLength(1);
  stop.abort("enough");
  expect(await Promise.allSettled(waits)).toEqual(
    waits.map(() => ({ status: "rejected", reason: "enough" })),
  );
});
