import { isAsdfError } from "../base/errors.ts";
import type { TreePath } from "../base/path.ts";
import { mayBeConverted, nodeOf } from "../convert/node-of.ts";
import { accessOf } from "../tree/access.ts";
import { isCollection } from "../tree/collections.ts";
import { describe } from "./describe.ts";

/**
 * All that a value is made of, by key or index: the children of a map, a list or a converted object's node, or the
 * parts of a table, a quantity or an HDU. Undefined for scalars and arrays. It reads no data.
 */
export function partsOf(value: unknown): Map<unknown, unknown> | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const access = accessOf(value);
  if (!access) return describe(nodeOf(value)).children;
  const parts = access.parts?.();
  return parts && new Map<unknown, unknown>(parts.entries());
}

/** Whether the parts of a value are numbered, not named. */
export function isList(value: unknown): boolean {
  const node = nodeOf(value);
  return Array.isArray(node) || node instanceof Set || Array.isArray(accessOf(node)?.parts?.());
}

/** An object in a tree, and the way to it. */
export interface TreePlace {
  readonly value: unknown;
  readonly path: TreePath;
  /** The place of what holds the value. Undefined for the root. */
  readonly parent: TreePlace | undefined;
}

/**
 * Yields every object in a tree once, nearest the root first, as {@link partsOf} finds them. `enters` is asked after
 * a place has been yielded, and keeps the walk out of it by giving false.
 */
export function* placesIn(tree: unknown, enters?: (place: TreePlace) => boolean): Generator<TreePlace> {
  const places = new Map<unknown, TreePlace>([[tree, new Place(tree, undefined, undefined)]]);
  for (const place of places.values()) {
    yield place;
    if (enters?.(place) === false || isListOfScalars(place.value)) continue;
    for (const [key, part] of readableParts(place.value) ?? []) {
      if (typeof part === "object" && part !== null && !places.has(part))
        places.set(part, new Place(part, place, key));
    }
  }
}

/** Such a list may be long, and has no places in it. */
function isListOfScalars(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item !== "object") && !mayBeConverted(value);
}

/** One HDU whose header makes no sense of its data must not hide the rest of a file. */
function readableParts(value: unknown): Map<unknown, unknown> | undefined {
  try {
    return partsOf(value);
  } catch (error) {
    if (isCollection(value) || !isAsdfError(error)) throw error;
    return undefined;
  }
}

class Place implements TreePlace {
  readonly value: unknown;
  readonly parent: Place | undefined;
  readonly #key: unknown;

  constructor(value: unknown, parent: TreePlace | undefined, key: unknown) {
    this.value = value;
    this.parent = parent as Place | undefined;
    this.#key = key;
  }

  get path(): TreePath {
    const keys: unknown[] = [];
    for (let place: Place = this; place.parent; place = place.parent) keys.push(place.#key);
    return keys.reverse();
  }
}
