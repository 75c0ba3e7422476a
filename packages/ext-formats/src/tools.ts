// What the command and the viewer share with the writers: reading arrays piece by piece, and drawing them.
export {
  checkBounds,
  datatypeText,
  elementAt,
  fieldsOf,
  flatten,
  pieceLength,
  product,
} from "./arrays/elements.ts";
export { checkExpansion } from "./arrays/expansion.ts";
export { arrayFaults, faultsOf, hduFaults } from "./arrays/faults.ts";
export { gistOf, timestampText, unwrapText } from "./arrays/scalars.ts";
export { arrayOrTable, tableOf } from "./arrays/tabular.ts";
export { type DrawOptions, drawPlane, isImage, type Picture } from "./image/draw.ts";
export { encodePng } from "./image/png.ts";
