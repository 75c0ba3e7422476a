import type { Validator } from "../extension/validator.ts";
import { isPlainMap, type PlainMap } from "../tree/collections.ts";
import type { CompiledSchema } from "./compiled-schema.ts";
import { type Keywords, readKeywords } from "./keywords.ts";
import type { SchemaDocument } from "./schema-document.ts";
import { resolveSchemaUri } from "./schema-document.ts";
import type { NodeTest } from "./values.ts";

/** A `$ref`, or the link from a tag to its schema. It is looked up when a tree first reaches it. */
export interface SchemaLink {
  readonly uri: string;
  readonly from?: SchemaDocument;
  /** Whether it is one of several choices for a node, under `anyOf` or `oneOf`. */
  readonly isChoice?: boolean;
  /** Null once it is known that there is no such schema. */
  target?: SchemaNode | null;
}

/** A schema or subschema, with its own subschemas as nodes. */
export class SchemaNode {
  readonly schema: PlainMap;
  readonly document: SchemaDocument;
  readonly keywords: Keywords;
  /** Whether it is its document's root. */
  readonly isWhole: boolean;
  /** What relative references resolve against. */
  readonly base: string;
  readonly reference: SchemaLink | undefined;
  /** The schema itself, if it has output hints. */
  readonly hints: PlainMap | undefined;
  allOf: SchemaNode[] = [];
  anyOf: SchemaNode[] = [];
  oneOf: SchemaNode[] = [];
  not: SchemaNode | undefined;
  /** The schemas of a list's first items, and that of the rest. */
  firstItems: SchemaNode[] = [];
  otherItems: SchemaNode | false | undefined;
  properties: [name: string, node: SchemaNode][] = [];
  patternProperties: [pattern: string, node: SchemaNode][] = [];
  otherProperties: SchemaNode | false | undefined;
  /** Schemas that apply to a map when it has a key. */
  dependents: [name: string, node: SchemaNode][] = [];
  /** The extensions' validators that apply here. */
  readonly validators: readonly Validator[];
  /** Set when validation first starts at this node. */
  compiled: CompiledSchema | undefined;
  /** What the compiled schema that includes this node leaves to be tested. */
  tests: readonly NodeTest[] = [];

  constructor(schema: PlainMap, document: SchemaDocument, base: string, isChoice: boolean) {
    this.schema = schema;
    this.document = document;
    this.isWhole = schema === document.schema;
    this.base = typeof schema.id === "string" ? resolveSchemaUri(base, schema.id) : base;
    this.keywords = readKeywords(schema, (keyword) => document.malformed.add(keyword));
    const { $ref } = this.keywords;
    this.reference =
      $ref === undefined ? undefined : { uri: resolveSchemaUri(this.base, $ref), from: document, isChoice };
    this.hints = schema.propertyOrder || schema.flowStyle || schema.style ? schema : undefined;
    this.validators = document.validatorsFor(schema, this.base);
    // Registered before its children, one of which a YAML alias can make the node itself.
    document.nodes.set(schema, this);
    this.#readBranches(isChoice);
    this.#readChildren();
  }

  /** The subschemas that apply to the same tree node as this one. */
  get branches(): SchemaNode[] {
    const dependents = this.dependents.map(([, node]) => node);
    return [...this.allOf, ...this.anyOf, ...this.oneOf, ...dependents, ...(this.not ? [this.not] : [])];
  }

  #readBranches(isChoice: boolean): void {
    const { allOf = [], anyOf = [], oneOf = [], not, dependencies = {} } = this.keywords;
    this.allOf = allOf.map((schema) => this.#child("allOf", schema, isChoice));
    this.anyOf = anyOf.map((schema) => this.#child("anyOf", schema, true));
    this.oneOf = oneOf.map((schema) => this.#child("oneOf", schema, true));
    this.not = not && this.#child("not", not);
    const schemas = Object.entries(dependencies).filter(([, value]) => !Array.isArray(value));
    this.dependents = schemas.map(([name, schema]) => [name, this.#child("dependencies", schema)]);
  }

  #readChildren(): void {
    const { items, additionalItems, additionalProperties } = this.keywords;
    if (Array.isArray(items)) this.firstItems = items.map((schema) => this.#child("items", schema));
    this.otherItems = this.#rest(Array.isArray(items) ? additionalItems : items);
    this.otherProperties = this.#rest(additionalProperties);
    for (const keyword of ["properties", "patternProperties"] as const) {
      const entries = Object.entries(this.keywords[keyword] ?? {});
      this[keyword] = entries.map(([name, schema]) => [name, this.#child(keyword, schema)]);
    }
  }

  #rest(schema: PlainMap | boolean | undefined): SchemaNode | false | undefined {
    if (schema === false) return false;
    return typeof schema === "object" ? this.document.nodeFor(schema, this.base) : undefined;
  }

  #child(keyword: string, schema: unknown, isChoice = false): SchemaNode {
    if (isPlainMap(schema)) return this.document.nodeFor(schema, this.base, isChoice);
    if (typeof schema !== "boolean") this.document.malformed.add(keyword);
    return this.document.nodeFor(schema === false ? { not: {} } : {}, this.base);
  }
}
