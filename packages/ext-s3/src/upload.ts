import { IoError, isAsdfError, type StoreWriteContext } from "@asdf-ts/core";
import { changed, elementOf, type Request, type S3Object } from "./object.ts";

/** S3 takes at most 10,000 parts, each of 5 MiB or more. Doubling the size after every thousand reaches its 5 TB. */
const FIRST_PART_BYTES = 5 * 2 ** 20;
const PARTS_PER_DOUBLING = 1000;
const PARTS_AT_ONCE = 3;
/** After an abort, how long a request that creates or publishes something may still run, so that we learn its outcome. */
const GRACE_MS = 2000;

/** Writes an object: in one request if it is small, and otherwise in parts, which a failure removes. */
export async function upload(
  object: S3Object,
  chunks: AsyncIterable<Uint8Array>,
  ctx: StoreWriteContext,
): Promise<void> {
  let multipart: Multipart | undefined;
  let part: Uint8Array = new Uint8Array(FIRST_PART_BYTES);
  let filled = 0;
  try {
    for await (const chunk of chunks) {
      for (let taken = 0; taken < chunk.length; ) {
        if (filled === part.length) {
          multipart ??= await Multipart.start(object, ctx.signal);
          part = await multipart.add(part);
          filled = 0;
        }
        const piece = chunk.subarray(taken, taken + part.length - filled);
        part.set(piece, filled);
        filled += piece.length;
        taken += piece.length;
      }
    }
    const rest = part.subarray(0, filled);
    await publish(object, multipart ? await multipart.finish(rest) : { method: "PUT", body: rest }, ctx);
  } catch (error) {
    await multipart?.abort();
    throw error;
  }
}

/** Sends the request that replaces the object, under the caller's condition. */
async function publish(
  object: S3Object,
  request: Request,
  { ifVersion, signal }: StoreWriteContext,
): Promise<void> {
  const headers = { ...request.headers };
  if (ifVersion === null) headers["if-none-match"] = "*";
  else if (ifVersion !== undefined) headers["if-match"] = ifVersion;
  try {
    // Some servers ignore If-Match on a write. This leaves them only a moment in which to miss a change.
    if (ifVersion && (await object.exchange({ method: "HEAD", signal })).headers.get("etag") !== ifVersion)
      throw changed();
    await withGrace(signal, (later) => object.exchange({ ...request, headers, signal: later }));
  } catch (error) {
    throw ifVersion && isAsdfError(error) && error.code === "not-found" ? changed() : error;
  }
}

async function withGrace<T>(
  signal: AbortSignal | undefined,
  work: (later: AbortSignal) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const later = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const onAbort = (): void => {
    timer = setTimeout(() => later.abort(signal?.reason), GRACE_MS);
  };
  signal?.addEventListener("abort", onAbort);
  try {
    return await work(later.signal);
  } finally {
    signal?.removeEventListener("abort", onAbort);
    clearTimeout(timer);
  }
}

class Multipart {
  readonly #object: S3Object;
  readonly #uploadId: string;
  readonly #stop = new AbortController();
  readonly #signal: AbortSignal | undefined;
  readonly #onAbort = (): void => this.#stop.abort(this.#signal?.reason);
  readonly #etags: string[] = [];
  /** The parts on their way, the oldest first. Each gives back its buffer. */
  readonly #sending: Promise<Uint8Array>[] = [];

  private constructor(object: S3Object, uploadId: string, signal: AbortSignal | undefined) {
    this.#object = object;
    this.#uploadId = uploadId;
    this.#signal = signal;
    signal?.addEventListener("abort", this.#onAbort);
  }

  static async start(object: S3Object, signal: AbortSignal | undefined): Promise<Multipart> {
    const request = { method: "POST", query: { uploads: "" } };
    const { text } = await withGrace(signal, (later) => object.exchange({ ...request, signal: later }));
    const uploadId = elementOf(text, "UploadId");
    if (!uploadId) throw new IoError("http-error", "S3 gave no id for an upload in parts");
    return new Multipart(object, uploadId, signal);
  }

  /** Starts to send a part, and gives the buffer for the next once there is room for it. */
  async add(part: Uint8Array): Promise<Uint8Array> {
    this.#send(part);
    const free = this.#sending.length < PARTS_AT_ONCE ? undefined : await this.#sending.shift();
    const size = FIRST_PART_BYTES * 2 ** Math.floor(this.#etags.length / PARTS_PER_DOUBLING);
    return free?.length === size ? free : new Uint8Array(size);
  }

  /** Sends the last part, and gives the request that joins them all. */
  async finish(last: Uint8Array): Promise<Request> {
    this.#send(last);
    await Promise.all(this.#sending);
    this.#sending.length = 0;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    const parts = this.#etags.map(
      (etag, at) => `<Part><PartNumber>${at + 1}</PartNumber><ETag>${etag}</ETag></Part>`,
    );
    const body = `<CompleteMultipartUpload>${parts.join("")}</CompleteMultipartUpload>`;
    return {
      method: "POST",
      query: { uploadId: this.#uploadId },
      headers: { "content-type": "application/xml" },
      body,
    };
  }

  /** Removes the parts. One that was on its way may still land after the first request, so S3 asks for a second. */
  async abort(): Promise<void> {
    this.#signal?.removeEventListener("abort", this.#onAbort);
    this.#stop.abort();
    const wasSending = (await Promise.allSettled(this.#sending)).length > 0;
    const remove = (): Promise<unknown> =>
      this.#object
        .exchange({
          method: "DELETE",
          query: { uploadId: this.#uploadId },
          signal: AbortSignal.timeout(4000),
        })
        .catch(() => {});
    await remove();
    if (wasSending) await new Promise((resolve) => setTimeout(resolve, 300)).then(remove);
  }

  #send(body: Uint8Array): void {
    this.#signal?.throwIfAborted();
    const number = this.#etags.push("");
    const query = { partNumber: String(number), uploadId: this.#uploadId };
    // Each request has its own signal, since fetch keeps a request's body for as long as its signal lives.
    const own = new AbortController();
    const stop = (): void => own.abort(this.#stop.signal.reason);
    this.#stop.signal.addEventListener("abort", stop);
    const sent = this.#object
      .exchange({ method: "PUT", query, body, signal: own.signal })
      .then(({ headers }) => {
        const etag = headers.get("etag");
        if (!etag)
          throw new IoError("http-error", "S3 gave no ETag for a part; under CORS the bucket must expose it");
        this.#etags[number - 1] = etag;
        return body;
      });
    // A failure is thrown in its turn.
    sent.catch(() => {}).then(() => this.#stop.signal.removeEventListener("abort", stop));
    this.#sending.push(sent);
  }
}
