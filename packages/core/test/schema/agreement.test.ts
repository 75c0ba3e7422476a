import fc from "fast-check";
import { expect, test } from "vitest";
import { ResourceManager } from "../../src/resources/resource-manager.ts";
import { SchemaLibrary } from "../../src/schema/schema-library.ts";
import { ValidationPass } from "../../src/schema/validation-pass.ts";
import { schemas, values } from "./arbitraries.ts";
import { parse } from "./support.ts";

test("compiled code and the interpreter give the same verdicts", async () => {
  const library = new SchemaLibrary(new ResourceManager([]), {
    validators: [],
    getTagDefinition: () => undefined,
  });
  const seen = new Set();
  const property = fc.asyncProperty(
    schemas,
    fc.array(values, { minLength: 20, maxLength: 20 }),
    async (schema, items) => {
      const node = await library.open(schema);
      const { root, shared } = await parse(`[${items.join(", ")}]`);
      const check = new ValidationPass(library, { shared });
      for (const [key, value] of root.entries()) {
        const compiled = await check.settle(() => check.enter(node, value, root, key));
        expect(node.compiled.code).toBeDefined();
        expect(check.interpreter.passes(node, value, root, key), items[key]).toBe(compiled);
        seen.add(compiled);
      }
    },
  );
  await fc.assert(property, { seed: 3, numRuns: Number(process.env.ASDF_TS_RUNS ?? 200) });
  expect(seen.size).toBe(2);
});
