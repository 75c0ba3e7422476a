import type { PlainMap } from "../tree/collections.ts";
import type { Trail } from "../tree/path.ts";
import { type Assertion, assertionsOf } from "./assertions.ts";
import type { Check } from "./check.ts";
import { closestBranch, type Fault, MAX_FAULTS } from "./faults.ts";
import { PairMap } from "./pair-map.ts";
import { pythonRegex } from "./python-regex.ts";
import type { Reference, SchemaNode } from "./schema-node.ts";
import { isReference, originOf, typeOf, viewOf } from "./values.ts";
import { count, describeNode, quote, shorten } from "./wording.ts";

/** A tree node and where it is. */
export interface Subject {
  readonly value: unknown;
  readonly parent?: object;
  readonly key?: unknown;
  readonly trail: Trail;
}

/**
 * Says why a tree node breaks a schema, by walking both. Compiled code gives only verdicts, which keeps it
 * small and fast, and this runs after it fails. It also stands in for that code where there can be none.
 */
export class Explainer {
  readonly #check: Check;
  readonly #skipsReferences: boolean;
  readonly #known = new PairMap<Fault[]>();
  readonly #assertions = new Map<SchemaNode, Assertion[]>();
  readonly #patterns = new Map<string, RegExp>();
  #stand: Explainer | undefined;

  /** `skipsReferences` is false for a tree that is itself a schema, in which `$ref` is just a key. */
  constructor(check: Check, skipsReferences = true) {
    this.#check = check;
    this.#skipsReferences = skipsReferences;
  }

  /** Only the verdict. Its faults have no true paths, so they are kept apart from those of `explain`. */
  passes(node: SchemaNode, value: unknown, parent?: object, key?: unknown): boolean {
    this.#stand ??= new Explainer(this.#check);
    return this.#stand.explain(node, { value, parent, key, trail: undefined }).length === 0;
  }

  explainReference(reference: Reference, subject: Subject): Fault[] {
    const target = this.#check.resolve(reference);
    if (target) return this.explain(target, subject);
    if (this.#check.passesAbsent(reference, subject.value)) return [];
    const name = shorten(reference.uri.replace(/^.*\//, ""));
    const found = describeNode(subject.value, subject.parent, subject.key);
    const schema = reference.from?.id ?? "";
    return [{ trail: subject.trail, keyword: "tag", schema, expected: [`a tagged ${name}`], found }];
  }

  explain(node: SchemaNode, subject: Subject): Fault[] {
    const { value, parent, key } = subject;
    if (value === undefined || (this.#skipsReferences && isReference(value))) return [];
    const known = this.#known.get(node, value);
    if (known) return known;
    this.#known.set(node, value, []);
    const faults = gather(this.#faults(node, subject));
    if (typeof value === "object" && value !== null) this.#known.set(node, value, faults);
    else this.#known.delete(node, value);
    if (faults.length === 0) this.#check.annotate(node, value, parent, key);
    return faults;
  }

  *#faults(node: SchemaNode, subject: Subject): Generator<Fault> {
    const { value, parent, key } = subject;
    const broken = this.#assertionsOf(node).filter(({ holds }) => !holds(value, parent, key));
    // Of a node of the wrong type, nothing more is worth saying, except the choices that there are.
    const wrongType = broken.find(({ keyword }) => keyword === "type");
    const shown = wrongType ? [broken.find(({ keyword }) => keyword === "enum") ?? wrongType] : broken;
    for (const { keyword, expected, found } of shown)
      yield fault(node, subject, keyword, expected(), found?.(value));
    if (wrongType) return;
    if (node.reference) yield* this.explainReference(node.reference, subject);
    for (const branch of node.allOf) yield* this.explain(branch, subject);
    if (Array.isArray(value)) yield* this.#itemFaults(node, subject, value);
    else if (typeOf(value) === "object") yield* this.#keyFaults(node, subject, viewOf(value) as PlainMap);
    yield* this.#choiceFaults(node, subject);
    for (const message of node.validators.length > 0 ? this.#check.complaints(node, value) : []) {
      yield { ...fault(node, subject, "validator", ["what the schema's validators accept"]), message };
    }
  }

  *#itemFaults(node: SchemaNode, subject: Subject, items: unknown[]): Generator<Fault> {
    const { firstItems, otherItems } = node;
    const end = otherItems ? items.length : Math.min(items.length, firstItems.length);
    for (let index = 0; index < end; index++) {
      yield* this.explain(firstItems[index] ?? otherItems, childOf(subject, items, index));
    }
    if (otherItems === false && items.length > end) {
      const expected = [`at most ${count(firstItems.length, "item")}`];
      yield fault(node, subject, "additionalItems", expected, count(items.length, "item"));
    }
  }

  *#keyFaults(node: SchemaNode, subject: Subject, map: PlainMap): Generator<Fault> {
    const { properties, patternProperties, otherProperties, dependents } = node;
    for (const [name, schema] of properties) {
      if (Object.hasOwn(map, name)) yield* this.explain(schema, childOf(subject, map, name));
    }
    for (const [name, schema] of dependents)
      if (Object.hasOwn(map, name)) yield* this.explain(schema, subject);
    if (patternProperties.length === 0 && otherProperties === undefined) return;
    for (const name of Object.keys(map)) {
      const child = childOf(subject, map, name);
      const matches = patternProperties.filter(([pattern]) => this.#pattern(pattern).test(name));
      for (const [, schema] of matches) yield* this.explain(schema, child);
      if (matches.length > 0 || Object.hasOwn(node.keywords.properties ?? {}, name)) continue;
      if (otherProperties) yield* this.explain(otherProperties, child);
      else if (otherProperties === false) {
        yield fault(node, child, "additionalProperties", allowedKeys(node), `the key ${quote(name)}`);
      }
    }
  }

  *#choiceFaults(node: SchemaNode, subject: Subject): Generator<Fault> {
    const failures: Fault[][] = [];
    const passes = (branch: SchemaNode): boolean =>
      failures[failures.push(this.explain(branch, subject)) - 1].length === 0;
    if (node.anyOf.length > 0 && !node.anyOf.some(passes)) yield* closestBranch(failures, subject.trail);

    // A schema that was not found passes, which must not count against a node.
    const { guesses } = this.#check;
    const isCertain = (): boolean => this.#check.guesses === guesses;
    failures.length = 0;
    const passed = node.oneOf.filter(passes);
    if (node.oneOf.length > 0 && passed.length === 0) yield* closestBranch(failures, subject.trail);
    if (passed.length > 1 && isCertain()) {
      const choices = passed.map((branch) => nameOf(branch) ?? `choice ${node.oneOf.indexOf(branch) + 1}`);
      const expected = [`only one of ${shorten(choices.join(" and "), 120)}`];
      yield fault(node, subject, "oneOf", expected, passed.length === 2 ? "both" : `all ${passed.length}`);
    }
    if (node.not && passes(node.not) && isCertain()) {
      yield fault(node, subject, "not", [`anything but ${nameOf(node.not) ?? "what the schema rules out"}`]);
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

function gather(faults: Iterable<Fault>): Fault[] {
  const distinct = new Set<Fault>();
  for (const fault of faults) if (distinct.add(fault).size >= MAX_FAULTS) break;
  return [...distinct];
}

function childOf({ trail }: Subject, parent: PlainMap | unknown[], key: string | number): Subject {
  const value = (parent as PlainMap)[key];
  return { value, parent, key, trail: { parent: trail, key: originOf(parent, key)[1] } };
}

function fault(
  node: SchemaNode,
  subject: Subject,
  keyword: string,
  expected: string[],
  found?: string,
): Fault {
  const { value, parent, key, trail } = subject;
  return {
    trail,
    keyword,
    schema: node.document.id,
    expected,
    found: found ?? describeNode(value, parent, key),
  };
}

function allowedKeys({ properties, patternProperties }: SchemaNode): string[] {
  const keys = [
    ...properties.map(([name]) => quote(name)),
    ...patternProperties.map(([pattern]) => `a key that matches /${shorten(pattern)}/`),
  ];
  return keys.length > 0 ? keys : ["no keys"];
}

/** A few words for a schema that has a title or makes a single demand. */
function nameOf({ schema, keywords }: SchemaNode): string | undefined {
  const [only, ...others] = assertionsOf(keywords);
  const isSimple = only && others.length === 0 && Object.keys(keywords).length === 1;
  if (isSimple) return shorten(only.expected().join(" or "));
  return typeof schema.title === "string" ? quote(schema.title.trim()) : undefined;
}
