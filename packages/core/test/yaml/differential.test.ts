import { expect, test } from "vitest";
import { emitYaml } from "../../src/yaml/emit.ts";
import { mutate, Random, randomDocument, randomTokens } from "./random.ts";
import { attempt, canonical, caseCount, tagHandles } from "./support.ts";

const CASES = caseCount(400);
const TIMEOUT = 60_000 + CASES * 50;
/**
 * The complete reader's refusals of what PyYAML and the fast reader accept: mostly unindented lines within
 * brackets or quotes. The suite that runs PyYAML checks the values.
 */
const TOO_STRICT =
  /sufficiently indented|Missing closing|Comments must be|followed by map values|nothing but spaces/;
const emitted = (random) => emitYaml(randomDocument(random), { tagHandles });

test(
  "both readers give back every tree that the emitter writes",
  () => {
    for (let seed = 0; seed < CASES; seed++) {
      const document = randomDocument(new Random(seed));
      const text = emitYaml(document, { tagHandles });
      const expected = { value: canonical(document) };
      expect(attempt("fast", text), `seed ${seed}\n${text}`).toEqual(expected);
      expect(attempt("complete", text), `seed ${seed}\n${text}`).toEqual(expected);
      expect(text.search(/^\.\.\./m), `seed ${seed}\n${text}`).toBe(text.length - "...\n".length);
    }
  },
  TIMEOUT,
);

test.each([
  ["mutated documents", (random) => mutate(random, emitted(random))],
  ["runs of tokens", randomTokens],
])(
  "on %s, the fast reader agrees with the complete one or hands over",
  (name, make) => {
    const counts = { value: 0, error: 0, handOver: 0 };
    for (let seed = 0; seed < CASES; seed++) {
      const text = make(new Random(seed));
      const [fast, complete] = [attempt("fast", text), attempt("complete", text)];
      counts[Object.keys(fast)[0]]++;
      if (fast.handOver || (fast.value && TOO_STRICT.test(complete.error))) continue;
      // Of two faults in a text, either reader may meet either first.
      expect.soft(fast.value, `seed ${seed}\n${text}`).toBe(complete.value);
    }
    if (process.env.ASDF_TS_CASES) console.log(name, counts);
    expect(counts.value).toBeGreaterThan(CASES / 10);
  },
  TIMEOUT,
);

test("entries that are nearly simple mean the same to both readers", () => {
  const words =
    `a no No null nullx true True yes_ ON off.x e3 _1 __proto__ a/b a+b a- 0 -0 00 07 -7 1_0 123456789012345
    1234567890123456789 1.0 1.50 01.5 -0.0 0.00000001 1.5e-07 1.5e+07 1.5e-7 1.e-07 9999999.99999999999999 1.5x 1:30
    2001-01-02 [1] [01] [1,2] [1.0] [-0] []`.split(/\s+/);
  words.push("a b", "no b", "a no", "a - b", "a  b", "a #b", "a 1.5");
  const forms = [
    (key, value) => `${key}: ${value}\nnext: 1`,
    (key, value) => `top:\n- ${key}: ${value}\n- ${key}: ${value}\n  more: 1\nlast: 1`,
    (key, value) => `${key}: ${value}\n  and on\nnext: 1`,
    (key, value) => `top: {${key}: ${value},\n  next: ${value}}`,
    (key, value) =>
      `a: !t\n  b: 1\n${key}: !t\n  ${value}:\n    c:\n    - !t\n      ${key}: 1\n    -\n    d: !t\n    e: 1`,
    (key, value) => `top: [${key}, ${value}, ${key}]`,
  ];
  let compared = 0;
  for (const text of forms.flatMap((form) =>
    words.flatMap((key) => words.map((value) => form(key, value))),
  )) {
    const fast = attempt("fast", text);
    if (fast.handOver) continue;
    compared++;
    expect(fast.value, text).toBe(attempt("complete", text).value);
  }
  expect(compared).toBeGreaterThan(4 * words.length ** 2);
});
