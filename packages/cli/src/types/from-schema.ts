import { type ExtensionManager, isPlainMap, uriMatch } from "@asdf-ts/core";
import type { Datatype } from "@asdf-ts/ext-ndarray";
import type { Classes } from "./classes.ts";
import { type Combination, nameFor, type Property, type Type, text, UNKNOWN, union } from "./model.ts";
import { literal } from "./print.ts";

export type Schema = Record<string, unknown>;

const SCALARS = new Map([
  ["string", "string"],
  ["number", "number"],
  ["integer", "number"],
  ["boolean", "boolean"],
  ["null", "null"],
]);
const NUMERIC = /^(u?int(8|16|32|64)|float(16|32|64)|complex(64|128)|bool8)$/;

const listAt = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const mapAt = (value: unknown): Schema => (isPlainMap(value) ? value : {});

/** A schema, and all that its `allOf` adds. */
function withAllOf(schema: Schema): Schema[] {
  const all = new Set([schema]);
  for (const { allOf } of all) for (const part of listAt(allOf)) all.add(mapAt(part));
  return [...all];
}

function docOf({ title, description }: Schema): string {
  const parts = [title, description].filter((part) => typeof part === "string").map((part) => part.trim());
  return parts.map((part, index) => (index < parts.length - 1 ? part.replace(/\.?$/, ".") : part)).join(" ");
}

/** The types of what trees hold where they satisfy schemas: a tag that has a converter gives its class. */
export class SchemaTypes {
  readonly #manager: ExtensionManager;
  readonly #classes: Classes;
  /** By schema object, and by `id`, since each load gives new copies of the schemas that it refers to. */
  readonly #known = new Map<unknown, Combination>();
  readonly #tags = new Map<string, Type>();
  readonly #hints = new Map<unknown, string>();
  /** Types that are in use already, and wait for a tag's schemas to be loaded. */
  readonly #waiting: [type: Combination, uris: readonly string[]][] = [];

  constructor(manager: ExtensionManager, classes: Classes) {
    this.#manager = manager;
    this.#classes = classes;
  }

  /** Fills in the types of the tags that have been met. `load` gives a schema with its references resolved. */
  async finish(load: (uri: string) => Promise<Schema>): Promise<void> {
    for (const [type, uris] of this.#waiting) {
      const schemas = await Promise.all(uris.map(load));
      if (schemas.length === 1 && !this.#known.has(schemas[0].id)) this.#fill(type, schemas[0]);
      else type.members.push(...schemas.map((schema) => this.ofNode(schema)));
    }
  }

  ofTag(tag: string, schemaUris = this.#manager.getTagDefinition(tag)?.schemaUris ?? []): Type {
    let type = this.#tags.get(tag) ?? this.#classOfTag(tag);
    if (!type && schemaUris.length === 1) type = this.#known.get(schemaUris[0]);
    if (!type && schemaUris.length > 0) {
      type = { kind: "intersection", members: [], name: nameFor(tag), doc: tag };
      this.#waiting.push([type, schemaUris]);
    }
    this.#tags.set(tag, type ?? UNKNOWN);
    return type ?? UNKNOWN;
  }

  /** The node that a schema describes, even if a converter would make something else of it. */
  ofNode(schema: Schema): Combination {
    const { id } = schema;
    const known = this.#known.get(schema) ?? this.#known.get(id);
    if (known) return known;
    const name = typeof id === "string" ? nameFor(id) : undefined;
    return this.#fill({ kind: "intersection", members: [], name, hint: this.#hints.get(schema) }, schema);
  }

  #fill(type: Combination, schema: Schema): Combination {
    this.#known.set(schema, type);
    if (typeof schema.id === "string") this.#known.set(schema.id, type);
    for (const [key, part] of Object.entries(mapAt(schema.definitions))) this.#hints.set(part, nameFor(key));
    type.doc = docOf(schema) || type.doc;
    type.members.push(this.#ownType(schema), ...listAt(schema.allOf).map((part) => this.ofNode(mapAt(part))));
    for (const choices of [schema.anyOf, schema.oneOf]) {
      if (Array.isArray(choices)) type.members.push(union(choices.map((choice) => this.ofValue(choice))));
    }
    return type;
  }

  /** What a tree holds at a place that a schema describes. */
  ofValue(given: unknown): Type {
    const schema = mapAt(given);
    const parts = withAllOf(schema);
    for (const { tag, id } of parts) {
      const type = typeof tag === "string" ? this.#ofPattern(tag) : this.#classOfSchema(id);
      if (type?.kind === "import" && type.exported === "NDArray")
        return this.#classes.array(datatypeIn(parts));
      if (type && type !== UNKNOWN) return type;
    }
    return this.ofNode(schema);
  }

  #ofPattern(pattern: string): Type {
    const tags = this.#manager.tags.filter((tag) => uriMatch(pattern, tag));
    if (!pattern.includes("*")) return this.ofTag(pattern);
    return (
      this.#classes.ofUri(pattern) ?? (tags.length > 0 ? union(tags.map((tag) => this.ofTag(tag))) : UNKNOWN)
    );
  }

  #classOfTag(tag: string): Type | undefined {
    const converter = this.#manager.getConverterForTag(tag);
    return this.#classes.ofUri(tag) ?? (converter && this.#classes.ofConverter(converter));
  }

  #classOfSchema(id: unknown): Type | undefined {
    if (typeof id !== "string") return undefined;
    const [definition] = this.#manager.getTagDefinitionsForSchema(id);
    return this.#classes.ofUri(id) ?? (definition && this.#classOfTag(definition.tagUri));
  }

  /** What `enum`, `type` and the keywords of maps and lists say. */
  #ownType(schema: Schema): Type {
    if (Array.isArray(schema.enum)) return union(schema.enum.map(literalType));
    const isMap = ["properties", "patternProperties", "additionalProperties", "required"].some(
      (key) => key in schema,
    );
    const implied = isMap ? ["object"] : "items" in schema ? ["array"] : [];
    return union(
      [schema.type ?? implied].flat().map((name) => {
        if (name === "object") return this.#map(schema);
        return name === "array" ? this.#list(schema) : text(SCALARS.get(String(name)) ?? "unknown");
      }),
    );
  }

  /** Other keys are left out unless they have a schema, so that a misspelled one does not compile. */
  #map(schema: Schema): Type {
    const required = listAt(schema.required).map(String);
    const described = mapAt(schema.properties);
    const properties = new Map<string, Property>();
    for (const key of new Set([...Object.keys(described), ...required])) {
      const part = mapAt(described[key]);
      properties.set(key, { type: this.ofValue(part), optional: !required.includes(key), doc: docOf(part) });
    }
    const others = [...Object.values(mapAt(schema.patternProperties)), schema.additionalProperties].filter(
      isPlainMap,
    );
    const members: Type[] = [{ kind: "object", properties }];
    if (others.length > 0)
      members.push({ kind: "record", value: union(others.map((part) => this.ofValue(part))) });
    return { kind: "intersection", members };
  }

  #list({ items, additionalItems, minItems, maxItems }: Schema): Type {
    if (!Array.isArray(items)) return { kind: "list", item: this.ofValue(items) };
    const isClosed = additionalItems === false || Number(maxItems) <= items.length;
    return {
      kind: "tuple",
      items: items.map((item) => this.ofValue(item)),
      required: Number(minItems ?? 0),
      rest: isClosed ? undefined : this.ofValue(additionalItems),
    };
  }
}

function literalType(value: unknown): Type {
  if (typeof value === "string") return text(literal(value));
  if (typeof value === "number") return text(Number.isFinite(value) ? String(value) : "number");
  if (typeof value === "bigint") return text("bigint");
  return value === null || typeof value === "boolean" ? text(String(value)) : UNKNOWN;
}

function datatypeIn(schemas: Schema[]): Datatype | undefined {
  const datatype = schemas.find((schema) => "datatype" in schema)?.datatype;
  return Array.isArray(datatype) || NUMERIC.test(String(datatype)) ? (datatype as Datatype) : undefined;
}
