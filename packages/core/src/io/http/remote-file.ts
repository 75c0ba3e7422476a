import { IoError } from "../../errors.ts";
import { discardBody, type Requester, TransientError } from "./request.ts";
import { assertSameVersion, bodyOf, contentRange, isEncoded, type Version } from "./response.ts";
import { withRetries } from "./retry.ts";

/** A body that breaks after this many bytes is resumed without counting against the retries. */
const GOOD_PROGRESS = 2 ** 20;

/** One version of a file on a server that serves ranges. */
export class RemoteFile {
  readonly #requester: Requester;
  readonly #version: Version;
  readonly #retries: number | undefined;

  constructor(requester: Requester, version: Version, retries: number | undefined) {
    this.#requester = requester;
    this.#version = version;
    this.#retries = retries;
  }

  /** Fills `into` with the bytes at `offset`. A body that breaks is resumed where it stopped. */
  async fill(offset: number, into: Uint8Array, signal: AbortSignal): Promise<void> {
    let done = 0;
    const attempt = async (): Promise<void> => {
      const before = done;
      try {
        for await (const chunk of this.#request(offset + done, offset + into.length, signal)) {
          into.set(chunk, done);
          done += chunk.length;
        }
      } catch (error) {
        const progressed = done === into.length || done - before >= GOOD_PROGRESS;
        if (!(progressed && error instanceof TransientError)) throw error;
      }
    };
    while (done < into.length) await withRetries(attempt, { retries: this.#retries, signal });
  }

  /** The bytes from `start`, up to `end` or as far as the server cares to go in one response. */
  async *#request(start: number, end: number, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const { name } = this.#requester;
    const response = await this.#requester.get(`${start}-${end - 1}`, signal);
    const sent = this.#rangeSent(response, start, end);
    let at = sent.start;
    for await (const chunk of bodyOf(response, name, signal)) {
      if (at + chunk.length > sent.end) throw this.#badRange("more bytes than the range holds");
      yield chunk.subarray(Math.max(0, start - at), end - at);
      at += chunk.length;
      // A body that ends here is read to its end, which keeps the connection for the next request.
      if (at >= end && sent.end > end) return;
    }
    if (at < sent.end) throw new TransientError("network-error", "the response ended early", { file: name });
  }

  #rangeSent(response: Response, start: number, end: number): { start: number; end: number } {
    try {
      assertSameVersion(this.#version, response, this.#requester.name);
      if (response.status !== 206) return { start: 0, end: this.#version.size ?? end };
      if (isEncoded(response)) throw this.#badRange("a part of a compressed copy");
      const sent = contentRange(response) ?? { start, end };
      if (sent.start > start || sent.end <= start)
        throw this.#badRange(`bytes ${sent.start} to ${sent.end - 1}`);
      return sent;
    } catch (error) {
      discardBody(response);
      throw error;
    }
  }

  #badRange(what: string): IoError {
    return new IoError("bad-range", `the server answered a range request with ${what}`, {
      file: this.#requester.name,
    });
  }
}
