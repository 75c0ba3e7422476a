import { readFileSync } from "node:fs";
import { directoryMapping, loads } from "@asdf-ts/core";
import { describe, expect, test } from "vitest";
import { officialSchemas } from "../support/environment.ts";
import { bySchemaAlone, complaintOf, fileWith } from "./support.ts";

const verdicts = JSON.parse(readFileSync(`${officialSchemas}/verdicts.json`, "utf8"));
const official = directoryMapping(officialSchemas);

/** Every other official schema, so that ours and theirs refer to each other. */
function half(parity) {
  const isChosen = (uri) => [...uri].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % 2 === parity;
  return { keys: () => [], get: (uri) => (isChosen(uri) ? official.get(uri) : undefined) };
}

describe.each([
  ["our schemas", {}],
  ["the official schemas", { resources: official, schemas: officialSchemas }],
  ["half of each", { resources: half(0) }],
  ["the other half of each", { resources: half(1) }],
])("with %s", (name, options) => {
  test.each(verdicts)("$id", async ({ yaml, standard, valid }) => {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    const complaint = await complaintOf(
      loads(fileWith(yaml, standard), { ...bySchemaAlone, ...options, onWarning }),
    );
    if (valid) expect(complaint).toBeUndefined();
    else expect(complaint).toMatch(/line \d+, at .*`validate: false`/s);
    if (!name.includes("half")) expect(warnings.filter(({ code }) => code.endsWith("-schema"))).toEqual([]);
  });
});
