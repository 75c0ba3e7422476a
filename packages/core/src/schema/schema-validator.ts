import { isAsdfError, UsageError } from "../base/errors.ts";
import type { Trail, TreePath } from "../base/path.ts";
import type { WarningHandler } from "../base/warnings.ts";
import { createWarning } from "../base/warnings.ts";
import type { ResourceManager } from "../resources/resource-manager.ts";
import { isPlainMap, type PlainMap } from "../tree/collections.ts";
import { getNotes } from "../tree/notes.ts";
import { getTag, type TaggedDocument } from "../tree/tags.ts";
import { documentOf } from "../tree/walk.ts";
import { applyHint, type NodeTitles, titleGatherer } from "./annotations.ts";
import {
  copyNode,
  type DefaultAction,
  defaultsWalker,
  fillDefault,
  hasDefaults,
  removeDefault,
} from "./defaults.ts";
import { type Fault, MAX_FAULTS, problemsOf, type Subject, tooDeep, ValidationError } from "./faults.ts";
import { laterKeywordsIn } from "./later-drafts.ts";
import type { SchemaDocument } from "./schema-document.ts";
import type { SchemaInfo } from "./schema-info.ts";
import { SchemaLibrary, type SchemaSource, type TagRegistry } from "./schema-library.ts";
import type { SchemaLink, SchemaNode } from "./schema-node.ts";
import { type CheckOptions, ValidationPass } from "./validation-pass.ts";
import { isReference } from "./values.ts";

export interface ValidateOptions {
  /** A schema for the whole tree, checked as well as those of its tags. */
  customSchema?: SchemaSource;
  file?: string;
  /** Whether the tree is being opened, in which case the error says how to open it anyway. */
  reading?: boolean;
  /** Finds the lines of problems. */
  locate?: (paths: TreePath[]) => Promise<(number | undefined)[]>;
  /** Does the work of `applyHints` too, in the same pass. */
  hints?: boolean;
  onWarning?: WarningHandler;
}

/** Applies schemas to tagged trees. Making one does no work: schemas are loaded as trees reach them. */
export class SchemaValidator {
  readonly #library: SchemaLibrary;
  /** What `fillDefaults` found in a tree, kept for the check that follows it. */
  readonly #found = new WeakMap<TaggedDocument, Obligation[]>();

  constructor(resources: ResourceManager, extensions: TagRegistry) {
    this.#library = new SchemaLibrary(resources, extensions);
  }

  /** Checks each tagged node against the schemas of its tag. Throws a ValidationError. */
  async validate(document: TaggedDocument, options: ValidateOptions = {}): Promise<void> {
    const { customSchema, file, onWarning } = options;
    const annotate = options.hints ? applyHint : undefined;
    const faults = await this.#check(document, customSchema, { file, onWarning, annotate });
    if (faults.length > 0) throw new ValidationError(await problemsOf(faults, options.locate), options);
  }

  /** Checks a node of a tagged tree against one schema, and the tagged nodes in it against theirs. */
  validateNode(
    node: unknown,
    schema: SchemaSource,
    options: { onWarning?: WarningHandler } = {},
  ): Promise<void> {
    return this.validate(documentOf(node), { ...options, customSchema: schema });
  }

  /** Gives each missing key the default that its schema states. */
  fillDefaults(document: TaggedDocument): Promise<void> {
    return this.#applyDefaults(document, fillDefault);
  }

  /** Removes each key whose value is the default that its schema states. */
  removeDefaults(document: TaggedDocument): Promise<void> {
    return this.#applyDefaults(document, removeDefault);
  }

  /** Notes on the tree's nodes how their schemas want them written. It never fails a tree. */
  async applyHints(document: TaggedDocument, options: { customSchema?: SchemaSource } = {}): Promise<void> {
    await this.#check(document, options.customSchema, { annotate: applyHint });
  }

  /** The titles that schemas give the tree's nodes. */
  async titles(
    document: TaggedDocument,
    options: { customSchema?: SchemaSource } = {},
  ): Promise<Map<object, NodeTitles>> {
    const titles = new Map<object, NodeTitles>();
    await this.#check(document, options.customSchema, { annotate: titleGatherer(titles) }).catch((error) => {
      // The tree holds converted objects, whose getters may refuse what a schema asks of them.
      if (!(error instanceof UsageError)) throw error;
    });
    return titles;
  }

  /** The nodes whose schema has a keyword. */
  async schemaInfo(tree: unknown, keyword: string): Promise<SchemaInfo[]> {
    return (await import("./schema-info.ts")).collectSchemaInfo(tree, keyword, this.#library);
  }

  /** Those of some tags that have no schema, or name one that is not found. */
  async uncheckedTags(tags: Iterable<string>): Promise<string[]> {
    const unchecked: string[] = [];
    for (const tag of tags) {
      const documents = await Promise.all(
        this.#library.referencesFor(tag).map((one) => this.#library.loadDocument(one)),
      );
      if (documents.length === 0 || documents.includes(undefined)) unchecked.push(tag);
    }
    return unchecked;
  }

  /** A copy of a schema, optionally with each `$ref` replaced by what it names. */
  async loadSchema(
    source: SchemaSource,
    options: { resolveReferences?: boolean; onMissing?(uri: string): void } = {},
  ): Promise<PlainMap> {
    const node = await this.#library.open(source);
    if (!options.resolveReferences) return copyNode(node.schema) as PlainMap;
    const { inlineReferences } = await import("./inline-references.ts");
    return inlineReferences(node, this.#library, options.onMissing);
  }

  /** Checks a schema against its metaschema, and its defaults against itself. Throws a ValidationError. */
  async checkSchema(source: SchemaSource): Promise<void> {
    const node = await this.#library.open(source);
    const { schemaFaults } = await import("./check-schema.ts");
    const faults = await schemaFaults(node, this.#library);
    if (faults.length === 0) return;
    const { uri, id } = node.document;
    throw new ValidationError(await problemsOf(faults), { file: uri || id || undefined });
  }

  async #check(
    document: TaggedDocument,
    customSchema: SchemaSource | undefined,
    options: Omit<CheckOptions, "shared">,
  ): Promise<Fault[]> {
    const target = customSchema === undefined ? undefined : await this.#library.open(customSchema);
    const faults = await withinStack(options.file, () => {
      const obligations = this.#found.get(document) ?? obligationsOf(document, this.#library);
      this.#found.delete(document);
      if (target)
        obligations.push({
          value: document.root,
          trail: undefined,
          depth: 0,
          reference: { uri: "", target },
        });
      return faultsOf(
        obligations,
        new ValidationPass(this.#library, { ...options, root: document.root, shared: document.shared }),
      );
    });
    // By now the schemas of the tags are loaded.
    const ofTags = [...document.tags].flatMap((tag) => this.#library.referencesFor(tag));
    const used = new Set(
      [target, ...ofTags.map((reference) => reference.target)].flatMap((node) => node?.document ?? []),
    );
    for (const reason of [...[...used].flatMap(ignoredKeywords), ...(target ? checksNothing(target) : [])])
      options.onWarning?.(createWarning("schema-not-checked", reason, { file: options.file }));
    return faults;
  }

  async #applyDefaults(document: TaggedDocument, action: DefaultAction): Promise<void> {
    const library = this.#library;
    const references = [...document.tags].flatMap((tag) => library.referencesFor(tag));
    await Promise.all(references.map((reference) => library.loadDocument(reference)));
    const nodes = references.map((reference) => library.resolve(reference));
    // Most trees have no tag with a default, and need not be walked.
    if (!nodes.some((node) => node && hasDefaults(node))) return;
    await withinStack(undefined, async () => {
      const walk = defaultsWalker(document, action);
      const obligations = obligationsOf(document, library);
      for (let index = 0; index < obligations.length; index++) {
        const { reference, value } = obligations[index];
        if (reference.target) walk(reference.target, value);
      }
      if (action === fillDefault && !document.hasNewTags) this.#found.set(document, obligations);
    });
  }
}

const NOTES =
  /^(id|\$id|\$schema|title|description|default|examples|definitions|propertyOrder|flowStyle|style)$/;

const ignored = new WeakMap<SchemaDocument, string[]>();

/** A sentence for each keyword of a later draft in a schema. Python, too, passes over unknown keywords. */
function ignoredKeywords(document: SchemaDocument): string[] {
  const reasons =
    ignored.get(document) ??
    (document.code ? [] : laterKeywordsIn(document.schema))
      .filter((keyword) => !document.validatorsFor({ [keyword]: true }, "").length)
      .map(
        (keyword) =>
          `${document.name} has keywords that JSON Schema draft 4 lacks, which were ignored: ${keyword}`,
      );
  ignored.set(document, reasons);
  return reasons;
}

/** A sentence if a caller's schema seems to ask for something, and has no keyword that is known. */
function checksNothing({ schema, keywords, validators, document }: SchemaNode): string[] {
  const checks = Object.keys(keywords).length + validators.length + document.malformed.size;
  const unknown = Object.keys(schema).filter((key) => !NOTES.test(key));
  if (checks > 0 || unknown.length === 0 || ignoredKeywords(document).length > 0) return [];
  return [
    `${document.name} checks nothing, since it has no keyword of JSON Schema, but only: ${unknown.join(", ")}`,
  ];
}

async function faultsOf(obligations: readonly Obligation[], check: ValidationPass): Promise<Fault[]> {
  const faults = new Set<Fault>();
  for (let next = 0; next < obligations.length && faults.size < MAX_FAULTS; next++) {
    next = firstInDoubt(obligations, next, check);
    const obligation = obligations[next];
    if (!obligation || (check.isWaiting && (await check.settle(() => passes(obligation, check))))) continue;
    const node = obligation.reference.target as SchemaNode;
    const found = await check.settle(() => check.interpreter.explain(node, obligation));
    for (const fault of found) faults.add(fault);
  }
  return [...faults];
}

/** The index of the next obligation that fails or needs a schema loaded. Apart, so that the hot loop is not async. */
function firstInDoubt(obligations: readonly Obligation[], start: number, check: ValidationPass): number {
  let index = start;
  while (index < obligations.length && passes(obligations[index], check) && !check.isWaiting) index++;
  return index;
}

function passes({ reference, value, parent, key }: Obligation, check: ValidationPass): boolean {
  return check.hasPassed(reference, value) || check.passes(reference, value, parent, key);
}

/** Runs a task that recurses over a tree, and gives its errors the file's name. */
async function withinStack<T>(file: string | undefined, task: () => Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (error) {
    if (isAsdfError(error)) throw error.at({ file });
    const isOverflow = error instanceof Error && /call stack|too much recursion/i.test(error.message);
    throw isOverflow ? tooDeep(error).at({ file }) : error;
  }
}

/** A tree node and a schema that it must satisfy. */
export interface Obligation extends Subject {
  readonly reference: SchemaLink;
}

/** What the tags in a tree demand, parents first. An aliased node is listed once. */
function obligationsOf({ root, shared, plain }: TaggedDocument, library: SchemaLibrary): Obligation[] {
  const obligations: Obligation[] = [];
  const seen = new Set<object>();

  function visit(value: object, parent: object | undefined, trail: Trail, depth: number): void {
    if (shared.size > 0 && shared.has(value) && seen.size === seen.add(value).size) return;
    const isList = Array.isArray(value);
    const isPlain = !isList && isPlainMap(value);
    if (!isList && isReference(value)) return;
    const tag = isList || isPlain ? getNotes(value)?.tag : getTag(value);
    if (tag !== undefined) {
      for (const reference of library.referencesFor(tag)) {
        obligations.push({ value, parent, key: trail?.key, trail, depth, reference });
      }
    }
    if (isList) {
      if (plain?.has(value)) return;
      for (let index = 0; index < value.length; index++) {
        const child = value[index];
        if (typeof child === "object" && child !== null)
          visit(child, value, { parent: trail, key: index }, depth + 1);
      }
    } else if (isPlain) {
      // Unlike Object.keys, this makes no list and needs no look-up for each key.
      for (const key in value) {
        const child = value[key];
        if (typeof child === "object" && child !== null && Object.hasOwn(value, key))
          visit(child, value, { parent: trail, key }, depth + 1);
      }
    } else if (value instanceof Map) {
      for (const [key, child] of value) {
        if (typeof child === "object" && child !== null)
          visit(child, value, { parent: trail, key }, depth + 1);
      }
    }
  }

  if (typeof root === "object" && root !== null) visit(root, undefined, undefined, 0);
  return obligations;
}
