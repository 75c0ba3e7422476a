// The types that let the compiler check a declaration against its schemas.
import type { StandardSchema } from "../extension/standard-schema.ts";

/** A Standard Schema that can also give a JSON Schema, as those of Zod 4 and ArkType can. */
export interface ConvertibleSchema<Input = unknown, Output = Input> {
  readonly "~standard": StandardSchema<Output>["~standard"] & {
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
    readonly jsonSchema: {
      input(options: { target: string; libraryOptions?: Record<string, unknown> }): Record<string, unknown>;
    };
  };
}

/**
 * The JSON Schema of a field that holds a tagged value, with that value's types: `Read` in `fromTree`, and
 * `Written` in `toTree`. `NDArray.field()`, `Quantity.field()` and a declared tag's `field()` make one.
 */
export interface FieldSchema<Read = unknown, Written = Read> {
  readonly tag: string;
  readonly [keyword: string]: unknown;
  /** For the compiler only. It is never set. */
  readonly "~field"?: { readonly read: Read; readonly written: Written };
}

/** Whether a node is on its way in or out. */
export type Direction = "read" | "written";

/** The type of the nodes that a schema accepts. */
export type NodeOf<Schema, Use extends Direction = "read"> = Schema extends {
  readonly "~standard": { readonly types?: infer Types };
}
  ? NonNullable<Types>[(Use extends "read" ? "output" : "input") & keyof NonNullable<Types>]
  : Schema extends FieldSchema<infer Read, infer Written>
    ? Use extends "read"
      ? Read
      : Written
    : // A copy, since TypeScript 5 would check a literal for excess keys in each test of JsonNode.
      JsonNode<{ [Key in keyof Schema]: Schema[Key] }, Use>;

/** The type of the nodes that a JSON Schema accepts, as far as its common keywords tell. */
export type JsonNode<Schema, Use extends Direction> = Schema extends { readonly enum: readonly (infer One)[] }
  ? One
  : Schema extends { readonly properties: infer Fields }
    ? MapNode<Fields, Schema extends { readonly required: readonly (infer Key)[] } ? Key : never, Use>
    : Schema extends { readonly anyOf: readonly (infer One)[] } | { readonly oneOf: readonly (infer One)[] }
      ? NodeOf<One, Use>
      : Schema extends { readonly items: infer Items }
        ? Items extends readonly unknown[]
          ? { -readonly [Index in keyof Items]: NodeOf<Items[Index], Use> }
          : Use extends "read"
            ? NodeOf<Items, Use>[]
            : readonly NodeOf<Items, Use>[]
        : Schema extends { readonly type: infer Type }
          ? JsonTypes[(Type extends readonly (infer One)[] ? One : Type) & keyof JsonTypes]
          : unknown;

/** What each `type` of JSON Schema is in a tree. */
export interface JsonTypes {
  string: string;
  number: number;
  integer: number;
  boolean: boolean;
  null: null;
  array: unknown[];
  object: Record<string, unknown>;
}

/** A map with these fields, of which some are required. */
export type MapNode<Fields, Required, Use extends Direction> = {
  -readonly [Key in keyof Fields & Required]: NodeOf<Fields[Key], Use>;
} & { -readonly [Key in Exclude<keyof Fields, Required>]?: NodeOf<Fields[Key], Use> };

/** The lowest of the versions above `Version`, or never. */
export type NextVersion<Version, All> = Lowest<Above<Version, All>>;
/** The highest of the versions. */
export type NewestVersion<All, Each = All> = Each extends unknown
  ? [Above<Each, All>] extends [never]
    ? Each
    : never
  : never;

type Above<Version, All> = All extends unknown ? (IsBefore<Version, All> extends true ? All : never) : never;
type Lowest<All, Each = All> = Each extends unknown
  ? [Exclude<All, Each | Above<Each, All>>] extends [never]
    ? Each
    : never
  : never;

type IsBefore<A, B> = [A, B] extends [`${infer HeadA}.${infer RestA}`, `${infer HeadB}.${infer RestB}`]
  ? HeadA extends HeadB
    ? IsBefore<RestA, RestB>
    : IsLess<HeadA, HeadB>
  : IsLess<A, B>;

/** Counts up from zero, and sees which of two numbers it meets first. */
type IsLess<A, B, Count extends unknown[] = []> = `${Count["length"]}` extends B
  ? false
  : `${Count["length"]}` extends A
    ? true
    : Count["length"] extends 900
      ? false
      : IsLess<A, B, [...Count, unknown]>;
