import { ExtensionError, isAsdfError, messageOf, UsageError } from "../base/errors.ts";
import { createWarning, type WarningHandler } from "../base/warnings.ts";
import { findContributions } from "../config/contributions.ts";
import { ResolvedOptions } from "../config/resolved-options.ts";
import type { CommonOptions } from "../config/settings.ts";
import { originOf } from "../convert/origin.ts";
import { type TreeView, viewTree } from "../convert/view.ts";
import { badResult } from "../extension/guards.ts";
import type { Contribution } from "../extension/installed-package.ts";
import { accessOf } from "../tree/access.ts";
import { isPlainMap } from "../tree/collections.ts";
import { getTag } from "../tree/tags.ts";
import {
  type Convention,
  MODELS,
  type Model,
  type ModelContext,
  type ModelFactory,
  type TreeValue,
} from "./model.ts";
import { placesIn, type TreePlace } from "./parts.ts";

/** What the models made of one node. A failure counts only for a caller that needs this node. */
export interface Meaning {
  readonly place: TreePlace;
  readonly model?: Model;
  readonly failure?: unknown;
}

/** The array or table that a value is or wraps. One that cannot be decoded counts as none. */
export function arrayIn(value: unknown): TreeValue {
  try {
    const data = accessOf(value)?.data;
    return data === value || data === undefined ? data : arrayIn(data);
  } catch (error) {
    if (isAsdfError(error)) return undefined;
    throw error;
  }
}

/** One walk over a file's view, which asks the models about each tagged node. It enters no WCS and no table. */
export class Survey {
  readonly options: CommonOptions;
  readonly view: TreeView;
  /** Nearest the root first, by the value in the view. What a container holds comes after the tree. */
  readonly places = new Map<unknown, TreePlace>();
  readonly meanings = new Map<unknown, Meaning>();
  /** Listed when they are first needed. */
  conventions: Contribution<Convention>[] | undefined;
  readonly #file: TreeValue;
  readonly #onWarning: WarningHandler;
  readonly #factories = new Map<string, Contribution<ModelFactory>[]>();

  private constructor(file: object, options: CommonOptions, view: TreeView) {
    this.#file = file;
    this.#onWarning = new ResolvedOptions(options).settings.onWarning;
    this.options = options;
    this.view = view;
  }

  /** `file` is an open file, or a tree. No node more than `depth` keys from the root is looked at. */
  static async of(file: TreeValue, given: CommonOptions, depth = Infinity): Promise<Survey> {
    if (typeof file !== "object" || file === null)
      throw new UsageError("not-a-file", `expected an open file or a tree, not a ${typeof file}`);
    const isFile = "tree" in file && (!isPlainMap(file) || typeof file.close === "function");
    const own = isFile ? file.options : undefined;
    const options = { ...own, ...given, extensions: [given.extensions ?? [], own?.extensions ?? []] };
    const survey = new Survey(file, options, await viewTree(isFile ? file.tree : file, options));
    await survey.#walk(survey.view.tree, depth);
    if (isFile && file.container?.tree) await survey.#walk(file.container.tree, depth);
    return survey;
  }

  async #walk(root: unknown, depth: number): Promise<void> {
    const enters = (place: TreePlace): boolean =>
      this.meanings.get(place.value)?.model?.wcs !== place.value &&
      arrayIn(place.value) !== place.value &&
      (depth === Infinity || place.path.length < depth);
    for (const place of placesIn(root, enters)) {
      if (this.places.has(place.value)) continue;
      this.places.set(place.value, place);
      const tag = getTag(place.value);
      if (tag === undefined) continue;
      const factories = this.#factories.get(tag) ?? (await findContributions(MODELS, tag, this.options));
      this.#factories.set(tag, factories);
      try {
        for (const factory of factories) {
          const model = await this.ask(factory, place.value, place);
          if (!model) continue;
          this.meanings.set(place.value, { place, model });
          break;
        }
      } catch (failure) {
        this.meanings.set(place.value, { place, failure });
      }
    }
  }

  /** Runs a model or a convention on `subject`, and checks what it gives. */
  async ask<Subject>(
    contribution: Contribution<(subject: Subject, ctx: ModelContext) => unknown>,
    subject: Subject,
    place: TreePlace,
  ): Promise<Model | undefined> {
    const { point, key, source } = contribution;
    const name = `"${key}", which ${source} contributes to ${point},`;
    const ctx = this.#context(place);
    try {
      const model = await (await contribution.load())(subject, ctx);
      return model === undefined || model === null ? undefined : checkModel(model, name);
    } catch (cause) {
      if (isAsdfError(cause)) throw cause.at(ctx.place);
      throw new ExtensionError("model-failed", `${name} failed: ${messageOf(cause)}`, {
        ...ctx.place,
        cause,
      });
    }
  }

  #context(place: TreePlace): ModelContext {
    const { source } = originOf(Object(place.value))?.home ?? originOf(Object(this.view.tree))?.home ?? {};
    const where = { file: source?.name ?? this.#file.uri, path: place.path };
    return {
      file: this.#file,
      place: where,
      options: this.options,
      warn: (code, reason) => this.#onWarning(createWarning(code, reason, where)),
      async openRelative(uri) {
        if (source) return source.openRelative(uri);
        throw new UsageError(
          "cannot-resolve",
          `cannot open ${uri}: the tree was not read from a file`,
          where,
        );
      },
    };
  }
}

function checkModel(model: Model, name: string): Model {
  if (typeof model !== "object" || Array.isArray(model))
    throw badResult(name, model, "give an object such as { array, unit, wcs }, or undefined");
  const { array, flags, summary } = model;
  const isArray = (value: unknown): boolean => arrayIn(value) !== undefined;
  if (array !== undefined && !isArray(array))
    throw badResult(name, array, "give an NDArray, a Quantity or a Table as `array`");
  if (flags !== undefined && !isArray(flags?.array))
    throw badResult(name, flags?.array, "give an NDArray as `flags.array`");
  if (summary !== undefined && typeof summary !== "string")
    throw badResult(name, summary, "give text as `summary`");
  return model;
}
