import {
  type CommonOptions,
  type ContributionPoint,
  definePoint,
  type Place,
  type Tree,
} from "@asdf-ts/core";
import type { Hdu } from "../hdu/hdu.ts";
import type { Header } from "../header/header.ts";

/** ASDF in FITS as it was when it was opened. */
export interface StoredState {
  /** The tagged tree, on which no converter has run. */
  readonly tree: Tree;
  readonly headers: ReadonlyMap<Hdu, Header>;
  /** Whether the tree's `_fits_hash` was that of the headers. */
  readonly isHashCurrent: boolean;
}

/** A save of ASDF in FITS that is about to begin. */
export interface FitsSave {
  /** The tree and the HDUs, which may both be changed. `hdus` is the same list at each save of one container. */
  readonly tree: Tree;
  readonly hdus: Hdu[];
  /** The plugins and schemas of the save, to pass on. */
  readonly options: CommonOptions;
  readonly place: Place;
  /** Reads what the file held. It gives undefined for a new container. */
  stored(): Promise<StoredState | undefined>;
  warn(code: string, reason: string): void;
}

/**
 * What a plugin contributes to `fitsSaves`, under any name, to keep values in step that stand both in the tree and in
 * cards. It gives true if the two agree. A `_fits_hash` in the tree is then written as that of the new headers.
 */
export type FitsSaveHook = (save: FitsSave) => boolean | undefined | Promise<boolean | undefined>;

/** The point that is asked before each save of ASDF in FITS. */
export const FITS_SAVES: ContributionPoint<FitsSaveHook> = definePoint({
  name: "fitsSaves",
  accepts: (value) => typeof value === "function",
  expected: "a function",
  combine: "chain",
});
