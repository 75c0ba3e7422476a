import {
  Z_BUF_ERROR,
  Z_FINISH,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibDeflate,
  zlibDeflateInit,
  zlibInflate,
  zlibInflateInit,
} from "pako";
import { damaged, truncated } from "../stream/errors.ts";
import type { ByteReader } from "../stream/input.ts";
import { type Input, slices } from "../stream/input.ts";

export const DEFAULT_LEVEL = 6;

/** Bytes in or out in one call: few enough that level 9 on awkward data returns soon. */
const DEFLATE_STEP = 2 ** 14;
const INFLATE_STEP = 2 ** 18;

/** Deflates with pako, a step at a time. Most steps yield nothing, which lets the caller pause. */
export async function* deflate(input: Input, level: number): AsyncIterable<Uint8Array> {
  const stream = new ZStream();
  const room = new Uint8Array(4 * DEFLATE_STEP);
  zlibDeflateInit(stream, level);
  function* drain(flush: typeof Z_NO_FLUSH | typeof Z_FINISH): Iterable<Uint8Array> {
    do {
      setOutput(stream, room);
      zlibDeflate(stream, flush);
      yield room.slice(0, stream.next_out);
    } while (stream.avail_out === 0);
  }
  for await (const slice of slices(input, DEFLATE_STEP)) {
    setInput(stream, slice);
    yield* drain(Z_NO_FLUSH);
  }
  yield* drain(Z_FINISH);
}

/** Inflates with pako, a step at a time. */
export async function* inflate(reader: ByteReader, size: number): AsyncIterable<Uint8Array> {
  const stream = new ZStream();
  const room = new Uint8Array(Math.min(size + 1, INFLATE_STEP));
  zlibInflateInit(stream);
  for (let status: number = Z_OK; status !== Z_STREAM_END; ) {
    setInput(stream, await reader.peek(INFLATE_STEP));
    setOutput(stream, room);
    status = zlibInflate(stream, Z_NO_FLUSH);
    if (status === Z_BUF_ERROR) throw truncated();
    if (status !== Z_OK && status !== Z_STREAM_END) throw damaged(stream.msg || "it needs a dictionary");
    reader.advance(stream.next_in);
    yield room.subarray(0, stream.next_out);
  }
}

function setInput(stream: ZStream, input: Uint8Array): void {
  Object.assign(stream, { input, next_in: 0, avail_in: input.length });
}

function setOutput(stream: ZStream, output: Uint8Array): void {
  Object.assign(stream, { output, next_out: 0, avail_out: output.length });
}
