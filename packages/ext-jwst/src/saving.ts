// A JWST product keeps most values twice: in its tree, and in a card. stdatamodels believes the tree while
// `_fits_hash` is the hash of the headers, and the cards otherwise. Other programs read only the cards.

import { float, formatPath, isFloat, isPlainMap, type Tree, UsageError } from "@asdf-ts/core";
import type { FitsSave, Hdu } from "@asdf-ts/ext-fits";
import { schemaOf, type Twin, twinsOf } from "./keywords.ts";
import {
  areSame,
  baselines,
  cardName,
  changesBetween,
  currentSnapshot,
  type Scalar,
  type Snapshot,
  snapshotOf,
} from "./snapshot.ts";

const EMPTY: Snapshot = { values: new Map(), cards: new Map(), isTreeBelieved: true };

/** Copies each change to its twin where the schemas are at hand, and says whether the tree and the cards agree. */
export async function bringInStep(save: FitsSave): Promise<boolean> {
  const { tree, hdus } = save;
  const stored = baselines.has(hdus) ? undefined : await save.stored();
  if (stored) baselines.set(hdus, snapshotOf(stored.tree, stored.headers, stored.isHashCurrent));
  const before = baselines.get(hdus);
  const now = currentSnapshot(tree, hdus, true);
  const schema = await schemaOf(tree.meta.model_type, save.options);
  if (!schema) return before !== undefined && agreeUnchecked(before, now, save);
  // All are judged before any is changed, so that a conflict leaves the product as it was.
  const copies = [...twinsOf(schema, tree)].map((twin) => copyFor(twin, before ?? EMPTY, now, save));
  for (const copy of copies) copy?.();
  // This is a placeholder, which the container overwrites with the hash of the new headers.
  tree._fits_hash ??= "f".repeat(64);
  baselines.set(hdus, currentSnapshot(tree, hdus, true));
  return true;
}

/** Without the schemas, nothing tells which card repeats which value. */
function agreeUnchecked(before: Snapshot, now: Snapshot, save: FitsSave): boolean {
  const [values, cards] = [
    changesBetween(before.values, now.values),
    changesBetween(before.cards, now.cards),
  ];
  if (before.isTreeBelieved && cards.length === 0) return true;
  const remedy = "give stdatamodels' schemas, as `schemas`, to keep the two in step";
  const repeated = (card: string): boolean =>
    [...now.values.values()].some(
      (value) => typeof value !== "boolean" && areSame(value, before.cards.get(card)),
    );
  const outdating = cards.find(repeated);
  if (values.length > 0) {
    const reason = `stdatamodels will read the FITS cards and not the tree, as _fits_hash is not that of the headers, and so may not see the change of ${values[0]}; ${remedy}`;
    save.warn("jwst-out-of-step", reason);
  } else if (outdating) {
    save.warn(
      "jwst-out-of-step",
      `the card ${outdating} has changed, and the tree still has its old value; ${remedy}`,
    );
  }
  return false;
}

/** What brings one value and its card in step, if anything has to. */
function copyFor(
  twin: Twin,
  before: Snapshot,
  now: Snapshot,
  { tree, hdus, place }: FitsSave,
): (() => void) | undefined {
  const [path, name] = [formatPath(twin.path), cardName(twin.hdu, twin.version, twin.keyword)];
  const [value, card] = [now.values.get(path), now.cards.get(name)];
  if (areSame(value, card)) return undefined;
  const hdu =
    twin.hdu === "PRIMARY"
      ? hdus[0]
      : hdus.find(
          ({ name, version }) => name.toUpperCase() === twin.hdu.toUpperCase() && version === twin.version,
        );
  const isValueNew = !areSame(value, before.values.get(path));
  const isCardNew = !areSame(card, before.cards.get(name));
  if (!hdu) return undefined;
  if (isValueNew && isCardNew) {
    const [ours, theirs] = [value, card].map((one) => (one === undefined ? "removed" : JSON.stringify(one)));
    const reason = `this value is now ${ours}, and the card ${name}, which repeats it, is ${theirs}; make them the same`;
    throw new UsageError("jwst-conflict", reason, { ...place, path: twin.path });
  }
  if (isValueNew) return () => toCard(twin, tree, hdu, value);
  return isCardNew || (!before.isTreeBelieved && card !== undefined)
    ? () => toTree(twin, tree, hdu, card)
    : undefined;
}

function toCard(
  { path, keyword, title }: Twin,
  tree: Tree,
  { header }: Hdu,
  value: Scalar | undefined,
): void {
  const holder = path.slice(0, -1).reduce((node: Tree, key) => node?.[key as string], tree);
  if (value === undefined || (typeof value === "number" && !Number.isFinite(value))) {
    header.delete(keyword);
    return;
  }
  const isReal = typeof value === "number" && isFloat(holder, path.at(-1) as string);
  // A title becomes the comment of a new card, where it is sure to fit.
  const room = 80 - 13 - Math.max(20, String(value).length + 2);
  const comment =
    header.has(keyword) || !/^[ -~]+$/.test(title ?? "") ? undefined : title?.slice(0, Math.max(0, room));
  header.set(keyword, isReal ? float(value) : value, comment);
}

function toTree({ path, keyword }: Twin, tree: Tree, { header }: Hdu, card: Scalar | undefined): void {
  let holder = tree;
  for (const key of path.slice(0, -1) as string[]) {
    if (holder[key] == null && card !== undefined) holder[key] = {};
    holder = holder[key];
    if (!isPlainMap(holder) && !Array.isArray(holder)) return;
  }
  const key = path.at(-1) as string;
  if (card === undefined) delete holder[key];
  else
    holder[key] =
      Number.isInteger(card) && header.card(keyword)?.type === "float" ? float(card as number) : card;
}
