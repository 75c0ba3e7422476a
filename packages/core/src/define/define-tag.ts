import { ExtensionError } from "../base/errors.ts";
import { suggestion } from "../base/spelling.ts";
import type { AnyClass, SerializationContext } from "../extension/converter.ts";
import { compareVersions } from "../standard/versions.ts";
import { isPlainMap } from "../tree/collections.ts";
import type { VersionEntry } from "./tag-version.ts";
import type { Direction, FieldSchema, MapNode, NewestVersion, NextVersion, NodeOf } from "./types.ts";

/** The node of one version: what its `schema`, `fields` and `optionalFields` describe together. */
export type VersionNode<Schemas, Fields, Optional, Version, Use extends Direction> = NodeOf<
  Schemas[Version & keyof Schemas],
  Use
> &
  FieldsNode<Fields[Version & keyof Fields], true, Use> &
  FieldsNode<Optional[Version & keyof Optional], false, Use>;

/** The part of a node that `fields` or `optionalFields` describes. */
export type FieldsNode<Fields, IsRequired, Use extends Direction> = [keyof Fields] extends [never]
  ? unknown
  : MapNode<Fields, IsRequired extends true ? keyof Fields : never, Use>;

/** Forbids the keys of `Node` that `Wanted` lacks, so that a misspelt optional field does not compile either. */
export type NoOtherKeys<Node, Wanted> = unknown extends Wanted
  ? unknown
  : Wanted extends readonly unknown[] | string
    ? unknown
    : { [Key in Exclude<keyof Node, keyof Wanted>]: never };

/**
 * Any node. A function's result is typed before the schemas are known, and this makes the compiler keep its literals
 * and tuples, which an `enum` or a list of `items` may need.
 */
export type Literal =
  "" | 0 | boolean | [] | Literal[] | { [key: string]: Literal } | NonNullable<unknown> | null | undefined;

/** The node that `toTree` must give. */
export type NewestNode<Schemas, Fields, Optional, Use extends Direction> = VersionNode<
  Schemas,
  Fields,
  Optional,
  NewestVersion<keyof Schemas>,
  Use
>;

/** The node that a version's `upgrade` must give. */
export type NextNode<Schemas, Fields, Optional, Version> = VersionNode<
  Schemas,
  Fields,
  Optional,
  NextVersion<Version, keyof Schemas>,
  "written"
>;

/** What {@link defineTag} takes. The compiler infers every type parameter. */
export interface TagDeclaration<T, Schemas, Fields, Optional, Upgrades, Node> {
  /** The last part of the tag, without a version: "well" for `BASE/tags/well-1.0.0`. */
  readonly name: string;
  /** The class. Its subclasses are written under the same tag. */
  readonly type: AnyClass<T>;
  readonly title?: string;
  readonly description?: string;
  /** Each version of the tag, under a key such as "1.0.0". All are read, and the newest is written. */
  readonly versions: {
    readonly [Version in keyof Schemas]: {
      /** JSON Schema, draft 4, or a Standard Schema that can give a JSON Schema. */
      readonly schema?: Schemas[Version];
      /** Nodes of plain data in this version. They go in the schema, and `checkConverter` reads them. */
      readonly examples?: readonly unknown[];
      /** Makes a node of the next version. Every version but the newest needs one. */
      readonly upgrade?: (
        node: NoInfer<VersionNode<Schemas, Fields, Optional, Version, "read">>,
      ) => Literal & NoInfer<NextNode<Schemas, Fields, Optional, Version>>;
    };
  } & {
    /** The fields that hold tagged values, such as `NDArray.field()`. A Standard Schema does not see them. */
    readonly [Version in keyof Fields]: { readonly fields?: Fields[Version] };
  } & { readonly [Version in keyof Optional]: { readonly optionalFields?: Optional[Version] } } & {
    readonly [Version in keyof Upgrades]: { readonly upgrade?: Upgrades[Version] };
  } & NoInfer<{
      readonly [Version in keyof Upgrades]: Upgrades[Version] extends (node: never) => infer Made
        ? {
            readonly upgrade?: (
              ...none: never
            ) => NoOtherKeys<Made, NextNode<Schemas, Fields, Optional, Version>>;
          }
        : unknown;
    }>;
  /** Gives a node of the newest version. */
  readonly toTree: (
    value: NoInfer<T>,
    ctx: SerializationContext,
  ) => Node &
    NoInfer<
      NewestNode<Schemas, Fields, Optional, "written"> &
        NoOtherKeys<Node, NewestNode<Schemas, Fields, Optional, "written">>
    >;
  /** Builds the value from a node of the newest version. An older node has been upgraded by then. */
  readonly fromTree: (
    node: NoInfer<NewestNode<Schemas, Fields, Optional, "read">>,
    ctx: SerializationContext,
  ) => NoInfer<T> | Promise<NoInfer<T>>;
}

/** A class with its tag, for the `tags` of {@link defineExtension}. */
export interface DeclaredTag<T = unknown> {
  readonly name: string;
  /** The schema of a field that holds this tag, in any version. */
  field(): FieldSchema<T>;
}

/** A declaration without its types, as `defineExtension` uses it. */
export interface Declaration {
  readonly name: string;
  readonly type: AnyClass;
  readonly title?: string;
  readonly description?: string;
  /** Oldest first. */
  readonly versions: readonly [version: string, entry: VersionEntry][];
  toTree(value: unknown, ctx: SerializationContext): unknown;
  fromTree(node: unknown, ctx: SerializationContext): unknown;
  /** Set by the first extension that lists the tag. */
  base?: string;
}

/** Where a DeclaredTag keeps its declaration. Two copies of core can meet, so the symbol is a shared one. */
export const DECLARATION: unique symbol = Symbol.for("asdf-ts.declaration");

export const VERSION_PATTERN = /^\d+\.\d+\.\d+$/;
const TAG_KEYS = ["name", "type", "title", "description", "versions", "toTree", "fromTree"];
const VERSION_KEYS = ["schema", "fields", "optionalFields", "examples", "upgrade"];

/**
 * Declares a class once: its tag in every version, the schemas, and how it becomes a node and back.
 *
 * @example
 * const well = defineTag({
 *   name: "well",
 *   type: Well,
 *   versions: {
 *     "1.0.0": { schema: z.object({ ml: z.number() }), upgrade: ({ ml }) => ({ volume: ml * 1000 }) },
 *     "2.0.0": { schema: z.object({ volume: z.number().positive() }) },
 *   },
 *   toTree: ({ volume }) => ({ volume }),
 *   fromTree: ({ volume }) => new Well(volume),
 * });
 */
export function defineTag<T, const Schemas, Fields, Optional, Upgrades, Node extends Literal>(
  given: TagDeclaration<T, Schemas, Fields, Optional, Upgrades, Node>,
): DeclaredTag<T> {
  const versions = Object.entries<VersionEntry>(Object(given?.versions)).sort(([a], [b]) =>
    compareVersions(a, b),
  );
  const declaration = { ...given, versions } as Declaration;
  const fault = unknownKey(given, TAG_KEYS) ?? faultIn(declaration);
  if (fault) throw new ExtensionError("bad-extension", `the tag ${given?.name} is malformed: ${fault}`);
  const field = (): FieldSchema<T> => ({
    get tag(): string {
      if (declaration.base !== undefined) return `${declaration.base}/tags/${given.name}-*`;
      throw new ExtensionError(
        "bad-extension",
        `a field holds the tag ${given.name}, which no defineExtension lists`,
      );
    },
  });
  return Object.defineProperty({ name: given.name, field }, DECLARATION, { value: declaration });
}

/** A complaint about the first key that is not one of those known. */
function unknownKey(fields: unknown, known: string[]): string | undefined {
  const key = Object.keys(Object(fields)).find((one) => !known.includes(one));
  return (
    key && `there is no field "${key}"${suggestion(key, known) || `; the fields are ${known.join(", ")}`}`
  );
}

function faultIn({ name, type, versions, toTree, fromTree }: Declaration): string | undefined {
  if (typeof name !== "string" || !/^[\w.-]+(\/[\w.-]+)*$/.test(name) || /-\d+\.\d+\.\d+$/.test(name))
    return 'name must be a word such as "well", without a version';
  if (typeof type !== "function" || !type.prototype) return "type must be a class";
  if (typeof toTree !== "function" || typeof fromTree !== "function")
    return "toTree and fromTree must be functions";
  if (versions.length === 0) return 'versions must have at least one, such as { "1.0.0": { schema } }';
  for (const [index, [version, entry]] of versions.entries()) {
    if (!VERSION_PATTERN.test(version)) return `"${version}" is not a version such as "1.0.0"`;
    const fault = faultInVersion(entry, versions[index + 1]?.[0]);
    if (fault) return `version ${version}: ${fault}`;
  }
  return undefined;
}

function faultInVersion(entry: VersionEntry, next: string | undefined): string | undefined {
  if (!isPlainMap(entry) || "~standard" in entry) return "it must be an object such as { schema }";
  const { schema, fields, optionalFields, upgrade } = entry as VersionEntry;
  const standard = Object(schema)["~standard"];
  const misspelt = unknownKey(entry, VERSION_KEYS);
  if (misspelt) return misspelt;
  if (standard && !standard.jsonSchema)
    return `this ${standard.vendor} schema cannot give a JSON Schema; Zod can from 4.2, and Valibot through toStandardJsonSchema`;
  if (!standard && !isPlainMap(schema ?? fields ?? optionalFields))
    return "schema must be a JSON Schema or a Standard Schema";
  const [odd] = Object.entries({ ...fields, ...optionalFields }).filter(
    ([, one]) => !isPlainMap(one) || "~standard" in one,
  );
  if (odd)
    return `the field ${odd[0]} must be a JSON Schema, such as NDArray.field() or a declared tag's field()`;
  if (next === undefined) return upgrade && "it is the newest, so there is nothing to upgrade to";
  return typeof upgrade === "function"
    ? undefined
    : `it needs an upgrade function, which gives a node of version ${next}`;
}
