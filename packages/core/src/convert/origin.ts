import type { BlockStore } from "../blocks/block-store.ts";
import type { OpenSource } from "../bytes/source.ts";
import type { Container } from "../extension/container.ts";
import { getNotes, type Notes, notesFor, setNotes } from "../tree/notes.ts";
import type { Conversion } from "./context.ts";

/** The file that a node was read from. */
export interface SourceFile {
  readonly version: string;
  readonly store: BlockStore;
  readonly source: Pick<OpenSource, "name" | "url" | "closed" | "openRelative">;
  readonly container: Container | undefined;
}

/** What the reader leaves behind, so that the writer loses nothing. */
export interface OriginNotes extends Notes {
  /** On every tagged node and converted object. */
  home?: SourceFile;
  /** On a converted object: the node that it was made from. */
  node?: object;
  /** On a converted object: the read that made it. */
  conversion?: Conversion;
  /** On a constant that `fromTree` has given for several files: its origin in each of the later ones. */
  byFile?: WeakMap<SourceFile, OriginNotes>;
  /** On a converted object: whether `fromTree` gives this same object each time. Undefined until that is tried. */
  isConstant?: boolean;
  /** On a parent: the nodes behind those of its children that cannot carry notes, such as bigints. Tools see those that are `isShown`. */
  standIns?: Map<unknown, { value: unknown; node: object; isShown?: boolean }>;
  /** On a map: its `$ref` is absolute, and is made relative to the file that it is written to. */
  relocates?: boolean;
}

const ofFrozen = new WeakMap<object, OriginNotes>();

export function originOf(value: object): OriginNotes | undefined {
  return getNotes(value) ?? (Object.isExtensible(value) ? undefined : ofFrozen.get(value));
}

export function originFor(node: object): OriginNotes {
  return notesFor(node);
}

export function setOrigin(value: object, origin: OriginNotes): void {
  const notes: OriginNotes | undefined = getNotes(value) ?? originOf(value);
  if (notes?.node && origin.home && notes.home !== origin.home) {
    notes.isConstant = true;
    notes.byFile ??= new WeakMap();
    notes.byFile.set(origin.home, origin);
  } else if (notes) Object.assign(notes, origin);
  else if (Object.isExtensible(value)) setNotes(value, origin);
  else ofFrozen.set(value, origin);
}
