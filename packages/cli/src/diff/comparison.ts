import {
  checkLimit,
  formatPath,
  getTag,
  isPlainMap,
  isTaggedString,
  nodeOf,
  type TaskOptions,
} from "@asdf-ts/core";
import { FitsFile } from "@asdf-ts/ext-fits";
import { datatypeText, gistOf, timestampText } from "@asdf-ts/ext-formats/tools";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { RaggedArray, Table } from "@asdf-ts/ext-table";
import { Quantity, Unit } from "@asdf-ts/ext-units";
import type { Input } from "../files/input.ts";
import { plural } from "../terminal/output.ts";
import { compareArrays, compareRagged, type Mismatches } from "./arrays.ts";
import { OpaqueBlocks } from "./blocks.ts";
import { facetsOf, Keyword, kindOf, normalRoot, type Parts } from "./facets.ts";
import type { Ignored } from "./ignore.ts";
import { isSameValue, type Tolerance } from "./values.ts";

/** One way in which two files differ. */
export interface Difference {
  path: string;
  kind: "value" | "removed" | "added" | "tag" | "shape" | "datatype" | "elements" | "column-order" | "block";
  /** What each file has there, in short. */
  first?: string;
  second?: string;
  /** For `elements`, whose `first` and `second` are those at `index`, where the arrays first differ. */
  elements?: { count: number; total: number; greatest: number; index: number[] };
}

/** A path as a linked list, so that the walk pays for an array only when it reports one. */
type Trail = { readonly parent: Trail; readonly key: unknown } | undefined;

function pathOf(trail: Trail): unknown[] {
  const path: unknown[] = [];
  for (let step = trail; step; step = step.parent) path.push(step.key);
  return path.reverse();
}

interface Place {
  trail: Trail;
  ignored: Ignored;
}

/** The values at one place in the two files. One that is missing is undefined. */
interface Pair extends Place {
  a: unknown;
  b: unknown;
}

function under({ trail, ignored }: Place, key: unknown): Place {
  return { trail: { parent: trail, key }, ignored: ignored.under(key) };
}

/** Walks two files side by side. */
export class Comparison {
  readonly #inputs: [Input, Input];
  readonly #options: Tolerance & TaskOptions;
  readonly #blocks: OpaqueBlocks[];
  readonly #found: Difference[] = [];
  readonly #pending: Pair[] = [];
  /** The pairs that have been entered, by what was ignored under them, so that aliases and cycles cost nothing. */
  readonly #entered = new Map<string, Map<unknown, Set<unknown>>>();
  #repeats = 0;

  constructor(inputs: [Input, Input], options: Tolerance & TaskOptions) {
    this.#inputs = inputs;
    this.#options = options;
    this.#blocks = inputs.map((input) => new OpaqueBlocks(input));
  }

  /** In the order of the first file. */
  async differences(ignored: Ignored): Promise<Difference[]> {
    const root = { trail: undefined, ignored };
    const [first, second] = this.#inputs;
    const [a, b] = this.#inputs.map(({ tree }) => normalRoot(tree));
    if (first.fits && second.fits && (first.asdf || second.asdf)) {
      for (const [index, parts] of [a, b].entries()) if (!this.#inputs[index].asdf) parts.delete("hdus");
      this.#pending.push({ ...under(root, "hdus"), a: withoutTree(first.fits), b: withoutTree(second.fits) });
    }
    this.#isNew({ ...root, a: first.tree, b: second.tree });
    this.#pushParts(root, a, b);
    for (let pair = this.#pending.pop(); pair; pair = this.#pending.pop()) {
      if (!pair.ignored.isAll) await this.#compare(pair);
    }
    return this.#found;
  }

  #report(
    { trail, ignored }: Place,
    kind: Difference["kind"],
    first?: string,
    second?: string,
    more = {},
  ): void {
    if (!ignored.isAll) this.#found.push({ path: formatPath(pathOf(trail)), kind, first, second, ...more });
  }

  async #compare(given: Pair): Promise<void> {
    const pair = { ...given, a: nodeOf(given.a), b: nodeOf(given.b) };
    const { a, b } = pair;
    const show = (value: unknown): string => gistOf(value instanceof Keyword ? value.of("value") : value);
    if (a === undefined) return this.#report(pair, "added", undefined, show(b));
    if (b === undefined) return this.#report(pair, "removed", show(a));
    if (a instanceof Keyword && b instanceof Keyword) return this.#compareKeywords(pair, a, b);
    if (typeof a === "object" && typeof b === "object" && a && b && !this.#isNew(given)) return;
    if (NDArray.is(a) && NDArray.is(b)) return this.#compareArrays(pair, a, b);
    if (RaggedArray.is(a) && RaggedArray.is(b)) return this.#compareArrays(pair, a, b);
    const [partsA, partsB] = [facetsOf(a), facetsOf(b)];
    if (!partsA && !partsB) return this.#compareScalars(pair);
    if (!partsA || !partsB || kindOf(a) !== kindOf(b)) return this.#report(pair, "value", show(a), show(b));
    this.#compareTags(pair);
    if (Table.is(a) && Table.is(b)) this.#compareColumnOrder(pair, a.columnNames, b.columnNames);
    if (Quantity.is(a) && Quantity.is(b) && !a.unit.equals(b.unit) && b.unit.isConvertibleTo(a.unit))
      partsB.set("value", b.to(a.unit).value);
    if (isPlainMap(a) && getTag(a) !== undefined) await this.#compareBlocks(pair, partsA, partsB);
    this.#pushParts(pair, partsA, partsB);
  }

  #isNew({ a, b, ignored }: Pair): boolean {
    const { identity } = ignored;
    const pairs = this.#entered.get(identity) ?? new Map<unknown, Set<unknown>>();
    const partners = pairs.get(a) ?? new Set();
    if (partners.has(b)) return false;
    if (partners.size > 0) {
      const { settings, source } = this.#inputs[0];
      this.#repeats += 1 + (facetsOf(a)?.size ?? 0);
      checkLimit(
        settings.limits,
        "maxAliasExpansion",
        this.#repeats,
        "the number of values that aliases add",
        { file: source.name },
      );
    }
    this.#entered.set(identity, pairs.set(a, partners.add(b)));
    return true;
  }

  #pushParts(place: Place, first: Parts, second: Parts): void {
    for (const key of [...new Set([...first.keys(), ...second.keys()])].reverse()) {
      const [a, b] = [first.get(key), second.get(key)];
      if (a !== b) this.#pending.push({ ...under(place, key), a, b });
    }
  }

  async #compareScalars(pair: Pair): Promise<void> {
    const { a, b } = pair;
    if (a instanceof Date && b instanceof Date) {
      const [first, second] = [timestampText(a), timestampText(b)];
      if (first !== second) this.#report(pair, "value", first, second);
    } else if (Unit.is(a) && Unit.is(b) ? a.equals(b) : isSameValue(a, b, this.#options)) {
      this.#compareTags(pair);
    } else {
      this.#report(pair, "value", gistOf(a), gistOf(b));
    }
  }

  /** Only plain nodes: an object means the same whichever version of its tag it was read from. */
  #compareTags(pair: Pair): void {
    const [first, second] = [pair.a, pair.b].map((value) =>
      isPlainMap(value) || value instanceof Map || Array.isArray(value) || isTaggedString(value)
        ? getTag(value)
        : undefined,
    );
    if (first !== second) this.#report(pair, "tag", first ?? "no tag", second ?? "no tag");
  }

  #compareKeywords(place: Place, a: Keyword, b: Keyword): void {
    if (a.cards.length === b.cards.length)
      this.#pending.push({ ...under(place, "comment"), a: a.of("comment"), b: b.of("comment") });
    this.#pending.push({ ...place, a: a.of("value"), b: b.of("value") });
  }

  #compareColumnOrder(place: Place, a: string[], b: string[]): void {
    const common = (names: string[], others: Set<string>): string =>
      names.filter((name) => others.has(name)).join(", ");
    const [first, second] = [common(a, new Set(b)), common(b, new Set(a))];
    if (first !== second) this.#report(place, "column-order", first, second);
  }

  async #compareArrays(place: Place, a: NDArray | RaggedArray, b: NDArray | RaggedArray): Promise<void> {
    const [typeA, typeB] = [a, b].map(({ datatype }) => datatypeText(datatype));
    const [shapeA, shapeB] = [a, b].map(({ shape }) => `[${shape.join(", ")}]`);
    if (typeA !== typeB) this.#report(under(place, "datatype"), "datatype", typeA, typeB);
    if (shapeA !== shapeB) return this.#report(place, "shape", shapeA, shapeB);
    const { onProgress } = this.#options;
    const mismatches = NDArray.is(a)
      ? await compareArrays(a, b as NDArray, this.#options, { onProgress })
      : await compareRagged(a, b as RaggedArray, this.#options);
    this.#reportElements(place, mismatches);
  }

  #reportElements(place: Place, { count, total, greatest, first }: Mismatches): void {
    if (!first) return;
    const [a, b] = first.values.map((value) => (value === null ? "masked" : cellText(value)));
    this.#report(place, "elements", a, b, { elements: { count, total, greatest, index: first.index } });
  }

  async #compareBlocks(place: Place, partsA: Parts, partsB: Parts): Promise<void> {
    for (const [key, a] of partsA) {
      const b = partsB.get(key);
      if (!OpaqueBlocks.isReference(key, a) || !OpaqueBlocks.isReference(key, b)) continue;
      const [first, second] = [await this.#blocks[0].gistOf(a), await this.#blocks[1].gistOf(b)];
      if (first && second && first !== second) this.#report(under(place, key), "block", first, second);
    }
  }
}

/** The HDU that holds the tree is compared as the tree. */
function withoutTree({ hdus }: FitsFile): FitsFile {
  return new FitsFile(hdus.filter(({ name }) => name.toUpperCase() !== "ASDF"));
}

function cellText(value: unknown): string {
  if (isPlainMap(value))
    return `{${Object.entries(value)
      .map(([key, item]) => `${key}: ${cellText(item)}`)
      .join(", ")}}`;
  if (!Array.isArray(value)) return gistOf(value);
  return value.length > 8 ? plural(value.length, "value") : `[${value.map(cellText).join(", ")}]`;
}
