import type { PlainMap } from "../tree/collections.ts";
import { type Assertion, assertionsOf } from "./assertions.ts";
import { closestBranch, type Fault, faultAt, MAX_FAULTS, type Subject, tooDeep } from "./faults.ts";
import { pythonRegex } from "./python-regex.ts";
import type { SchemaLink, SchemaNode } from "./schema-node.ts";
import type { ValidationPass } from "./validation-pass.ts";
import { isReference, PairMap, placeBehindView, typeOf, viewOf } from "./values.ts";
import { count, quote, shorten } from "./wording.ts";

/** Schemas open at once: many for each level that the limit on nesting allows. */
const MAX_FRAMES = 20_000;

/** Asks for the faults of a subschema. Those of a trial are only handed back; others count as one's own. */
type Request = [node: SchemaNode, subject: Subject, isTrial?: boolean];

/** Steps yield their requests and do not recurse, so that a deep tree does not use up the call stack. */
type Steps<Result = void> = Generator<Fault | Request, Result, Fault[]>;

/**
 * To explain a tree, passing over the parts that compiled code accepts; to give a verdict in place of such
 * code; or to explain a schema, in which `$ref` is a key like any other.
 */
type Purpose = "tree" | "verdict" | "schema";

interface Frame {
  readonly request: Request;
  readonly steps: Steps;
  readonly faults: Set<Fault>;
  /** The empty answer that a cycle gets while this frame is open. */
  readonly guess: Fault[];
  /** How long `#provisional` was when the frame was opened. */
  readonly since: number;
}

/**
 * Says why a tree node breaks a schema, by walking both. Compiled code gives only verdicts, which keeps it
 * small and fast, and this runs after it fails. It also stands in for that code where there can be none.
 */
export class SchemaInterpreter {
  readonly #check: ValidationPass;
  readonly #purpose: Purpose;
  readonly #known = new PairMap<Fault[]>();
  readonly #assertions = new Map<SchemaNode, Assertion[]>();
  readonly #patterns = new Map<string, RegExp>();
  /** The open frames' guesses, and whether each has been used. */
  readonly #guesses = new Map<Fault[], boolean>();
  #guessesInUse = 0;
  /** The answers that were found while a guess was in use, and so may rest on it. */
  readonly #provisional: [SchemaNode, unknown][] = [];
  #standIn: SchemaInterpreter | undefined;

  constructor(check: ValidationPass, purpose: Purpose = "tree") {
    this.#check = check;
    this.#purpose = purpose;
  }

  /** Only the verdict. Its faults have no true paths, so they are kept apart from those of `explain`. */
  passes(node: SchemaNode, value: unknown, parent?: object, key?: unknown): boolean {
    this.#standIn ??= new SchemaInterpreter(this.#check, "verdict");
    return this.#standIn.explain(node, { value, parent, key, trail: undefined, depth: 0 }).length === 0;
  }

  explain(node: SchemaNode, subject: Subject): Fault[] {
    const stack: Frame[] = [];
    let answer = this.#open([node, subject], stack);
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const step = frame.faults.size < MAX_FAULTS ? frame.steps.next(answer).value : undefined;
      if (step && !Array.isArray(step)) {
        frame.faults.add(step);
        continue;
      }
      answer = step ? this.#open(step, stack) : this.#close(stack);
      const [, , isTrial] = step ?? frame.request;
      if (!isTrial) for (const fault of answer) stack.at(-1)?.faults.add(fault);
    }
    return answer;
  }

  /** Answers a request at once, or else pushes a frame for it and returns no faults. */
  #open(request: Request, stack: Frame[]): Fault[] {
    const [node, subject] = request;
    const { value, parent, key } = subject;
    if (value === undefined || (this.#purpose !== "schema" && isReference(value))) return [];
    const known = this.#known.get(node, value);
    if (known && this.#guesses.get(known) === false) {
      this.#guesses.set(known, true);
      this.#guessesInUse++;
    }
    if (known) return known;
    const hasCode = this.#purpose === "tree" && node.compiled?.code !== undefined;
    if (hasCode && this.#check.enter(node, value, parent, key)) return [];
    if (stack.length >= MAX_FRAMES) throw tooDeep();
    // A cycle, in the tree or among the schemas, comes back to this and passes.
    const guess: Fault[] = [];
    this.#known.set(node, value, guess);
    this.#guesses.set(guess, false);
    stack.push({
      request,
      steps: this.#steps(node, subject),
      faults: new Set(),
      guess,
      since: this.#provisional.length,
    });
    return [];
  }

  #close(stack: Frame[]): Fault[] {
    const frame = stack.pop() as Frame;
    const [node, { value, parent, key }] = frame.request;
    const faults = [...frame.faults];
    if (this.#guesses.get(frame.guess)) {
      this.#guessesInUse--;
      if (faults.length > 0)
        for (const answer of this.#provisional.splice(frame.since)) this.#known.delete(...answer);
    }
    this.#guesses.delete(frame.guess);
    if (this.#guessesInUse > 0 && faults.length === 0) this.#provisional.push([node, value]);
    if (typeof value === "object" && value !== null) this.#known.set(node, value, faults);
    else this.#known.delete(node, value);
    if (faults.length === 0) this.#check.annotate(node, value, parent, key);
    return faults;
  }

  *#steps(node: SchemaNode, subject: Subject): Steps {
    const { value, parent, key } = subject;
    const broken = this.#assertionsOf(node).filter(({ holds }) => !holds(value, parent, key));
    // Of a node of the wrong type, nothing more is worth saying, except the choices that there are.
    const wrongType = broken.find(({ keyword }) => keyword === "type");
    const shown = wrongType ? [broken.find(({ keyword }) => keyword === "enum") ?? wrongType] : broken;
    for (const { keyword, expected, found } of shown) {
      const wanted = (keyword === "pattern" && namePattern(node)) || expected();
      yield faultAt(node, subject, keyword, wanted, found?.(value));
    }
    if (wrongType) return;
    if (node.reference) yield* this.#referenceSteps(node, node.reference, subject);
    for (const branch of node.allOf) yield [branch, subject];
    if (Array.isArray(value)) yield* itemSteps(node, subject, value);
    else if (typeOf(value) === "object") yield* this.#keySteps(node, subject, viewOf(value) as PlainMap);
    if (node.anyOf.length > 0) yield* choose(node.anyOf, subject, 1);
    if (node.oneOf.length > 0 || node.not) yield* this.#exclusionSteps(node, subject);
    for (const message of node.validators.length > 0 ? this.#check.complaints(node, value) : []) {
      yield { ...faultAt(node, subject, "validator", ["what the schema's validators accept"]), message };
    }
  }

  *#referenceSteps(node: SchemaNode, reference: SchemaLink, subject: Subject): Steps {
    const target = this.#check.resolve(reference);
    if (target) yield [target, subject];
    else if (!this.#check.passesAbsent(reference, subject.value)) {
      yield faultAt(node, subject, "tag", [`a tagged ${reference.uri.replace(/^.*\//, "")}`]);
    }
  }

  *#keySteps(node: SchemaNode, subject: Subject, map: PlainMap): Steps {
    const { properties, patternProperties, otherProperties, dependents } = node;
    for (const [name, schema] of properties) {
      if (Object.hasOwn(map, name)) yield [schema, childOf(subject, map, name)];
    }
    for (const [name, schema] of dependents) if (Object.hasOwn(map, name)) yield [schema, subject];
    if (patternProperties.length === 0 && otherProperties === undefined) return;
    for (const name of Object.keys(map)) {
      const child = childOf(subject, map, name);
      const matches = patternProperties.filter(([pattern]) => this.#pattern(pattern).test(name));
      for (const [, schema] of matches) yield [schema, child];
      if (matches.length > 0 || Object.hasOwn(node.keywords.properties ?? {}, name)) continue;
      if (otherProperties) yield [otherProperties, child];
      else if (otherProperties === false) {
        yield faultAt(node, child, "additionalProperties", allowedKeys(node), `the key ${quote(name)}`);
      }
    }
  }

  /** `oneOf` and `not`. A schema that was not found passes, which must not count against a node here. */
  *#exclusionSteps(node: SchemaNode, subject: Subject): Steps {
    const { guesses } = this.#check;
    const passed = node.oneOf.length > 0 ? yield* choose(node.oneOf, subject, Infinity) : [];
    if (passed.length > 1 && this.#check.guesses === guesses) {
      const choices = passed.map((branch) => nameOf(branch) ?? `choice ${node.oneOf.indexOf(branch) + 1}`);
      const expected = [`only one of ${shorten(choices.join(" and "), 120)}`];
      yield faultAt(node, subject, "oneOf", expected, passed.length === 2 ? "both" : `all ${passed.length}`);
    }
    if (node.not && (yield [node.not, subject, true]).length === 0 && this.#check.guesses === guesses) {
      yield faultAt(node, subject, "not", [
        `anything but ${nameOf(node.not) ?? "what the schema rules out"}`,
      ]);
    }
  }

  #assertionsOf(node: SchemaNode): Assertion[] {
    if (!this.#assertions.has(node)) this.#assertions.set(node, assertionsOf(node.keywords));
    return this.#assertions.get(node) as Assertion[];
  }

  #pattern(pattern: string): RegExp {
    if (!this.#patterns.has(pattern)) this.#patterns.set(pattern, pythonRegex(pattern));
    return this.#patterns.get(pattern) as RegExp;
  }
}

function* itemSteps(node: SchemaNode, subject: Subject, items: unknown[]): Steps {
  const { firstItems, otherItems } = node;
  const end = otherItems ? items.length : Math.min(items.length, firstItems.length);
  for (let index = 0; index < end; index++) {
    yield [firstItems[index] ?? otherItems, childOf(subject, items, index)];
  }
  if (otherItems === false && items.length > end) {
    const expected = [`at most ${count(firstItems.length, "item")}`];
    yield faultAt(node, subject, "additionalItems", expected, count(items.length, "item"));
  }
}

/** Returns the branches that pass, stopping at `enough`. If none does, yields the faults of the closest. */
function* choose(branches: SchemaNode[], subject: Subject, enough: number): Steps<SchemaNode[]> {
  const passed: SchemaNode[] = [];
  const failures: Fault[][] = [];
  for (const branch of branches) {
    const faults = yield [branch, subject, true];
    if (faults.length > 0) failures.push(faults);
    else if (passed.push(branch) >= enough) break;
  }
  if (passed.length === 0) for (const fault of closestBranch(failures, subject)) yield fault;
  return passed;
}

function childOf({ trail, depth }: Subject, parent: PlainMap | unknown[], key: string | number): Subject {
  const value = (parent as PlainMap)[key];
  return {
    value,
    parent,
    key,
    trail: { parent: trail, key: placeBehindView(parent, key)[1] },
    depth: depth + 1,
  };
}

function allowedKeys({ properties, patternProperties }: SchemaNode): string[] {
  const keys = [
    ...properties.map(([name]) => quote(name)),
    ...patternProperties.map(([pattern]) => `a key that matches /${shorten(pattern)}/`),
  ];
  return keys.length > 0 ? keys : ["no keys"];
}

/** A pattern that is too long to read goes by its schema's title. */
function namePattern({ schema: { title }, keywords: { pattern = "" } }: SchemaNode): string[] | undefined {
  const isNamed = typeof title === "string" && shorten(pattern) !== pattern;
  return isNamed ? [`text in the form of ${quote(title.trim())}`] : undefined;
}

/** A few words for a schema that has a title or makes a single demand. */
function nameOf({ schema, keywords }: SchemaNode): string | undefined {
  const [only, ...others] = assertionsOf(keywords);
  const isSimple = only && others.length === 0 && Object.keys(keywords).length === 1;
  if (isSimple) return shorten(only.expected().join(" or "));
  return typeof schema.title === "string" ? quote(schema.title.trim()) : undefined;
}
