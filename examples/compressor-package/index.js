/** Passes chunks through a CompressionStream or a DecompressionStream, which Node and browsers both have. */
async function* through(transform, chunks) {
  const writer = transform.writable.getWriter();
  const reader = transform.readable.getReader();
  const feed = async () => {
    // A chunk's buffer may be reused once the next is asked for, so each is copied.
    for await (const chunk of chunks) await writer.write(Uint8Array.from(chunk));
    await writer.close();
  };
  // A failure to feed the stream comes out at its other end.
  feed().catch((error) => writer.abort(error).catch(() => {}));
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

export const gzip = {
  label: "gzip",

  compress: (data) => through(new CompressionStream("gzip"), [data]),

  async decompress(chunks, out) {
    let written = 0;
    for await (const piece of through(new DecompressionStream("gzip"), chunks)) {
      // Stopping here keeps a damaged block from growing without bound.
      if (written + piece.length > out.length) throw new Error("the data is longer than its block says");
      out.set(piece, written);
      written += piece.length;
    }
    return written;
  },
};

export default {
  extensionUri: "asdf://example.org/gzip/extensions/gzip-1.0.0",
  compressors: [gzip],
};
