// A store: box://shelf/name is the file ./boxes/shelf/name.
import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

const pathOf = (url) => join("boxes", encodeURIComponent(url.host).replaceAll(".", "_"), url.pathname);

export default {
  // A missing file rejects with the code ENOENT, as the point asks.
  async open(url, { signal }) {
    const bytes = await readFile(pathOf(url), { signal });
    return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
  },

  // The object appears only if all its chunks arrive.
  async write(url, chunks, { signal }) {
    const path = pathOf(url);
    const draft = `${path}.${randomUUID()}`;
    await mkdir(dirname(path), { recursive: true });
    try {
      await writeFile(draft, chunks, { signal });
      await rename(draft, path);
    } finally {
      await rm(draft, { force: true });
    }
  },
};
