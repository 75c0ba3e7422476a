import { afterEach, expect, vi } from "vitest";

// Our own functions pass options on to each other, and must never set off the warning that is meant for a user.
const warn = vi.spyOn(console, "warn");
afterEach(() => {
  const stray = warn.mock.calls.flat().filter((message) => /has no option|takes its options/.test(message));
  warn.mockClear();
  expect(stray).toEqual([]);
});
