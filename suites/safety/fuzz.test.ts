import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { Exercise } from "./exercise.ts";
import { makeSamples } from "./fuzz/samples.ts";
import { bundled } from "./support.ts";

test("the samples are sound before they are mutated", async () => {
  for (const { name, format, bytes } of await makeSamples()) {
    const { errors } = await new Exercise({ read: {}, writes: [{}] }).run(format, bytes);
    expect(errors.map(String), name).toEqual([]);
  }
});

test("5,000 mutated files give only results or our own errors", async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [await bundled("scripts/fuzz.ts"), "5000"]);
  const { cases, faults, refusedAtOpen, refusedLater, fullyUsed } = JSON.parse(stdout);
  expect([cases, faults]).toEqual([5000, 0]);
  expect(Math.min(refusedAtOpen, refusedLater, fullyUsed)).toBeGreaterThan(300);
});
