import { describe, expect, test } from "vitest";
import { Exercise, isRefusal } from "./exercise.ts";
import { HOSTILE_ASDF, HOSTILE_FITS } from "./hostile-files.ts";

/** The codes of the errors from using a file in every way, with and without validation. */
async function codesFrom(format, bytes) {
  const errors = [];
  for (const validate of [true, false]) {
    const plan = { read: { validate }, writes: [{}, { storage: "inline" }] };
    errors.push(...(await new Exercise(plan).run(format, bytes)).errors);
  }
  expect(errors.filter((error) => !isRefusal(error))).toEqual([]);
  return [...new Set(errors.map(({ code }) => code))].sort().join(" ");
}

describe.each([
  ["asdf", HOSTILE_ASDF],
  ["fits", HOSTILE_FITS],
])("%s with the default limits", (format, files) => {
  test.each(Object.entries(files))("%s", async (_, [codes, make]) => {
    expect(await codesFrom(format, make())).toBe(codes);
  });
});
