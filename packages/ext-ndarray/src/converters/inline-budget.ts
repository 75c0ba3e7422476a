import { ConversionError, checkLimit, type Limits, type SerializationContext } from "@asdf-ts/core";
import { MAX_AXES } from "../bytes/layout.ts";
import type { RecordCache } from "../elements/element.ts";

const budgets = new WeakMap<object, InlineBudget>();

/** What the arrays of one file have cost so far. Many arrays could each stay just under a limit. */
export class InlineBudget {
  readonly records: RecordCache = new Map();
  readonly #limits: Limits;
  /** The nodes in each list once its aliases are copied out. NaN while it is being counted. */
  readonly #sizes = new Map<unknown[], number>();
  #expanded = 0;
  #bytes = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** The contexts of one read share one settings object. */
  static of({ settings }: SerializationContext): InlineBudget {
    const budget = budgets.get(settings) ?? new InlineBudget(settings.limits);
    budgets.set(settings, budget);
    return budget;
  }

  /** Counts what aliases add to inline data, without copying them out. */
  chargeAliases(data: unknown): void {
    if (Array.isArray(data)) this.#sizeOf(data, 0);
    checkLimit(this.#limits, "maxAliasExpansion", this.#expanded, "what aliases add to inline arrays");
  }

  chargeBytes(length: number): void {
    const what = "the memory that the shapes and datatypes of inline arrays ask for";
    checkLimit(this.#limits, "maxDecodedBytes", this.#bytes + length, what);
    this.#bytes += length;
  }

  #sizeOf(list: unknown[], depth: number): number {
    const known = this.#sizes.get(list);
    if (Number.isNaN(known))
      throw new ConversionError("bad-shape", "the inline data contains itself, through an alias");
    if (depth > 2 * MAX_AXES)
      throw new ConversionError("bad-shape", "the lists of the inline data nest too deep");
    if (known !== undefined) {
      this.#expanded += known;
      return known;
    }
    this.#sizes.set(list, Number.NaN);
    let size = list.length;
    for (const item of list) if (Array.isArray(item)) size += this.#sizeOf(item, depth + 1);
    this.#sizes.set(list, size);
    return size;
  }
}
