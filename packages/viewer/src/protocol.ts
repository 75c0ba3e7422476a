// The messages between the page and the worker that holds the open file.

import type { ColorMap, GridLine, Range, Stretch } from "./image/index.ts";
import type { Orientation } from "./image/sky-grid.ts";

/** What to open: an absolute URL, or one of the files that the user gave, with the others beside it. */
export type Input = ({ url: string } | { file: File; siblings: File[] }) & {
  /** The URL at which `asdf-ts view` lists its project's plugins. */
  plugins?: string;
};

/** One node of the tree, as a list shows it. All its text is safe to show on one line. */
export interface Row {
  id: number;
  key: string;
  type: string;
  /** Without its prefix, such as `core/ndarray-1.1.0`. */
  tag: string | undefined;
  summary: string;
  childCount: number;
}

/** The ids of the nodes from the root down to one node. */
export type IdPath = number[];

/** A validation problem, a failed read or a warning. */
export interface Problem {
  severity: "error" | "warning";
  message: string;
  /** The path and the line, where they are known. */
  place: string;
  idPath: IdPath | undefined;
}

export interface OpenedFile {
  name: string;
  format: string;
  size: number;
  /** What the file's model says that it is. Empty if it has none. */
  summary: string;
  root: Row;
  /** The node of the main data, which is shown first. */
  mainNode: IdPath;
  /** Whether the main data is an image. */
  hasImage: boolean;
}

export interface SearchHits {
  total: number;
  /** The first matches. Each row has its whole path as its key. */
  hits: { row: Row; idPath: IdPath }[];
}

/** A column that can be plotted. */
export interface PlotColumn {
  name: string;
  unit: string;
  /** Whether each cell is a list of numbers, so that one row is plotted at a time. */
  isVector: boolean;
}

/**
 * One way to show a node. `axes` are the lengths of the leading axes, which get a slider each. An image `isCostly`
 * if it is remote and large.
 */
export type View = { title: string } & (
  | { kind: "image"; axes: number[]; width: number; height: number; isCostly: boolean }
  | { kind: "plot"; axes: number[]; length: number }
  | { kind: "columns"; columns: PlotColumn[]; rowCount: number }
  | { kind: "table"; axes: number[]; rowCount: number; columnCount: number }
  | { kind: "text"; text: string }
);

export interface Details {
  id: number;
  path: string;
  /** The keys that lead to the node, as text. */
  keys: string[];
  /** Such as the type, the tag and the unit. */
  facts: [label: string, value: string][];
  unit: string;
  views: View[];
}

/** From `start`, up to but not including `stop`. */
export type Span = [start: number, stop: number];

/** A node, and an index along each of the leading axes of its array. */
export interface Position {
  id: number;
  index: number[];
}

/** A position, and the name of one of its image's sky frames. */
export interface PositionInFrame extends Position {
  frame: string;
}

/** Every `step`th pixel of a span. */
export type Sampling = [start: number, stop: number, step: number];

export interface ImageStyle {
  stretch: Stretch;
  colorMap: ColorMap;
  /** Values, or the percentage of the pixels that are to lie between the limits. */
  limits: Range | number;
  /** Tints the pixels that have one of these bits set in this array of flags. No bits means any. */
  tint?: { array: string; bits: number[] };
}

/** Part of a plane, in colour. */
export interface Tile {
  x: Sampling;
  y: Sampling;
  width: number;
  height: number;
  /** From the top row down. */
  rgba: Uint8ClampedArray<ArrayBuffer>;
  limits: Range;
  hasNan: boolean;
  hasMasked: boolean;
  hasFlagged: boolean;
}

/** The colour that flagged pixels are tinted with. */
export const FLAG_COLOR = [255, 48, 48] as const;

/** What goes with an image in its file. */
export interface ImageInfo {
  /** The sky frames that positions can be given in, the image's own first. Empty if it has no sky coordinates. */
  frames: [name: string, label: string][];
  /** The arrays that can flag its pixels, the usual one first, each with the names of its bits from the lowest. */
  flags: { name: string; bits: string[] }[];
  /** The names of the tables that have positions on it. */
  catalogs: string[];
}

/** What is drawn over a part of the sky. */
export interface SkyOverlay {
  lines: GridLine[];
  /** At the first of the offered places for the compass that is on the sky. `place` is its position among them. */
  orientation: (Orientation & { place: number }) | undefined;
}

/** The sources of a catalogue that lie on an image, in pixels, each with its row in the table. */
export interface Sources {
  xs: Float64Array;
  ys: Float64Array;
  rows: Uint32Array;
  /** How many rows the table has. */
  total: number;
}

/** A file to download. */
export interface Download {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
  /** The paths of the arrays that it leaves out. */
  omitted: string[];
}

/** The least and the greatest of each run of `step` elements. NaN where a run has no finite value. */
export interface Envelope {
  start: number;
  step: number;
  lows: Float64Array;
  highs: Float64Array;
}

/** A world coordinate, such as a wavelength, at evenly spaced places from the first element of a span to its last. */
export interface WorldAxis {
  label: string;
  values: Float64Array;
}

/** Enough of the points of one column against another to draw them all. */
export interface Points {
  xs: number[];
  ys: number[];
  /** The row of each point, or its index within a cell. */
  indices: number[];
  /** Whether x only rises or only falls, so that a line joins the points. NaN then marks a gap. */
  isJoined: boolean;
  /** How many points are in the range that was asked for. */
  count: number;
  /** The least and greatest x of all points. */
  extent: Range;
}

export interface Heading {
  name: string;
  /** Such as the datatype and the unit. */
  note?: string;
  unit?: string;
  numeric?: boolean;
  /** Whether its cells differ in length. The question `cell` gives the node of each. */
  isRagged?: boolean;
}

export interface TablePage {
  columns: Heading[];
  /** A masked cell is null. */
  rows: (string | null)[][];
  /** The node that each row leads to. */
  links?: IdPath[];
}

/** What the page can ask of the worker. */
export interface Questions {
  /** The position of the file to open among several: the one that names the others. */
  mainFile(request: { files: File[] }): number;
  open(input: Input): OpenedFile;
  /** Looks for damage, and reports it as problems. Gives a phrase for each thing that it has not checked. */
  check(request: { isFull: boolean }): string[];
  /** By default all of them. Their ids are consecutive. */
  children(request: { id: number; span?: Span }): Row[];
  search(request: { text: string }): SearchHits;
  /** The node that these keys lead to. If a key is missing, the node before it. */
  find(request: { keys: string[] }): IdPath;
  details(request: { id: number }): Details;
  tile(
    request: Position & { layer: "overview" | "closeUp"; x: Sampling; y: Sampling; style: ImageStyle },
  ): Tile;
  /** A rough picture of a costly plane, from few of its bytes. */
  preview(request: Position & { style: ImageStyle }): Tile;
  envelope(request: Position & { span: Span; bins: number }): Envelope;
  /** The world coordinate that rises or falls along a span of the last axis, if one does. */
  worldAxis(request: Position & { span: Span }): WorldAxis | undefined;
  /** An empty `x` stands for the index. `row` counts only for columns of vectors. */
  points(request: { id: number; x: string; y: string; row: number; range?: Range; bins: number }): Points;
  /** The exact text of one element, or null if it is masked. */
  element(request: Position): string | null;
  page(request: Position & { title: string; rows: Span; columns: Span }): TablePage;
  /** The node of a variable-length cell. */
  cell(request: { id: number; column: number; row: number }): IdPath;
  imageInfo(request: { id: number }): ImageInfo;
  /** An element's world coordinates, and its value in the array that `flags` names, as text. */
  probe(request: PositionInFrame & { flags?: string }): { world: string; flags: string };
  /** The world coordinates that a whole plane shares, such as its wavelength. */
  plane(request: Position): string;
  overlay(request: PositionInFrame & { x: Span; y: Span; compassPlaces: number[][] }): SkyOverlay;
  /** The pixel that the user's text names. Throws if it is not on the image. */
  locate(request: PositionInFrame & { text: string }): [x: number, y: number];
  /** Takes a text table as a catalogue, and gives its name. */
  addCatalog(request: { id: number; file: File }): string;
  sources(request: Position & { catalog: string }): Sources;
  source(request: { id: number; catalog: string; row: number }): [name: string, value: string][];
  cutout(request: { id: number; x: Span; y: Span; format: "asdf" | "fits" }): Download;
}

export type Question = keyof Questions;
export type RequestOf<Q extends Question> = Parameters<Questions[Q]>[0];
export type AnswerOf<Q extends Question> = ReturnType<Questions[Q]>;

export type ToWorker = { call: number; question: Question; request: unknown } | { cancel: number };

export type FromWorker =
  { call: number; answer: unknown } | { call: number; failure: string } | { problems: Problem[] };
