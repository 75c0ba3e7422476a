import { readFileSync } from "node:fs";
import { dump, float, loads } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import fc from "fast-check";
import { expect, test } from "vitest";
import { asdfText, cli, scratch } from "./support.ts";

const at = scratch();

test("get writes plain YAML", async () => {
  const value = {
    numbers: [float(1), 1e-7, Number.NaN, -Infinity, 2n ** 63n - 1n],
    texts: ["F158", "no", "1.5", "a: b"],
    nested: [{ a: 1, b: [] }, [[2]]],
    when: new Date(0),
    image: NDArray.from(
      [
        [1, null],
        [3, 4],
      ],
      undefined,
      { datatype: "int8" },
    ),
    stars: new Table({ name: ["Vega"] }),
    byNumber: new Map([[1, {}]]),
  };
  await dump({ value }, at("a.asdf"));
  await cli("get", at("a.asdf"), "value", "-o", at("a.yml"));
  expect(readFileSync(at("a.yml"), "utf8")).toBe(`numbers:
  - 1.0
  - 1.0e-7
  - .nan
  - -.inf
  - 9223372036854775807
texts:
  - F158
  - "no"
  - "1.5"
  - "a: b"
nested:
  - a: 1
    b: []
  - - - 2
when: 1970-01-01T00:00:00.000Z
image:
  - [1, null]
  - [3, 4]
stars:
  - {name: Vega}
byNumber:
  1: {}
`);
});

test("any plain value is read back from it", async () => {
  const values = [
    ...fc.sample(fc.jsonValue({ stringUnit: "binary" }), { seed: 1, numRuns: 300 }),
    { ["k".repeat(1100)]: [{ a: "\ufffe" }] },
  ];
  const value = { values: JSON.parse(JSON.stringify(values)) };
  await dump({ value }, at("random.asdf"));
  const { stdout } = await cli("get", at("random.asdf"), "value", "--yaml");
  expect((await loads(asdfText(stdout))).values).toEqual(value.values);
});

test("an output of the wrong kind points to the right command", async () => {
  await dump({ a: Int32Array.of(1), b: Int32Array.of(2) }, at("two.asdf"));
  const { stderr } = await cli("convert", at("two.asdf"), at("a.csv"));
  expect(stderr).toMatch(/holds 2; choose one; "asdf-ts get FILE PATH -o /);
});
