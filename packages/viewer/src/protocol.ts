import type { ColorMap, GridLine, Range, Stretch } from "./image/index.ts";
import type { Bearings } from "./image/sky-grid.ts";

/** What to open: an absolute URL, or one of the files that the user gave, with the others beside it. */
export type Input = ({ url: string } | { file: File; siblings: File[] }) & {
  /** The URL at which `asdf-ts view` lists its project's plugins. */
  plugins?: string;
};

/** One place in the tree. All its text is safe to show on one line. */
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
export type Trail = number[];

/** A validation problem or a warning. */
export interface Problem {
  severity: "error" | "warning";
  message: string;
  /** The path and the line, where they are known. */
  place: string;
  trail: Trail | undefined;
}

export interface OpenedFile {
  name: string;
  format: string;
  size: number;
  root: Row;
  /** The node most worth showing first. */
  highlight: Trail;
}

export interface SearchHits {
  total: number;
  /** The first of them, each with its path for a key. */
  hits: { row: Row; trail: Trail }[];
}

/** One way to show a node. `axes` are the lengths of the leading axes, which get a slider each. */
export type View = { title: string } & (
  | { kind: "image"; axes: number[]; width: number; height: number }
  | { kind: "plot"; axes: number[]; length: number }
  | { kind: "table"; axes: number[]; rowCount: number; columnCount: number }
  | { kind: "text"; text: string }
);

export interface Details {
  id: number;
  path: string;
  /** The keys that lead to it, as text. */
  keys: string[];
  /** Such as the type, the tag and the unit. */
  facts: [label: string, value: string][];
  unit: string;
  views: View[];
}

/** From `start`, up to but not including `stop`. */
export type Span = [start: number, stop: number];

/** A node, and a position along each of its leading axes. */
export interface Part {
  id: number;
  index: number[];
}

/** Every `step`th pixel of a span. */
export type Sampling = [start: number, stop: number, step: number];

export interface ImageStyle {
  stretch: Stretch;
  colorMap: ColorMap;
  /** Values, or the percentage of the pixels that are to lie between the limits. */
  limits: Range | number;
  /** Whether flagged pixels are tinted. */
  flags?: boolean;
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

/** What else a file says about an image. */
export interface Surroundings {
  /** The sky frames that positions can be given in, the image's own first. There are none without a sky. */
  frames: [name: string, label: string][];
  /** The name of the array that flags its pixels, if there is one. */
  flags: string | undefined;
  /** The names of the tables that have positions on it. */
  catalogs: string[];
}

/** A plane, and one of its `frames`. */
export interface SkyPart extends Part {
  frame: string;
}

/** What is drawn over a part of the sky. */
export interface SkyOverlay {
  lines: GridLine[];
  bearings: Bearings | undefined;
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

export interface Heading {
  name: string;
  /** Such as the datatype and the unit. */
  note?: string;
  numeric?: boolean;
}

export interface TablePage {
  columns: Heading[];
  /** A masked cell is null. */
  rows: (string | null)[][];
  /** The node that each row leads to. */
  links?: Trail[];
}

/** What the page can ask of the worker, which owns the file. */
export interface Questions {
  open(input: Input): OpenedFile;
  /** By default all of them. Their ids are consecutive. */
  children(request: { id: number; span?: Span }): Row[];
  search(request: { text: string }): SearchHits;
  /** The node that these keys lead to, or the last one on the way. */
  find(request: { keys: string[] }): Trail;
  details(request: { id: number }): Details;
  tile(request: Part & { layer: "overview" | "closeUp"; x: Sampling; y: Sampling; style: ImageStyle }): Tile;
  /** A rough picture that takes few of a large remote plane's bytes. Other planes have none. */
  sketch(request: Part & { style: ImageStyle }): Tile | undefined;
  envelope(request: Part & { span: Span; bins: number }): Envelope;
  /** The exact text of one element, or null if it is masked. */
  element(request: Part): string | null;
  page(request: Part & { title: string; rows: Span; columns: Span }): TablePage;
  surroundings(request: { id: number }): Surroundings;
  /** A pixel's world coordinates and flags, as text. Its `index` ends in y and x. */
  probe(request: SkyPart): { world: string; flags: string };
  /** The world coordinates that a whole plane shares, such as its wavelength. */
  plane(request: Part): string;
  overlay(request: SkyPart & { x: Span; y: Span }): SkyOverlay;
  /** The pixel that the user's text names. Throws if it is not on the image. */
  locate(request: SkyPart & { text: string }): [x: number, y: number];
  /** Takes a CSV file as a catalogue, and gives its name. */
  addCatalog(request: { id: number; file: File }): string;
  sources(request: Part & { catalog: string }): Sources;
  source(request: { id: number; catalog: string; row: number }): [name: string, value: string][];
  cutout(request: { id: number; x: Span; y: Span; format: "asdf" | "fits" }): Download;
}

export type Question = keyof Questions;
export type RequestOf<Q extends Question> = Parameters<Questions[Q]>[0];
export type AnswerOf<Q extends Question> = ReturnType<Questions[Q]>;

export type ToWorker = { call: number; question: Question; request: unknown } | { cancel: number };

export type FromWorker =
  { call: number; answer: unknown } | { call: number; failure: string } | { problems: Problem[] };
