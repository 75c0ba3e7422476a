import { checkOptions } from "../config/config.ts";
import { allExtensions, type InventoryOptions } from "../config/list-extensions.ts";
import { ResolvedOptions } from "../config/resolved-options.ts";
import type { SchemaValidator } from "../schema/schema-validator.ts";
import type { PlainMap } from "../tree/collections.ts";
import { documentOf } from "../tree/walk.ts";

async function validatorFor(options: InventoryOptions): Promise<SchemaValidator> {
  return (await allExtensions(new ResolvedOptions(options))).validator;
}

/** Gives each tagged node of a tagged tree the defaults that its schemas state and it lacks, in place. */
export async function fillDefaults<T>(tree: T, options: InventoryOptions = {}): Promise<T> {
  options = checkOptions("fillDefaults", options);
  await (await validatorFor(options)).fillDefaults(documentOf(tree));
  return tree;
}

/** Removes from a tagged tree, in place, the values that equal their schemas' defaults. */
export async function removeDefaults<T>(tree: T, options: InventoryOptions = {}): Promise<T> {
  options = checkOptions("removeDefaults", options);
  await (await validatorFor(options)).removeDefaults(documentOf(tree));
  return tree;
}

/** Throws a ValidationError unless a schema, given by URI, path or value, satisfies its metaschema. */
export async function checkSchema(
  schema: string | URL | object,
  options: InventoryOptions = {},
): Promise<void> {
  await (await validatorFor(checkOptions("checkSchema", options))).checkSchema(schema);
}

/**
 * Reads a schema by its URI or path. `resolveReferences` replaces each `$ref` by its target. A target that is not
 * found is an error. If `onMissing` is given, it is called instead, and the empty schema takes the target's place.
 */
export async function loadSchema(
  schema: string | URL,
  options: InventoryOptions & { resolveReferences?: boolean; onMissing?(uri: string): void } = {},
): Promise<PlainMap> {
  options = checkOptions("loadSchema", options, ["resolveReferences", "onMissing"]);
  return (await validatorFor(options)).loadSchema(schema, options);
}

/** Throws a ValidationError unless a tagged tree satisfies a schema, given by URI, path or value. */
export async function validateNode(
  node: unknown,
  schema: string | URL | object,
  options: InventoryOptions = {},
): Promise<void> {
  options = checkOptions("validateNode", options);
  const call = new ResolvedOptions(options);
  await (await allExtensions(call)).validator.validateNode(node, schema, {
    onWarning: call.settings.onWarning,
  });
}
