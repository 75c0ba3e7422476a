export { extension as default } from "./extension.ts";
export { createZarrIndex, writeZarrIndex, type ZarrIndex, type ZarrIndexOptions } from "./zarr-index.ts";
