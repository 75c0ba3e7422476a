import type { InventoryOptions } from "../config/inventory.ts";
import { isAsdfError } from "../errors.ts";
import { open } from "../file/functions.ts";
import { checkSchema, loadSchema, validateNode } from "../file/schema-functions.ts";
import { failOnWarning, yamlToAsdf } from "./files.ts";
import { ensure, step } from "./step.ts";

/**
 * Checks a schema, given by URI or path, then validates and converts each of its `examples`, and returns
 * how many there are. An example is `[title, yaml]` or `[title, "asdf-standard-1.5.0", yaml]`.
 * A schema with none passes, so compare the count.
 */
export async function checkSchemaExamples(
  schema: string | URL,
  options: InventoryOptions = {},
): Promise<number> {
  const settings = { onWarning: failOnWarning, ...options };
  const examples = await step(`the schema ${schema}`, async () => {
    await checkSchema(schema, settings);
    const { examples = [] } = await loadSchema(schema, settings);
    ensure(Array.isArray(examples), "examples must be a list");
    return examples;
  });
  for (const [index, example] of examples.entries()) {
    await step(`examples[${index}] of ${schema}`, () => checkExample(example, schema, settings));
  }
  return examples.length;
}

async function checkExample(
  example: unknown,
  schema: string | URL,
  options: InventoryOptions,
): Promise<void> {
  const parts: unknown[] = [example].flat();
  const yaml = parts.at(-1);
  ensure(
    parts.length > 1 && typeof yaml === "string",
    "it must be a list of a title and the YAML, as a string",
  );
  const version = parts.length > 2 ? String(parts[1]).replace("asdf-standard-", "") : options.version;
  const bytes = yamlToAsdf(`example:\n${yaml.replace(/^(?=.)/gm, "  ")}`, { version });
  const raw = await open(bytes, { ...options, raw: true });
  await raw.close();
  // Its tag may lead to another schema, or it may have no tag.
  await validateNode(raw.tree.example, schema, { ...options, version });
  try {
    await (await open(bytes, { ...options, lazyLoad: true, lazyTree: false })).close();
  } catch (error) {
    // An example cannot hold the blocks that it names, so a converter that reads them gets no further.
    if (!isAsdfError(error) || error.code !== "no-such-block") throw error;
  }
}
