import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { schemas, values } from "../../packages/core/test/schema/arbitraries.ts";
import { parse, validatorWith } from "../../packages/core/test/schema/support.ts";
import { python } from "../support/environment.ts";
import { complaintOf } from "./support.ts";

test("random schemas give Python's verdicts on random trees", async () => {
  const trees = fc.array(values, { minLength: 10, maxLength: 10 });
  const cases = fc.sample(fc.tuple(schemas, trees), { seed: 5, numRuns: 1000 });
  const folder = await mkdtemp(join(tmpdir(), "verdicts-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, "cases.json"), JSON.stringify(cases));
  const expected = JSON.parse(
    await python(`${import.meta.dirname}/verdicts_of.py`, join(folder, "cases.json")),
  );

  const differences = [];
  for (const [row, [schema, texts]] of cases.entries()) {
    const validator = validatorWith({ random: schema });
    const customSchema = { items: { $ref: "asdf://example.org/schemas/random" } };
    for (const [column, text] of texts.entries()) {
      const complaint = await complaintOf(validator.validate(await parse(`[${text}]`), { customSchema }));
      if (!complaint !== expected[row][column]) differences.push([JSON.stringify(schema), text, complaint]);
    }
  }
  expect(differences).toEqual([]);
  expect(new Set(expected.flat()).size).toBe(2);
});
