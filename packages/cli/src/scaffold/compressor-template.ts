import type { Names } from "./names.ts";
import type { Template } from "./package-files.ts";

/** A package with a run-length codec. */
export function compressorTemplate(names: Names, library: string): Template {
  // The x keeps a package called asdf-zstd from taking real zstd blocks for run-length ones.
  const label = `x${names.short.replace(/[^a-z\d]/g, "").slice(0, 3)}`;
  return {
    description: "Run-length compression of ASDF blocks",
    files: {
      "src/compressor.ts": compressor(label, library),
      "src/index.ts": index(names, library),
      "test/plugin.test.js": tests(library),
    },
    guide:
      "| `src/compressor.ts` | The codec, and the label that files store for it. |\n| `src/index.ts` | The extension. |\n",
    usage: `import { dump, load } from "${library}";

await dump({ zeros: new Int32Array(1000) }, "zeros.asdf", { compression: "${label}" });
console.log(await (await load("zeros.asdf")).zeros.get(999));
`,
  };
}

function compressor(label: string, library: string): string {
  return `import type { Compressor } from "${library}";

const CHUNK_SIZE = 65536;

/** Stores each run of equal bytes as two: its length, up to 255, and the byte. */
export const compressor: Compressor = {
  label: "${label}",

  *compress(data) {
    for (let start = 0; start < data.length; ) {
      const chunk = new Uint8Array(CHUNK_SIZE);
      let used = 0;
      while (start < data.length && used < chunk.length) {
        let length = 1;
        while (length < 255 && data[start + length] === data[start]) length++;
        chunk[used++] = length;
        chunk[used++] = data[start];
        start += length;
      }
      yield chunk.subarray(0, used);
    }
  },

  async decompress(chunks, out) {
    let written = 0;
    // A chunk can end anywhere, even between a length and its byte.
    let length: number | undefined;
    for await (const chunk of chunks) {
      for (const byte of chunk) {
        if (length === undefined) {
          length = byte;
          continue;
        }
        if (written + length > out.length) throw new Error("the data is longer than its block says");
        out.fill(byte, written, written + length);
        written += length;
        length = undefined;
      }
    }
    if (length !== undefined) throw new Error("the data ends in the middle of a run");
    return written;
  },
};
`;
}

function index({ extensionUri }: Names, library: string): string {
  return `import type { Extension } from "${library}";
import { compressor } from "./compressor.js";

const extension: Extension = {
  extensionUri: "${extensionUri}",
  compressors: [compressor],
};

export default extension;
`;
}

function tests(library: string): string {
  return `import assert from "node:assert/strict";
import { test } from "node:test";
import { getExtensionManager } from "${library}";
import { checkCompressor } from "${library}/testing";
import plugin from "../dist/index.js";

const [compressor] = plugin.compressors;

test("the compressor keeps its contract", async () => {
  await checkCompressor(compressor);
});

test("the plugin is discovered", async () => {
  assert.equal((await getExtensionManager()).getCompressor(compressor.label), compressor);
});
`;
}
