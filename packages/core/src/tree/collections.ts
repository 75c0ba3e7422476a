import { getNotes } from "./notes.ts";

/** A map with string keys. */
export type PlainMap = Record<string, unknown>;

/** A node with children. */
export type Collection = PlainMap | unknown[] | Map<unknown, unknown>;

/** Whether a value is an object literal, as opposed to an instance of a class. */
export function isPlainMap(value: unknown): value is PlainMap {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  // The last test accepts the Object.prototype of another realm.
  return prototype === Object.prototype || prototype === null || isObjectPrototype(prototype);
}

function isObjectPrototype(prototype: object): boolean {
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "isPrototypeOf");
}

/** Whether a value is a plain object, an array or a Map. */
export function isCollection(value: unknown): value is Collection {
  return Array.isArray(value) || isPlainMap(value) || value instanceof Map;
}

/** Whether a list, a Map, a Set or a Date is of a class that extends the built-in one, and so is a custom object. */
export function isSubclassed(value: object): boolean {
  return !isPlainMap(value) && !isPlainMap(Object.getPrototypeOf(value));
}

/** The keys of a collection in the order of the file, which JavaScript changes for keys like "10". */
export function keysOf(node: Collection): unknown[] {
  if (Array.isArray(node)) return [...node.keys()];
  const keys = node instanceof Map ? [...node.keys()] : Object.keys(node);
  const order = getNotes(node)?.keyOrder;
  if (order === undefined) return keys;
  let matched = 0;
  for (let index = 0; index < order.length && matched < keys.length; index++) {
    if (order[index] === keys[matched]) matched++;
  }
  if (matched === keys.length) return keys;
  return [...new Set([...order.filter((key) => hasChild(node, key)), ...keys])];
}

export function hasChild(node: Collection, key: unknown): boolean {
  return node instanceof Map ? node.has(key) : Object.hasOwn(node, key as string);
}

/** A collection's own child: never something that it inherits, such as `constructor`. */
export function getChild(node: Collection, key: unknown): unknown {
  if (node instanceof Map) return node.get(key);
  return Object.hasOwn(node, key as string) ? (node as PlainMap)[key as string] : undefined;
}

/** The child at a key that a map is known to have. */
export function ownChild(node: Collection, key: unknown): unknown {
  return node instanceof Map ? node.get(key) : (node as PlainMap)[key as string];
}

/** Sets a child. `__proto__` is a key like any other. */
export function setChild(node: Collection, key: unknown, value: unknown): void {
  // Lists have a line of their own, which the engine then keeps fast for them.
  if (typeof key === "number" && Array.isArray(node)) node[key] = value;
  else if (node instanceof Map) node.set(key, value);
  else if (key !== "__proto__") (node as PlainMap)[key as string] = value;
  else Object.defineProperty(node, key, { value, enumerable: true, writable: true, configurable: true });
}

export function deleteChild(node: PlainMap | Map<unknown, unknown>, key: unknown): void {
  if (node instanceof Map) node.delete(key);
  else delete node[key as string];
}

/** A new, empty collection of the same kind. */
export function emptyLike(node: Collection): Collection {
  if (Array.isArray(node)) return [];
  return node instanceof Map ? new Map() : {};
}
