import { IoError } from "@asdf-ts/core";

/** How long a server may send nothing before its request fails. */
const SILENCE_MS = 15_000;

/** A `fetch` that gives up on a silent server, and says what to do about one that the browser refuses to read. */
export function guardedFetch(): typeof fetch {
  const reachable = new Set([globalThis.location?.origin]);
  return async (input, init) => {
    const { origin, pathname } = new URL(Object(input).url ?? input);
    const place = { file: origin + pathname };
    const timeout = new AbortController();
    const inTime = async <T>(step: Promise<T>): Promise<T> => {
      const timer = setTimeout(() => timeout.abort(), SILENCE_MS);
      try {
        return await step;
      } catch (error) {
        if (!timeout.signal.aborted) throw error;
        const reason = `the server sent nothing for ${SILENCE_MS / 1000} seconds; check the connection, and try again`;
        throw new IoError("timeout", reason, place);
      } finally {
        clearTimeout(timer);
      }
    };
    const signal = AbortSignal.any([timeout.signal, ...(init?.signal ? [init.signal] : [])]);
    const response = await inTime(fetch(input, { ...init, signal })).catch((error) => {
      // A browser reports a CORS refusal and a server that is down in the same way.
      if (!(error instanceof TypeError) || reachable.has(origin)) throw error;
      const reason =
        "the server cannot be reached, or does not let this page read it (CORS). Check the URL. If it is right, " +
        'run "asdf-ts view" with it, download the file and drop it here, or have the server send Access-Control-Allow-Origin';
      throw new IoError("network-error", reason, place);
    });
    if (response.type !== "opaqueredirect") reachable.add(origin);
    const reader = response.ok ? response.body?.getReader() : undefined;
    if (!reader) return response;
    const body = new ReadableStream<Uint8Array>({
      async pull(stream): Promise<void> {
        const { done, value } = await inTime(reader.read());
        if (done) stream.close();
        else stream.enqueue(value);
      },
      cancel: (reason) => reader.cancel(reason),
    });
    // A new Response would lose `url` and `redirected`, by which the library confines redirects.
    return Object.defineProperty(response, "body", { value: body });
  };
}
