import { expect, test, vi } from "vitest";
import { ResourceManager } from "../../src/resources/resource-manager.ts";
import { SchemaInterpreter } from "../../src/schema/interpreter.ts";
import { SchemaValidator } from "../../src/schema/schema-validator.ts";
import { parse, problems, SCHEMAS, TAGS, validatorWith } from "./support.ts";

/** A validator whose one schema is marked as precompiled, although its code is missing. */
function withStaleCode(schema) {
  const resources = { [`${SCHEMAS}a`]: schema, precompiled: {} };
  const getTagDefinition = (tagUri) =>
    tagUri === `${TAGS}a` ? { tagUri, schemaUris: [`${SCHEMAS}a`] } : undefined;
  return new SchemaValidator(new ResourceManager([{ resources }]), { validators: [], getTagDefinition });
}

test("a valid tree is checked by precompiled code alone", async () => {
  const explain = vi.spyOn(SchemaInterpreter.prototype, "explain");
  const entry = "!core/history_entry-1.0.0 {description: a, software: [{name: a, version: b}]}";
  const history = `{entries: [${entry}], extensions: [{extension_class: a}]}`;
  await validatorWith().validate(
    await parse(`!core/asdf-1.1.0 {history: ${history}, z: !core/complex-1.0.0 1j}`),
  );
  expect(explain).not.toHaveBeenCalled();
  explain.mockRestore();
});

test("a schema that changed after it was precompiled still gives the right verdicts", async () => {
  const validator = withStaleCode({ properties: { changed: { type: "string" } } });
  expect(await problems(validator, "[!x!a {changed: a}, !x!a {changed: 1}]")).toEqual([
    "1.changed: expected a string, found 1",
  ]);
});

test("a choice from an absent package accepts only nodes tagged with its name, silently", async () => {
  const onWarning = vi.fn();
  const validator = withStaleCode({ items: { anyOf: [{ type: "string" }, { $ref: "sky/coord-1.0.0" }] } });
  expect(await problems(validator, "!x!a [a, !x!sky/coord-1.1.0 {}, {}]", { onWarning })).toEqual([
    "2: expected a string or a tagged coord-1.0.0, found a map with 0 keys",
  ]);
  expect(onWarning).not.toHaveBeenCalled();
});
