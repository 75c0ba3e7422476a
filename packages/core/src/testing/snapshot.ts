import { typeName } from "../convert/writable.ts";
import { isPlainMap } from "../tree/collections.ts";

/** All that can be seen of a value: a description of what is at each path. */
export type Snapshot = Map<string, string>;

/** Describes an object that is not to be looked into, or gives undefined. */
export type Summarize = (value: object) => Promise<string | undefined>;

/** A getter may make a new object each time, so chains of them must end somewhere. */
const MAX_GETTERS = 2;
const MAX_SHOWN = 80;

/** Records classes, own properties, entries and getters, which are all there is to see of private fields. */
export async function snapshotOf(root: unknown, summarize: Summarize): Promise<Snapshot> {
  const snapshot: Snapshot = new Map();
  const ancestors = new Map<object, string>();
  async function visit(value: unknown, path: string, getters: number): Promise<void> {
    if (value === undefined || typeof value === "function") return;
    if (typeof value !== "object" || value === null) return void snapshot.set(path, spell(value));
    const summary = ancestors.get(value) ?? contentOf(value) ?? (await summarize(value));
    snapshot.set(path, `${isPlainMap(value) ? "a plain object" : typeName(value)} ${summary ?? ""}`.trim());
    if (summary !== undefined) return;
    ancestors.set(value, `(the same as ${path})`);
    for (const [key, child] of childrenOf(value)) await visit(child, path + key, getters);
    for (const [key, child] of getters < MAX_GETTERS ? gettersOf(value) : []) {
      await visit(child, `${path}.${key}`, getters + 1);
    }
    ancestors.delete(value);
  }
  await visit(root, "value", 0);
  return snapshot;
}

/** The first difference, in words. */
export function differenceOf(before: Snapshot, after: Snapshot): string | undefined {
  const path = [...before.keys(), ...after.keys()].find((path) => before.get(path) !== after.get(path));
  return path && `${path} was ${shorten(before.get(path))}, and is now ${shorten(after.get(path))}`;
}

function shorten(text = "undefined"): string {
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

function spell(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : String(value);
}

function contentOf(value: object): string | undefined {
  if (value instanceof Date) return String(value.toJSON());
  if (value instanceof ArrayBuffer) return `[${new Uint8Array(value)}]`;
  if (value instanceof DataView)
    return `[${new Uint8Array(value.buffer, value.byteOffset, value.byteLength)}]`;
  return ArrayBuffer.isView(value) ? `[${Array.from(value as Uint8Array, spell)}]` : undefined;
}

function childrenOf(value: object): [key: string, child: unknown][] {
  const entries = value instanceof Map || value instanceof Set ? [...value] : [];
  return [
    ...entries.map((entry, index): [string, unknown] => [`<entry ${index}>`, entry]),
    ...Object.entries(value).map(([key, child]): [string, unknown] => [
      Array.isArray(value) ? `[${key}]` : `.${key}`,
      child,
    ]),
  ];
}

function* gettersOf(value: object): Generator<[key: string, child: unknown]> {
  for (let holder = Object.getPrototypeOf(value); holder; holder = Object.getPrototypeOf(holder)) {
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (get && key !== "__proto__") yield [key, tryGetter(value, key)];
    }
  }
}

function tryGetter(value: object, key: string): unknown {
  try {
    return Reflect.get(value, key);
  } catch {
    return undefined;
  }
}
