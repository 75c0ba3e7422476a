import { expect, test, vi } from "vitest";
import { SyncBehind } from "../../src/platform/node/file-output.ts";

test("a small file is synced once, at the end", async () => {
  const sync = vi.fn(async () => {});
  const behind = new SyncBehind({ sync });
  behind.wrote(1000);
  expect(sync).not.toHaveBeenCalled();
  await behind.finish();
  expect(sync).toHaveBeenCalledOnce();
});

test("an early sync that fails is not hidden by a later one that succeeds", async () => {
  const sync = vi.fn(async () => {}).mockRejectedValueOnce(new Error("disk failed"));
  const behind = new SyncBehind({ sync });
  for (let step = 0; step < 3; step++) {
    behind.wrote(2 ** 30);
    await new Promise(setImmediate);
  }
  await expect(behind.finish()).rejects.toThrow("disk failed");
});
