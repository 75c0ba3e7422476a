import type { SourceOptions } from "@asdf-ts/core";

/** Where the user's files seem to be, so that one can name another. Nothing is ever sent there. */
export const DROPPED_FOLDER = "https://dropped.invalid/files/";

/** The options under which a file finds its external blocks among the files that came with it. */
export function amongFiles(file: File, siblings: File[]): SourceOptions {
  const files = new Map(siblings.map((sibling) => [DROPPED_FOLDER + sibling.name, sibling]));
  return {
    url: DROPPED_FOLDER + encodeURIComponent(file.name),
    retries: 0,
    fetch: async (url, init) =>
      respond(files.get(decodeURIComponent(String(url))), new Headers(init?.headers).get("range")),
  };
}

function respond(file: File | undefined, range: string | null): Response {
  if (!file)
    return new Response(null, { status: 404, statusText: "open it together with the file that names it" });
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? "") ?? [];
  if (first === undefined || file.size === 0) return new Response(file);
  const stop = last ? Math.min(Number(last) + 1, file.size) : file.size;
  const headers = { "content-range": `bytes ${first}-${stop - 1}/${file.size}` };
  return new Response(file.slice(Number(first), stop), { status: 206, headers });
}
