import {
  FormatError,
  findContribution,
  getTag,
  isAsdfError,
  isPlainMap,
  type Place,
  type PluginOptions,
  type TreePath,
  viewTree,
} from "@asdf-ts/core";
import { tooLarge } from "../engine/budget.ts";
import { toModel } from "../engine/definition.ts";
import { Evaluator } from "../engine/evaluator.ts";
import type { Value } from "../engine/graph.ts";
import { type Model, namesOf } from "../engine/model.ts";
import { readBox } from "../nodes/box.ts";
import { TRANSFORMS, type TransformFactory } from "../nodes/context.ts";
import { commonOptions } from "../nodes/options.ts";
import { NodeReader } from "../nodes/reader.ts";
import { entry, readEquivalencies } from "../nodes/values.ts";
import { buildStandard } from "./families.ts";

export interface LoadOptions extends Pick<PluginOptions, "extensions" | "discover" | "project"> {
  /** Where the node stands, for errors. Without it, their paths start at the node. */
  place?: Pick<Place, "file" | "path">;
}

/** The most transforms that a model may hold, counting an alias each time it appears, and how deep they may nest. */
const MAX_SIZE = 200_000;
const MAX_DEPTH = 300;
/** The most numbers that a model's arrays may hold in all. */
const MAX_NUMBERS = 2 ** 27;

/** A node, and the one that it was reached from. */
interface Trail {
  node: unknown;
  parent: Trail | undefined;
  depth: number;
}

interface Loaded {
  model: Model;
  size: number;
  inverse?: Model;
}

export async function loadTransform(node: unknown, options: LoadOptions): Promise<Evaluator> {
  const { tree } = await viewTree(node, commonOptions(options));
  return new Evaluator(await new Loader(tree, options).load(tree));
}

/** Builds the models of the transform nodes under one root. A node that has aliases is built once. */
export class Loader {
  readonly #root: Trail;
  readonly #options: LoadOptions;
  readonly #loaded = new Map<unknown, Loaded>();
  readonly #open = new Set<unknown>();
  readonly #factories = new Map<string, TransformFactory>();
  /** Stored inverses that lead back to a node that was not finished. */
  readonly #postponed: (() => Promise<void>)[] = [];
  #numbers = 0;

  constructor(root: unknown, options: LoadOptions) {
    this.#root = { node: root, parent: undefined, depth: 0 };
    this.#options = options;
  }

  async load(node: unknown): Promise<Model> {
    const { model } = await this.#load(node, this.#root);
    for (const finish of this.#postponed) await finish();
    this.#postponed.length = 0;
    return model;
  }

  async #load(node: unknown, parent: Trail): Promise<Loaded> {
    const known = this.#loaded.get(node);
    if (known) return known;
    const trail = { node, parent, depth: parent.depth + 1 };
    const loaded = await this.#build(trail).catch((error) => {
      throw this.#located(error, trail);
    });
    this.#loaded.set(node, loaded);
    const stored = entry(node, "inverse");
    if (stored == null) return loaded;
    const loadInverse = async (): Promise<void> => {
      loaded.inverse = (await this.#load(stored, trail)).model;
    };
    await loadInverse().catch((error) => {
      if (!isAsdfError(error) || error.code !== "circular-transform") throw error;
      this.#postponed.push(loadInverse);
    });
    return loaded;
  }

  async #build(trail: Trail): Promise<Loaded> {
    const { node } = trail;
    if (!isPlainMap(node) || !getTag(node)) {
      throw new FormatError("bad-transform", "a transform must be a map with a tag, and this is not");
    }
    if (this.#open.has(node))
      throw new FormatError("circular-transform", "the transform is a part of itself");
    if (trail.depth > MAX_DEPTH) throw tooLarge(`nests more than ${MAX_DEPTH} deep`);
    let size = 1;
    const loadPart = async (child: unknown): Promise<Model> => {
      const part = await this.#load(child, trail);
      size += part.size;
      if (size > MAX_SIZE) throw tooLarge(`holds more than ${MAX_SIZE} transforms, counting aliases`);
      return part.model;
    };
    const reader = new NodeReader(node, loadPart, (count) => {
      this.#numbers += count;
      if (this.#numbers > MAX_NUMBERS) throw tooLarge("holds too many numbers, counting aliases");
    });
    this.#open.add(node);
    try {
      await reader.prefetch();
      const factory = await this.#factoryFor(reader.tag);
      const model = toModel(await factory(node, reader));
      return { model: this.#finished(model, reader, trail), size };
    } finally {
      this.#open.delete(node);
    }
  }

  async #factoryFor(tag: string): Promise<TransformFactory> {
    const known = this.#factories.get(tag);
    if (known) return known;
    const contribution = await findContribution(TRANSFORMS, tag, commonOptions(this.#options));
    const factory = contribution ? await contribution.load() : buildStandard;
    this.#factories.set(tag, factory);
    return factory;
  }

  /** Adds what any transform may have: names, a box, equivalencies and a stored inverse. */
  #finished(built: Model, reader: NodeReader, trail: Trail): Model {
    const { node, usesUnits } = reader;
    const hasNames = Array.isArray(node.inputs) && node.inputs.length === built.inputs;
    const named = { ...built, names: hasNames ? node.inputs.map(String) : built.names };
    const equivalencies = namesOf(named).map((name) =>
      readEquivalencies(entry(node.input_units_equivalencies, name)),
    );
    const forward = this.#guarded(named, trail);
    const related = (values: Value[]): Value[] =>
      values.map((value, axis) =>
        equivalencies[axis] ? { ...value, equivalencies: equivalencies[axis] } : value,
      );
    let analytic: [Model | undefined] | undefined;
    const model: Model = {
      ...named,
      usesUnits,
      box: readBox(reader, named),
      emit: (graph, values) => forward.emit(graph, related(values)),
      inverse: () => {
        if (node.inverse != null) return this.#loaded.get(node)?.inverse;
        // Kept, so that a node with many aliases is still inverted once.
        analytic ??= [built.inverse?.()];
        const [inverse] = analytic;
        if (!inverse) return undefined;
        const { emit } = this.#guarded(inverse, trail);
        return {
          ...inverse,
          usesUnits,
          box: undefined,
          // What led from the caller's unit to the model's also leads back.
          emit: (graph, values) => related(emit(graph, values)),
          inverse: () => model,
        };
      },
    };
    return model;
  }

  /** Gives errors their place. It also counts the work, since the stored inverses of a small model may be large. */
  #guarded(model: Model, trail: Trail): Model {
    return {
      ...model,
      emit: (graph, values) => {
        try {
          graph.budget.spend(values.reduce((work, { terms }) => work + 2 + terms.size, 10));
          return model.emit(graph, values);
        } catch (error) {
          throw this.#located(error, trail);
        }
      },
    };
  }

  #located(error: unknown, trail: Trail): unknown {
    if (!isAsdfError(error) || error.path) return error;
    const { file, path: start = [] } = this.#options.place ?? {};
    const path: unknown[] = [];
    for (let step = trail; step.parent; step = step.parent)
      path.unshift(...pathWithin(step.parent.node, step.node));
    return error.at({ file, path: [...start, ...path] });
  }
}

/** The shortest way from a node to one inside it; empty for one that a plugin made. */
function pathWithin(parent: unknown, child: unknown): TreePath {
  if (parent === child) return [];
  const paths = new Map<unknown, unknown[]>([[parent, []]]);
  for (const [node, path] of paths) {
    const isCollection = isPlainMap(node) || Array.isArray(node);
    const entries = node instanceof Map ? node : Object.entries(isCollection ? node : {});
    for (const [key, value] of entries) {
      const longer = [...path, Array.isArray(node) ? Number(key) : key];
      if (value === child) return longer;
      if (!paths.has(value) && !getTag(value)?.includes("/transform/")) paths.set(value, longer);
    }
  }
  return [];
}
