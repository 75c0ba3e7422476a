export { checkListsFit } from "./array/budget.ts";
export type { ArrayFieldOptions } from "./array/field-schema.ts";
export {
  NDArray,
  type Nested,
} from "./array/ndarray.ts";
export type {
  BlockArrayOptions,
  Mask,
  NDArrayOptions,
  ReadArrayOptions,
  ReaderArrayOptions,
} from "./array/options.ts";
export type { ArrayPiece } from "./array/pieces.ts";
export type { ArrayData } from "./array/read.ts";
export type { RowSource, Rows } from "./array/rows.ts";
export type { ArrayReader, Sentinel, StorageOptions } from "./array/state.ts";
export type { AxisSlice, Slice } from "./bytes/layout.ts";
export type { Box, BoxOptions } from "./bytes/tiles.ts";
export { ChunkRequest } from "./converters/chunk-request.ts";
export { ExternalArrayReference } from "./converters/external-array.ts";
export type {
  ByteOrder,
  DataOf,
  Datatype,
  DatatypeKind,
  Field,
  NumericDatatype,
  RecordValue,
  StringDatatype,
  TypedArray,
  ValueOf,
} from "./elements/datatype.ts";
export { ndarrayExtensions as default } from "./extensions.ts";
export { appendRows } from "./streams/append-rows.ts";
export { inOnePass } from "./streams/in-one-pass.ts";
export { Stream, type StreamOptions } from "./streams/stream.ts";
