import type { PlainMap } from "../tree/collections.ts";

/** What every validator has. */
interface ValidatorBase {
  /** Patterns for the tags of the nodes to check. Without any, every node is checked, tagged or not. */
  readonly tags?: readonly string[];
  /**
   * Yields a message for each problem. `node` is from the tagged tree: no converter has run on it,
   * and it may be failing the schema's other keywords.
   * `propertyValue` is the keyword's value in `schema`, or undefined for a validator of a whole schema.
   */
  // biome-ignore lint/suspicious/noExplicitAny: the schema, not the compiler, knows these shapes
  validate(propertyValue: any, node: any, schema: PlainMap): Iterable<string>;
}

/**
 * A rule that schemas cannot state. It runs wherever a schema holds the keyword `schemaProperty`, or on
 * each node that is checked against the schema `schemaUri` (a pattern). All matching validators run.
 */
export type Validator = ValidatorBase &
  (
    | { readonly schemaProperty: string; readonly schemaUri?: undefined }
    | { readonly schemaUri: string; readonly schemaProperty?: undefined }
  );
