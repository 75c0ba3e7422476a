declare module "lz4js" {
  const lz4js: {
    decompressBlock(
      source: Uint8Array,
      target: Uint8Array,
      start: number,
      length: number,
      at: number,
    ): number;
  };
  export default lz4js;
}
