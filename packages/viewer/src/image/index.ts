export * from "@asdf-ts/ext-formats/image";
export { drawGrid, type GridCanvas } from "./draw-grid.ts";
export { type AngleStyle, type GridLine, type SkyPlane, skyGrid, skyPlane } from "./sky-grid.ts";
