import { isAsdfError, messageOf } from "../base/errors.ts";
import { createWarning, type WarningHandler } from "../base/warnings.ts";
import { badResult } from "../extension/guards.ts";
import { uriMatch } from "../standard/uris.ts";
import { isPlainMap } from "../tree/collections.ts";
import { getTag } from "../tree/tags.ts";
import { compiledFor, isCheaperToInterpret, loadCompiler } from "./compiled-schema.ts";
import { SchemaInterpreter } from "./interpreter.ts";
import type { SchemaDocument } from "./schema-document.ts";
import type { SchemaLibrary } from "./schema-library.ts";
import type { SchemaLink, SchemaNode } from "./schema-node.ts";
import { isReference, PairMap, viewOf } from "./values.ts";

/** Verdicts are remembered from this depth on. Without that, nested `anyOf`s would take exponential time. */
const DEEP = 12;

/** Called for each tree node and each schema that it satisfies, inner schemas first. True if it had a note to make. */
export type Annotator = (node: SchemaNode, value: unknown, parent?: object, key?: unknown) => boolean;

export interface CheckOptions {
  /** The whole tree, whose size decides whether compiling pays. */
  root?: unknown;
  /** The tree's nodes that have several parents. */
  shared: ReadonlySet<object>;
  file?: string;
  onWarning?: WarningHandler;
  annotate?: Annotator;
}

/**
 * One pass over one tree. It runs synchronously: a schema that is not loaded yet passes and is noted, and
 * `settle` loads it and tries again. So only the schemas that a tree reaches are ever looked for.
 */
export class ValidationPass {
  /** How often a schema that could not be found has been taken to pass. */
  guesses = 0;
  interpreter: SchemaInterpreter = new SchemaInterpreter(this);
  readonly #library: SchemaLibrary;
  readonly #options: CheckOptions;
  readonly #annotates: boolean;
  readonly #pending = new Set<() => Promise<void>>();
  readonly #verdicts = new PairMap<boolean>();
  readonly #complaints = new PairMap<string[]>();
  readonly #views = new Map<object, unknown>();
  readonly #warned = new Set<string | SchemaDocument>();
  /** For each tree node, the last schema that it passed by way of a `$ref`. If its tag names that one, it is not checked twice. */
  readonly #satisfied = new Map<unknown, SchemaNode>();
  /** Counts the uses of remembered verdicts. A result that used one is not cached, since a cycle starts with a guess. */
  #recalls = 0;
  #depth = 0;
  /** Whether schemas with no precompiled code are interpreted. It is decided when the first is met. */
  #interprets: boolean | undefined;

  constructor(library: SchemaLibrary, options: CheckOptions) {
    this.#library = library;
    this.#options = options;
    this.#annotates = options.annotate !== undefined;
  }

  /** Whether the last verdict rests on something that is not loaded yet. */
  get isWaiting(): boolean {
    return this.#pending.size > 0;
  }

  /** Repeats `attempt` until everything that it needs is loaded. */
  async settle<T>(attempt: () => T): Promise<T> {
    for (;;) {
      if (this.isWaiting) await this.#loadPending();
      const result = attempt();
      if (!this.isWaiting) return result;
    }
  }

  async #loadPending(): Promise<void> {
    await Promise.all([...this.#pending].map((load) => load()));
    this.#pending.clear();
    this.#verdicts.clear();
    this.interpreter = new SchemaInterpreter(this);
  }

  /** Whether a tree node is already known to satisfy the schema that a reference names. */
  hasPassed({ target }: SchemaLink, value: unknown): boolean {
    return target != null && this.#satisfied.get(value) === target;
  }

  /** Whether a tree node satisfies the schema that a reference names. */
  passes(reference: SchemaLink, value: unknown, parent?: object, key?: unknown): boolean {
    const target = this.resolve(reference);
    return target ? this.enter(target, value, parent, key) : this.passesAbsent(reference, value);
  }

  /** The schema that a reference names, if it is there and loaded. */
  resolve(reference: SchemaLink): SchemaNode | null | undefined {
    const target = reference.target ?? this.#library.resolve(reference);
    if (target === undefined) this.#pending.add(this.#library.loaderFor(reference));
    else if (target && target.document.malformed.size > 0) this.#warnOfMalformed(target.document);
    return target;
  }

  /** The verdict where `resolve` gave no schema. */
  passesAbsent({ uri, from, isChoice, target }: SchemaLink, value: unknown): boolean {
    if (target === undefined) return true;
    // A precompiled schema may offer a choice from a package that is not installed. Passing every node there
    // would switch off the other choices, so only a node whose tag has that type's name passes.
    if (from?.code && isChoice) return typeName(getTag(value) ?? "") === typeName(uri);
    if (!from?.code)
      this.#warn(uri, "missing-schema", `the schema ${uri} was not found, so it was not checked`);
    this.guesses++;
    return true;
  }

  /** `$view` in compiled code. */
  view(value: unknown): unknown {
    if (typeof value !== "object") return typeof value === "bigint" ? Number(value) : value;
    if (value === null || Array.isArray(value)) return value;
    if (isReference(value)) return undefined;
    if (isPlainMap(value)) return value;
    if (!(value instanceof Map || value instanceof Set)) return viewOf(value);
    if (!this.#views.has(value)) this.#views.set(value, viewOf(value));
    return this.#views.get(value);
  }

  /** `$follow` in compiled code. */
  follow(node: SchemaNode, value: unknown, parent?: object, key?: unknown): boolean {
    const reference = node.reference as SchemaLink;
    const recalls = this.#recalls;
    if (!this.passes(reference, value, parent, key)) return false;
    const { target } = reference;
    if (typeof value === "object" && target?.isWhole && recalls === this.#recalls && !this.isWaiting)
      this.#satisfied.set(value, target);
    return true;
  }

  /** `$enter` in compiled code. */
  enter(node: SchemaNode, value: unknown, parent?: object, key?: unknown): boolean {
    if (this.#depth < DEEP && !this.#isShared(value)) return this.#run(node, value, parent, key);
    let verdict = this.#verdicts.get(node, value);
    if (verdict !== undefined) {
      this.#recalls++;
      return verdict;
    }
    // Guess a pass first, so that a cycle in the tree or among the schemas ends when it gets back here.
    this.#verdicts.set(node, value, true);
    verdict = this.#run(node, value, parent, key);
    if (typeof value === "object") this.#verdicts.set(node, value, verdict);
    else this.#verdicts.delete(node, value);
    return verdict;
  }

  /** `$finish` in compiled code. */
  finish(node: SchemaNode, value: unknown, parent?: object, key?: unknown): boolean {
    const { tests } = node;
    for (let index = 0; index < tests.length; index++) if (!tests[index](value, parent, key)) return false;
    if (node.validators.length > 0 && this.complaints(node, value).length > 0) return false;
    if (this.#annotates) this.annotate(node, value, parent, key);
    return true;
  }

  annotate(node: SchemaNode, value: unknown, parent?: object, key?: unknown): void {
    // Hints from the schema of a node's own tag must win. Forgetting that it has passed makes that schema run again, last.
    if (this.#pending.size === 0 && this.#options.annotate?.(node, value, parent, key))
      this.#satisfied.delete(value);
  }

  /** What the validators of a schema have against a tree node. */
  complaints(node: SchemaNode, value: unknown): string[] {
    if (this.isWaiting) return [];
    if (!this.#isShared(value)) return runValidators(node, value);
    const complaints = this.#complaints.get(node, value) ?? runValidators(node, value);
    this.#complaints.set(node, value, complaints);
    return complaints;
  }

  #isShared(value: unknown): boolean {
    const { shared } = this.#options;
    return shared.size > 0 && shared.has(value as object);
  }

  #run(node: SchemaNode, value: unknown, parent?: object, key?: unknown): boolean {
    if (!node.compiled && !node.document.code) {
      this.#interprets ??= "root" in this.#options && isCheaperToInterpret(this.#options.root);
      if (this.#interprets) return this.interpreter.passes(node, value, parent, key);
    }
    node.compiled ??= compiledFor(node);
    if (!node.compiled) {
      this.#pending.add(loadCompiler);
      return true;
    }
    const { code, nodes } = node.compiled;
    if (!code) return this.interpreter.passes(node, value, parent, key);
    this.#depth++;
    const verdict = code.call(this, value, { parentData: parent, parentDataProperty: key, rootData: nodes });
    this.#depth--;
    return verdict;
  }

  #warnOfMalformed(document: SchemaDocument): void {
    if (this.#warned.has(document)) return;
    const keywords = [...document.malformed].join(", ");
    this.#warn(
      document,
      "bad-schema",
      `${document.name} has malformed keywords, which were ignored: ${keywords}`,
    );
  }

  #warn(subject: string | SchemaDocument, code: string, reason: string): void {
    if (this.#warned.has(subject)) return;
    this.#warned.add(subject);
    this.#options.onWarning?.(createWarning(code, reason, { file: this.#options.file }));
  }
}

/** `skycoord`, for the tag or the schema of any version of that type. */
function typeName(uri: string): string {
  return uri.replace(/#.*/, "").replace(/^.*\/|-[\d.]+$/g, "");
}

function runValidators({ validators, schema }: SchemaNode, value: unknown): string[] {
  const complaints: string[] = [];
  const tag = getTag(value);
  for (const validator of validators) {
    const { tags, schemaProperty, schemaUri } = validator;
    if (tags?.length && !tags.some((pattern) => tag !== undefined && uriMatch(pattern, tag))) continue;
    try {
      const argument = schemaProperty === undefined ? undefined : schema[schemaProperty];
      // A plain function may return its one message, or nothing.
      const found = validator.validate(argument, value, schema) ?? [];
      if (typeof found !== "string" && !(Symbol.iterator in Object(found))) {
        throw badResult(
          `validate of the validator for ${schemaProperty ?? schemaUri}`,
          found,
          "yield messages, at once",
        );
      }
      for (const complaint of typeof found === "string" ? [found] : found)
        complaints.push(messageOf(complaint));
    } catch (error) {
      if (isAsdfError(error) && (error.name === "LimitError" || error.code === "bad-plugin-result"))
        throw error;
      // A validator can meet a node that breaks its own schema, and that fault should still be listed.
      complaints.push(`the validator for ${schemaProperty ?? schemaUri} threw: ${messageOf(error)}`);
    }
  }
  return complaints;
}
