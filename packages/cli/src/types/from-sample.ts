import { getTag, isBinary, isPlainMap } from "@asdf-ts/core";
import { type Classes, globalClass } from "./classes.ts";
import { type Combination, type Fields, nameFor, type Type, text, union } from "./model.ts";

type Collection = Record<string, unknown> | unknown[] | Map<unknown, unknown> | Set<unknown>;

function isCollection(value: unknown): value is Collection {
  return isPlainMap(value) || Array.isArray(value) || value instanceof Map || value instanceof Set;
}

/** The collections that are reached twice. Spelled out at each place, they could take any amount of text. */
function sharedIn(tree: unknown): Set<unknown> {
  const reached = new Set([tree]);
  const shared = new Set<unknown>();
  for (const node of reached) {
    if (!isCollection(node)) continue;
    for (const child of isPlainMap(node) ? Object.values(node) : node.values()) {
      if (isCollection(child)) (reached.has(child) ? shared : reached).add(child);
    }
  }
  return shared;
}

function memberOf<T extends Type>(place: Combination, suits: (member: Type) => boolean, fresh: T): T {
  const known = place.members.find(suits);
  if (!known) place.members.push(fresh);
  return (known ?? fresh) as T;
}

/**
 * The type of some trees. Each place in them has a union, which grows with every value that is seen there. The
 * items of a list share one place, and so do all nodes of one tag. A key that some of them lack is optional.
 */
export class SampleType {
  readonly root: Combination;
  readonly #classes: Classes;
  readonly #tags = new Map<string, Combination>();
  readonly #entered = new Map<unknown, Combination>();
  #shared = new Set<unknown>();

  constructor(name: string, classes: Classes) {
    this.root = union([], { name });
    this.#classes = classes;
  }

  add(tree: Collection): void {
    this.#shared = sharedIn(tree);
    this.#entered.set(tree, this.root);
    this.#enter(this.root, tree, "");
  }

  #see(place: Combination, value: unknown, key: string): void {
    if (!isCollection(value)) {
      const leaf = this.#leaf(value);
      memberOf(
        place,
        (member) => member.kind === leaf.kind && JSON.stringify(member) === JSON.stringify(leaf),
        leaf,
      );
      return;
    }
    const known = this.#entered.get(value);
    const own = known ?? this.#ownPlace(value, key);
    if (own) {
      this.#entered.set(value, own);
      memberOf(place, (member) => member === own, own);
    }
    if (!known) this.#enter(own ?? place, value, key);
  }

  #ownPlace(value: Collection, key: string): Combination | undefined {
    const tag = getTag(value);
    if (tag === undefined) return this.#shared.has(value) ? union([], { hint: nameFor(key) }) : undefined;
    const place = this.#tags.get(tag) ?? union([], { name: nameFor(tag), doc: tag });
    this.#tags.set(tag, place);
    return place;
  }

  #enter(place: Combination, value: Collection, key: string): void {
    if (isPlainMap(value)) this.#enterMap(place, value);
    else if (Array.isArray(value)) {
      const { item } = memberOf(place, ({ kind }) => kind === "list", { kind: "list", item: union() });
      for (const element of value) this.#see(item, element, key);
    } else {
      const [of, sides] =
        value instanceof Map
          ? (["Map", [value.keys(), value.values()]] as const)
          : (["Set", [value]] as const);
      const fresh = { kind: "generic" as const, of, arguments: sides.map(() => union()) };
      const generic = memberOf(place, (member) => member.kind === "generic" && member.of === of, fresh);
      for (const [index, side] of sides.entries()) {
        for (const element of side) this.#see(generic.arguments[index], element, key);
      }
    }
  }

  #enterMap(place: Combination, map: Record<string, unknown>): void {
    const fresh: Fields = { kind: "object", properties: new Map() };
    const fields = memberOf(place, ({ kind }) => kind === "object", fresh);
    for (const [key, property] of fields.properties) property.optional ||= !Object.hasOwn(map, key);
    // All keys are listed before any value is seen, since a value may be a node of the same tag.
    for (const key of Object.keys(map)) {
      if (!fields.properties.has(key))
        fields.properties.set(key, { type: union(), optional: fields !== fresh });
    }
    for (const [key, value] of Object.entries(map))
      this.#see(fields.properties.get(key)?.type as Combination, value, key);
  }

  #leaf(value: unknown): Type {
    if (typeof value !== "object" || value === null) return text(value === null ? "null" : typeof value);
    if (isBinary(value)) return text("Uint8Array");
    return this.#classes.ofValue(value) ?? globalClass(value.constructor);
  }
}
