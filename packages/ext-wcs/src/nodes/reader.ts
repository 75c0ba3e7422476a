import { FormatError, formatPath, getTag, type Tree } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import type { Unit, UnitLike } from "@asdf-ts/ext-units";
import { type TransformDefinition, toDefinition, toModel } from "../engine/definition.ts";
import { compose, concatenate, type Model, remap } from "../engine/model.ts";
import { select } from "../engine/select.ts";
import type { Key, TransformContext } from "./context.ts";
import { entry, isNumber, kindOf, type NumberArray, readNumbers, splitQuantity } from "./values.ts";

/** Builds one of the transforms that come with this package. */
export type Builder = (reader: NodeReader) => Model | Promise<Model>;

/** Builders by the last word of their tags. */
export type Family = Record<string, Builder>;

/** How many numbers of an array take as long to read as one in a list. */
const LISTED_COST = 50;

/** Reads the parameters of one node, and builds the transforms in it. */
export class NodeReader implements TransformContext {
  readonly node: Tree;
  readonly tag: string;
  /** Whether a quantity has been read, here or in a nested transform. */
  usesUnits = false;
  readonly #load: (node: unknown) => Promise<Model>;
  readonly #count: ((numbers: number) => void) | undefined;
  readonly #singles = new Map<unknown, number>();

  /** `count` is told how many numbers each array has, and may throw. */
  constructor(node: Tree, load: (node: unknown) => Promise<Model>, count?: (numbers: number) => void) {
    this.#count = count;
    this.node = node;
    this.tag = getTag(node) ?? "";
    this.#load = load;
  }

  /** Fetches the parameters that are stored as arrays of one number, so that `number` need not wait. */
  async prefetch(): Promise<void> {
    for (const { value } of Object.values(this.node).map(splitQuantity)) {
      if (NDArray.is(value) && value.size === 1)
        this.#singles.set(value, Number((await value.read()).data[0]));
    }
  }

  get(key: Key): Tree[string] {
    return [key].flat().reduce(entry, this.node);
  }

  list(key: Key): Tree[string][] {
    const list = this.get(key);
    if (Array.isArray(list) && list.length > 0) return list;
    throw this.error(`${nameOf(key)} must be a list that is not empty`);
  }

  /** A parameter with the unit that it has, if any. */
  quantity(key: Key, fallback?: number): { value: number; unit: Unit | undefined } {
    const { value, unit } = splitQuantity(this.get(key) ?? fallback);
    const number = this.#singles.get(value) ?? value;
    if (!isNumber(number))
      throw this.error(`${nameOf(key)} ${value == null ? "is missing" : "must be a number"}`);
    if (unit) this.usesUnits = true;
    return { value: Number(number), unit };
  }

  number(key: Key, { unit = "", fallback }: { unit?: UnitLike; fallback?: number } = {}): number {
    const found = this.quantity(key, fallback);
    return found.unit ? found.unit.to(unit, found.value) : found.value;
  }

  async array(
    key: Key,
    options: { unit?: UnitLike; shape?: readonly (number | null)[] } = {},
  ): Promise<NumberArray> {
    const { value } = splitQuantity(this.get(key));
    if (NDArray.is(value)) this.#count?.(value.size);
    const array = await readNumbers(this.get(key), `${kindOf(this.node)}: ${nameOf(key)}`, options.unit);
    if (!NDArray.is(value)) this.#count?.(LISTED_COST * array.data.length);
    const { shape = array.shape } = options;
    if (
      shape.length !== array.shape.length ||
      shape.some((n, axis) => n !== null && n !== array.shape[axis])
    ) {
      const wanted = shape.map((length) => length ?? "any");
      throw this.error(`${nameOf(key)} must have the shape [${wanted}], not [${array.shape}]`);
    }
    if (array.unit) this.usesUnits = true;
    return array;
  }

  choice<const T extends string>(key: Key, choices: readonly T[], fallback?: T): T {
    const value = this.get(key) ?? fallback;
    const chosen = choices.find((choice) => isScalar(value) && choice === String(value));
    if (chosen !== undefined) return chosen;
    throw this.error(
      `${nameOf(key)} must be one of ${choices.join(", ")}${isScalar(value) ? `, not ${value}` : ""}`,
    );
  }

  async model(node: unknown): Promise<Model> {
    const model = await this.#load(node);
    if (model.usesUnits) this.usesUnits = true;
    return model;
  }

  async models(key: Key): Promise<Model[]> {
    const models: Model[] = [];
    for (const node of this.list(key)) models.push(await this.model(node));
    return models;
  }

  async transform(node: unknown): Promise<TransformDefinition> {
    return toDefinition(await this.model(node));
  }

  async transforms(key: Key): Promise<TransformDefinition[]> {
    return (await this.models(key)).map(toDefinition);
  }

  compose(...parts: TransformDefinition[]): TransformDefinition {
    return toDefinition(compose(...parts.map(toModel)));
  }

  concatenate(...parts: TransformDefinition[]): TransformDefinition {
    return toDefinition(concatenate(...parts.map(toModel)));
  }

  remap(mapping: readonly number[], inputs?: number): TransformDefinition {
    return toDefinition(remap(mapping, inputs));
  }

  select(cases: ReadonlyMap<number, TransformDefinition>): TransformDefinition {
    return toDefinition(select(new Map([...cases].map(([label, part]) => [label, toModel(part)]))));
  }

  error(reason: string): FormatError {
    return new FormatError("bad-transform", `${kindOf(this.node)}: ${reason}`);
  }
}

const nameOf = (key: Key): string => formatPath([key].flat());
const isScalar = (value: unknown): boolean => typeof value === "string" || typeof value === "number";
