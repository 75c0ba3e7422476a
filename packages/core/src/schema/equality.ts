import { numberOf, textOf } from "./values.ts";

/**
 * Gives equal nodes the same number, in time linear in their size however they are aliased.
 * Equality is Python's: tags and the order of keys do not count, and `1` equals `1.0` but not `true`.
 */
class Fingerprints {
  readonly #byValue = new Map<unknown, number>();
  readonly #byContent = new Map<string, number>();
  #count = 0;

  of(node: unknown): number {
    const value = scalarOf(node);
    const known = this.#byValue.get(value);
    if (known !== undefined) return known;
    // A node that contains itself meets this provisional number, and so equals no other.
    const fresh = this.#count++;
    this.#byValue.set(value, fresh);
    if (typeof value !== "object" || value === null) return fresh;
    const content = this.#spell(value);
    const print = this.#byContent.get(content) ?? fresh;
    this.#byContent.set(content, print);
    this.#byValue.set(value, print);
    return print;
  }

  #spell(node: object): string {
    if (Array.isArray(node)) return `list ${node.map((item) => this.of(item))}`;
    if (node instanceof Date) return `time ${node.getTime()}`;
    if (node instanceof Uint8Array) return `bytes ${node}`;
    if (node instanceof Set) return `set ${[...node].map((member) => this.of(member)).sort()}`;
    const entries = node instanceof Map ? [...node] : Object.entries(node);
    return `map ${entries.map(([key, child]) => `${this.of(key)}:${this.of(child)}`).sort()}`;
  }
}

/** The primitive that a scalar is compared by. Other nodes are returned as they are. */
export function scalarOf(node: unknown): unknown {
  if (typeof node === "bigint") {
    const rounded = Number(node);
    return Number.isFinite(rounded) && BigInt(rounded) === node ? rounded : node;
  }
  return typeof node === "object" ? (textOf(node) ?? numberOf(node) ?? node) : node;
}

export function areEqual(a: unknown, b: unknown): boolean {
  const prints = new Fingerprints();
  return prints.of(a) === prints.of(b);
}

/** The index of the first item that equals an earlier one, or -1. */
export function firstRepeat(items: readonly unknown[]): number {
  const prints = new Fingerprints();
  const seen = new Set<number>();
  return items.findIndex((item) => seen.size === seen.add(prints.of(item)).size);
}
