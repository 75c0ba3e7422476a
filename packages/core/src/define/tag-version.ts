import type { SerializationContext } from "../extension/converter.ts";
import { pathOfIssue, type StandardResult } from "../extension/standard-schema.ts";
import { ValidationError } from "../schema/faults.ts";
import { standardSchemaUri } from "../standard/uris.ts";
import { isPlainMap, type PlainMap } from "../tree/collections.ts";
import { isFloatBox } from "../tree/scalars.ts";
import { draft4Of } from "./draft-4.ts";
import type { ConvertibleSchema } from "./types.ts";

/** One entry of a declaration's `versions`, without its types. */
export interface VersionEntry {
  readonly schema?: object;
  readonly fields?: Readonly<Record<string, object>>;
  readonly optionalFields?: Readonly<Record<string, object>>;
  readonly examples?: readonly unknown[];
  upgrade?(node: never): unknown;
}

type Later<T> = T | Promise<T>;

/** Passes a value on, at once unless it is a promise. So only an async schema makes a converter async. */
export function andThen<T, Result>(value: Later<T>, next: (value: T) => Later<Result>): Later<Result> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** One version of a declared tag, within an extension. */
export class TagVersion {
  readonly tagUri: string;
  readonly schemaUri: string;
  readonly entry: VersionEntry;
  /** The title and the description, where the declaration has them. */
  readonly labels: PlainMap;
  readonly #fields: Record<string, object>;
  readonly #standard: ConvertibleSchema | undefined;
  #jsonSchema: PlainMap | undefined;

  /** `name` has the version, as in "well-1.0.0". */
  constructor(base: string, name: string, entry: VersionEntry, labels: PlainMap) {
    this.tagUri = `${base}/tags/${name}`;
    this.schemaUri = `${base}/schemas/${name}`;
    this.entry = entry;
    this.labels = labels;
    this.#fields = { ...entry.fields, ...entry.optionalFields };
    this.#standard = "~standard" in Object(entry.schema) ? (entry.schema as ConvertibleSchema) : undefined;
  }

  /** The draft 4 schema. It is made on first use, by when every tag that it names has its extension. */
  get jsonSchema(): PlainMap {
    this.#jsonSchema ??= this.#makeSchema();
    return this.#jsonSchema;
  }

  #makeSchema(): PlainMap {
    const { schema = {}, fields = {}, examples } = this.entry;
    const { $id: _later, ...own } = this.#standard
      ? draft4Of(this.#standard, this.tagUri)
      : (schema as PlainMap);
    const identity = { $schema: standardSchemaUri("asdf-schema", "1.0.0"), id: this.schemaUri };
    const whole: PlainMap = { ...identity, ...this.labels, ...own, ...identity };
    if (Object.keys(this.#fields).length > 0) {
      const required = [...new Set([...((own.required as string[]) ?? []), ...Object.keys(fields)])];
      const properties = { ...(own.properties as PlainMap), ...this.#fields };
      Object.assign(whole, { type: "object", properties }, required.length > 0 && { required });
    }
    if (examples)
      whole.examples = examples.map((node, index) => [
        `Example ${index + 1}`,
        `!<${this.tagUri}> ${flowYaml(node)}`,
      ]);
    return whole;
  }

  /**
   * What the Standard Schema makes of a node, if there is one: defaults are filled in, and transforms run.
   * A node that it refuses is an error, unless the call does not validate.
   */
  parse(node: unknown, ctx: SerializationContext, isReading: boolean): unknown {
    if (!this.#standard) return node;
    const entries = isPlainMap(node) ? Object.entries(node) : [];
    const tagged = entries.filter(([key]) => Object.hasOwn(this.#fields, key));
    const rest =
      tagged.length > 0 ? Object.fromEntries(entries.filter((one) => !tagged.includes(one))) : node;
    const outcome = this.#standard["~standard"].validate(isReading ? rest : withoutFloatBoxes(rest));
    return andThen(outcome, (result: StandardResult<unknown>) => {
      if (!result.issues) {
        if (isReading) this.#warnOfDroppedKeys(entries, result.value, ctx);
        return tagged.length > 0
          ? { ...(result.value as object), ...Object.fromEntries(tagged) }
          : result.value;
      }
      if (!validates(ctx, isReading)) return node;
      const { file, path = [] } = ctx.place;
      const problems = Array.from(result.issues, (issue) => ({
        path: [...path, ...pathOfIssue(issue)],
        message: issue.message,
        expected: "what the schema's own rules accept",
        found: "a value that they refuse",
        schema: this.schemaUri,
      }));
      throw new ValidationError(problems, { file, reading: isReading });
    });
  }

  /** Zod and Valibot remove the keys that a schema does not name, and the next save would be without them. */
  #warnOfDroppedKeys(entries: [string, unknown][], parsed: unknown, ctx: SerializationContext): void {
    const named = this.jsonSchema.properties as PlainMap | undefined;
    if (!named || !isPlainMap(parsed)) return;
    for (const [key] of entries) {
      if (!Object.hasOwn(parsed, key) && !Object.hasOwn(named, key))
        ctx.warn(
          "dropped-key",
          `the schema of ${this.tagUri} has no "${key}", so a save leaves that key out`,
        );
    }
  }
}

/** Whether the call applies schemas. */
export function validates({ settings }: SerializationContext, isReading: boolean): boolean {
  const { validate, validateOnRead } = settings as { validate?: boolean; validateOnRead?: boolean };
  return validate ?? (isReading ? validateOnRead : undefined) ?? true;
}

/** `float(1)` is a number to a schema. */
function withoutFloatBoxes(node: unknown, seen = new Set<unknown>()): unknown {
  if (typeof node !== "object" || node === null) return node;
  if (isFloatBox(node)) return +node;
  if ((!Array.isArray(node) && !isPlainMap(node)) || seen.has(node)) return node;
  seen.add(node);
  const copy = Array.isArray(node)
    ? node.map((item) => withoutFloatBoxes(item, seen))
    : Object.fromEntries(Object.entries(node).map(([key, value]) => [key, withoutFloatBoxes(value, seen)]));
  seen.delete(node);
  return copy;
}

/** JSON is YAML 1.1, except that an exponent needs a point before it. */
function flowYaml(node: unknown): string {
  return JSON.stringify(node).replace(/"(?:[^"\\]|\\.)*"|(?<![\d.])(\d+)e/g, (text, digits) =>
    digits ? `${digits}.0e` : text,
  );
}
