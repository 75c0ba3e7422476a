import { formatPath, getTag, isPlainMap, type Tree, type TreePath } from "@asdf-ts/core";
import type { Hdu, Header } from "@asdf-ts/ext-fits";

export type Scalar = string | number | boolean;

/** The plain values of a product at one time, from which to tell what has changed since. */
export interface Snapshot {
  /** By their paths, as `formatPath` spells them. */
  values: Map<string, Scalar>;
  /** By `cardName`. */
  cards: Map<string, Scalar>;
  /** Whether stdatamodels would believe the tree, and not the cards. */
  isTreeBelieved: boolean;
}

/** The state in which the tree and the cards of a container last agreed, or in which it was opened, by its HDUs. */
export const baselines = new WeakMap<Hdu[], Snapshot>();

/** Keys of the root that are no part of the model. */
const BOOKKEEPING = ["_fits_hash", "asdf_library", "history"];
/** Cards that describe how data is stored, or that have no value. */
const STRUCTURAL =
  /^(|COMMENT|HISTORY|SIMPLE|XTENSION|EXTEND|BITPIX|NAXIS\d*|[PG]COUNT|BSCALE|BZERO|CHECKSUM|DATASUM)$/;

export const cardName = (hdu: string, version: number, keyword: string): string =>
  `${keyword} of ${hdu},${version}`.toUpperCase().replace(" OF ", " of ");

function scalarOf(value: unknown): Scalar | undefined {
  const plain = value instanceof Date ? value.toISOString().slice(0, -1) : (value?.valueOf?.() ?? value);
  if (typeof plain === "string") return plain.trimEnd();
  if (typeof plain === "boolean") return plain;
  return typeof plain === "number" || typeof plain === "bigint" ? Number(plain) : undefined;
}

/** A card has room for fewer digits than the tree. */
export function areSame(a: Scalar | undefined, b: Scalar | undefined): boolean {
  return (
    Object.is(a, b) ||
    (typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= 1e-13 * Math.abs(a))
  );
}

export function snapshotOf(tree: Tree, headers: Iterable<[Hdu, Header]>, isTreeBelieved: boolean): Snapshot {
  const values = new Map<string, Scalar>();
  const open = new Set<unknown>();
  const visit = (value: unknown, path: TreePath): void => {
    const scalar = scalarOf(value);
    if (scalar !== undefined) values.set(formatPath(path), scalar);
    // A model inside another has the root's tag. Other tagged nodes, such as a WCS, have no cards.
    const isPlain =
      (isPlainMap(value) || Array.isArray(value)) && (getTag(value)?.includes("/core/asdf-") ?? true);
    if (!isPlain || open.has(value)) return;
    open.add(value);
    for (const [key, child] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (path.length > 0 || !BOOKKEEPING.includes(String(key))) visit(child, [...path, key]);
    }
    open.delete(value);
  };
  visit(tree, []);
  const cards = new Map<string, Scalar>();
  for (const [index, [hdu, header]] of [...headers].entries()) {
    for (const { keyword, value } of hdu.name.toUpperCase() === "ASDF" ? [] : header.cards.toReversed()) {
      const scalar = STRUCTURAL.test(keyword) ? undefined : scalarOf(value);
      if (scalar !== undefined)
        cards.set(cardName(index === 0 ? "PRIMARY" : hdu.name, hdu.version, keyword), scalar);
    }
  }
  return { values, cards, isTreeBelieved };
}

export function currentSnapshot(tree: Tree, hdus: Hdu[], isTreeBelieved: boolean): Snapshot {
  return snapshotOf(
    tree,
    hdus.map((hdu) => [hdu, hdu.header]),
    isTreeBelieved,
  );
}

/** The keys whose values differ between two maps. */
export function changesBetween(before: Map<string, Scalar>, after: Map<string, Scalar>): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (key) => !areSame(before.get(key), after.get(key)),
  );
}
