import { expect, test } from "vitest";
import * as browser from "../src/platform/browser.ts";
import * as node from "../src/platform/node.ts";

test.each([1, 2, 4, 8])("both platforms reverse words of %i bytes", (size) => {
  for (const { swapBytes } of [browser, node]) {
    const bytes = Uint8Array.from({ length: 17 }, (_, index) => index - 1).subarray(1);
    swapBytes(bytes, size);
    expect([...bytes]).toEqual(Array.from({ length: 16 }, (_, index) => index ^ (size - 1)));
  }
});
