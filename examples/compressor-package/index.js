import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { brotliCompress, constants, createBrotliDecompress } from "node:zlib";

export const brotli = {
  label: "brot",

  async *compress(data, { level = 5 }) {
    yield await promisify(brotliCompress)(data, { params: { [constants.BROTLI_PARAM_QUALITY]: level } });
  },

  async decompress(chunks, out) {
    let written = 0;
    await pipeline(chunks, createBrotliDecompress(), async (pieces) => {
      for await (const piece of pieces) {
        // Stopping here keeps a damaged block from growing without bound.
        if (written + piece.length > out.length) throw new Error("the data is longer than its block says");
        out.set(piece, written);
        written += piece.length;
      }
    });
    return written;
  },
};

export default {
  extensionUri: "asdf://example.org/brotli/extensions/brotli-1.0.0",
  compressors: [brotli],
};
