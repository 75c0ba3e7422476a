import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loads } from "@asdf-ts/core";
import extensions from "@asdf-ts/ext-units";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { schemas } from "../../packages/ext-units/src/schemas.ts";
import { officialSchemas } from "../support/environment.ts";

const read = (path) => readFileSync(join(officialSchemas, path), "utf8");
const verdicts = JSON.parse(read("verdicts.json")).filter(({ id }) =>
  /^(astropy-)?(unit|defunit|magunit|quantity|time)/.test(id),
);

async function isValid({ standard, yaml }) {
  const start = `#ASDF 1.0.0\n#ASDF_STANDARD ${standard}\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/`;
  const text = `${start}\n--- !core/asdf-${standard < "1.2.0" ? "1.0.0" : "1.1.0"}\n${yaml}...\n`;
  try {
    await loads(text, { extensions, discover: false, raw: true, fillDefaults: false });
    return true;
  } catch (error) {
    if (error.name !== "ValidationError") throw error;
    return false;
  }
}

test("our schemas give Python's verdicts", async () => {
  const wrong = [];
  for (const verdict of verdicts) if ((await isValid(verdict)) !== verdict.valid) wrong.push(verdict.id);
  expect(wrong).toEqual([]);
  expect(verdicts.length).toBeGreaterThan(150);
});

test.each(["iso_time", "yday", "byear", "jyear"])(
  "our %s pattern accepts what the official one does",
  (name) => {
    const official = parse(read("asdf-standard/schemas/stsci.edu/asdf/time/time-1.3.0.yaml"), {
      version: "1.1",
    });
    const [theirs, ours] = [official, schemas.find(({ id }) => id === official.id)].map(
      ({ definitions }) => new RegExp(definitions[name].pattern),
    );
    const text = fc.string({ unit: fc.constantFrom(..."001234569:-T JB."), maxLength: 10 });
    fc.assert(
      fc.property(text, (sample) => ours.test(sample) === theirs.test(sample)),
      { seed: 1, numRuns: 20_000 },
    );
  },
);
