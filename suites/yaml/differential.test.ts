import { expect, test } from "vitest";
import { emitYaml } from "../../packages/core/src/yaml/emit.ts";
import { mutate, Random, randomDocument } from "../../packages/core/test/yaml/random.ts";
import { attempt, canonical, caseCount, tagHandles } from "../../packages/core/test/yaml/support.ts";
import { readWithPyYaml, writeWithPyYaml } from "./pyyaml.ts";

const CASES = caseCount(1500);
const TIMEOUT = 600_000 + CASES * 100;
const BATCH = 2000;

function* batches() {
  for (let first = 0; first < CASES; first += BATCH) {
    yield Array.from({ length: Math.min(BATCH, CASES - first) }, (_, index) => first + index);
  }
}

/** What parseYaml gives, and which reader gave it. */
function parse(text) {
  const fast = attempt("fast", text);
  return fast.handOver ? { reader: "complete", ...attempt("complete", text) } : { reader: "fast", ...fast };
}

function tally(counts, outcome) {
  counts[outcome] = (counts[outcome] ?? 0) + 1;
}

function report(name, counts) {
  if (process.env.ASDF_TS_CASES) console.log(name, counts);
}

test(
  "both of PyYAML's loaders give back every tree that we write",
  async () => {
    for (const seeds of batches()) {
      const documents = seeds.map((seed) => randomDocument(new Random(seed)));
      const texts = documents.map((document) => emitYaml(document, { tagHandles }));
      for (const loader of ["c", "pure"]) {
        for (const [index, reading] of (await readWithPyYaml(texts, loader)).entries()) {
          expect(reading, `seed ${seeds[index]}\n${texts[index]}`).toEqual({
            value: canonical(documents[index]),
          });
        }
      }
    }
  },
  TIMEOUT,
);

test(
  "we read what PyYAML writes as PyYAML does",
  async () => {
    const counts = {};
    for (const seeds of batches()) {
      const texts = await writeWithPyYaml(seeds);
      for (const [index, expected] of (await readWithPyYaml(texts)).entries()) {
        const text = texts[index];
        const { reader, ...outcome } = parse(text);
        tally(counts, outcome.error ? "refused" : reader);
        if (/in a folded scalar/.test(outcome.error)) continue;
        expect(outcome, `seed ${seeds[index]}\n${text}`).toEqual(expected);
        if (!/[\u2028\u2029\ufeff]/.test(text)) expect(reader, `seed ${seeds[index]}\n${text}`).toBe("fast");
      }
    }
    report("written by PyYAML", counts);
  },
  TIMEOUT,
);

test(
  "a mutated document is refused, or has the value that PyYAML gives it",
  async () => {
    const counts = {};
    for (const seeds of batches()) {
      const texts = (await writeWithPyYaml(seeds)).map((text, index) =>
        mutate(new Random(seeds[index]), text),
      );
      for (const [index, reading] of (await readWithPyYaml(texts)).entries()) {
        const text = texts[index];
        const { reader, value } = parse(text);
        tally(counts, `${value ? reader : "refused"}, PyYAML ${reading.value ? "reads" : "refuses"}`);
        // A whole float at the root has no parent to note it on.
        if (!value || !reading.value || value === reading.value || value.startsWith('["int"')) continue;
        // The two loaders differ in a few corners, and either will do.
        const [pure] = await readWithPyYaml([text], "pure");
        expect.soft([reading.value, pure.value], `seed ${seeds[index]}\n${text}`).toContain(value);
      }
    }
    report("mutated", counts);
    expect(counts["fast, PyYAML reads"]).toBeGreaterThan(CASES / 5);
  },
  TIMEOUT,
);
