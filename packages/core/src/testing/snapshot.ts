import { typeName } from "../convert/writable.ts";
import { isPlainMap } from "../tree/collections.ts";

/** All that can be seen of a value. Snapshots are linked as the objects are, so they may form cycles. */
export interface Snapshot {
  /** Its class, and its content if it is not looked into. */
  text: string;
  /** For a value that another plugin writes, a digest of what is written. */
  written?: string;
  isTypedArray?: boolean;
  /** By the step that leads to each, such as `.x` or `[0]`. */
  children: Map<string, Snapshot>;
}

/** Gives a digest of what another plugin writes for an object, or undefined if no other plugin writes it. */
export type Digest = (value: object) => Promise<string | undefined>;

/** A getter may make a new object each time, so chains of them must end somewhere. */
const MAX_GETTERS = 2;
const MAX_SHOWN = 80;

/** Records classes, own properties, entries and getters, which are all there is to see of private fields. */
export async function snapshotOf(root: unknown, digest: Digest): Promise<Snapshot> {
  const seen = new Map<object, Snapshot>();
  const queue: [value: object, snapshot: Snapshot, getters: number][] = [];
  function begin(value: unknown, getters: number): Snapshot {
    if (typeof value !== "object" || value === null) return { text: spell(value), children: new Map() };
    let snapshot = seen.get(value);
    if (!snapshot) {
      snapshot = { text: isPlainMap(value) ? "a plain object" : typeName(value), children: new Map() };
      seen.set(value, snapshot);
      queue.push([value, snapshot, getters]);
    }
    return snapshot;
  }
  const whole = begin(root, 0);
  for (const [value, snapshot, getters] of queue) {
    const written = await digest(value);
    const content = contentOf(value) ?? (written && `(written form ${written})`);
    if (content !== undefined) {
      Object.assign(snapshot, {
        text: `${snapshot.text} ${content}`,
        written,
        isTypedArray: ArrayBuffer.isView(value),
      });
      continue;
    }
    const add = (key: string, child: unknown, depth: number): void => {
      if (child !== undefined && typeof child !== "function") snapshot.children.set(key, begin(child, depth));
    };
    for (const [key, child] of childrenOf(value)) add(key, child, getters);
    for (const [key, child] of getters < MAX_GETTERS ? gettersOf(value) : [])
      add(`.${key}`, child, getters + 1);
  }
  return whole;
}

/** The first difference, in words. Each pair is compared once, however many paths lead to it. */
export function differenceOf(before: Snapshot, after: Snapshot): string | undefined {
  const compared = new Map<Snapshot, Set<Snapshot>>();
  const queue: [path: string, old?: Snapshot, now?: Snapshot][] = [["value", before, after]];
  for (const [path, old, now] of queue) {
    if (!old || !now || !looksAlike(old, now))
      return `${path} was ${shorten(old?.text)}, and is now ${shorten(now?.text)}`;
    const partners = compared.get(old) ?? new Set();
    if (partners.has(now)) continue;
    compared.set(old, partners.add(now));
    for (const key of new Set([...old.children.keys(), ...now.children.keys()]))
      queue.push([path + key, old.children.get(key), now.children.get(key)]);
  }
  return undefined;
}

/** A typed array is read back as an NDArray, which is the same if it is written the same. */
function looksAlike(old: Snapshot, now: Snapshot): boolean {
  if (old.text === now.text) return true;
  return (
    old.isTypedArray === true && !now.isTypedArray && old.written !== undefined && old.written === now.written
  );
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
