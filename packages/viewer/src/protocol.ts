import type { ColorMap, Range, Stretch } from "./image/index.ts";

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
  details(request: { id: number }): Details;
  tile(request: Part & { layer: "overview" | "closeUp"; x: Sampling; y: Sampling; style: ImageStyle }): Tile;
  envelope(request: Part & { span: Span; bins: number }): Envelope;
  /** The exact text of one element, or null if it is masked. */
  element(request: Part): string | null;
  page(request: Part & { title: string; rows: Span; columns: Span }): TablePage;
}

export type Question = keyof Questions;
export type RequestOf<Q extends Question> = Parameters<Questions[Q]>[0];
export type AnswerOf<Q extends Question> = ReturnType<Questions[Q]>;

export type ToWorker = { call: number; question: Question; request: unknown } | { cancel: number };

export type FromWorker =
  { call: number; answer: unknown } | { call: number; failure: string } | { problems: Problem[] };
