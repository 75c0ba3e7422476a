const LOCKED: PropertyDescriptor = { writable: false };

/** Makes assignments to these fields fail in JavaScript too, where they would be accepted and then not be written. */
export function lockFields<T extends object>(object: T, ...keys: (keyof T)[]): void {
  for (const key of keys) Object.defineProperty(object, key, LOCKED);
}
