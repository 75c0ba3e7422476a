import { getConfig, IoError, isAsdfError, type OpenOptions, openSource, type Source } from "@asdf-ts/core";

/** A line of a file, and its number from 1. */
export interface Line {
  text: string;
  line: number;
}

const PIECE_BYTES = 2 ** 18;

/** The bytes of a source, in order. A stream is passed on as it comes, so that a long pipe needs little memory. */
async function* chunksOf(input: Source, options: OpenOptions): AsyncGenerator<Uint8Array> {
  if (Symbol.asyncIterator in Object(input)) return yield* input as AsyncIterable<Uint8Array>;
  const source = await openSource(input, {
    ...options,
    limits: { ...getConfig().settings.limits, ...options.limits },
  });
  try {
    for (let at = 0; at < source.size; at += PIECE_BYTES)
      yield await source.read(at, Math.min(PIECE_BYTES, source.size - at), { signal: options.signal });
  } finally {
    if (source !== input) await source.close();
  }
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

/** Reads UTF-8 or UTF-16, and Windows-1252 from where the bytes stop being UTF-8. Any line end counts. */
export async function* lineBatches(
  input: Source,
  options: OpenOptions,
  file: string,
): AsyncGenerator<Line[]> {
  let decoder: TextDecoder | undefined;
  let [unfinished, count] = ["", 0];
  const decode = (chunk?: Uint8Array): string => {
    decoder ??= new TextDecoder(encodingOf(chunk ?? new Uint8Array()), { fatal: true });
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      decoder = new TextDecoder("windows-1252");
      return chunk ? decoder.decode(chunk) : "\ufffd";
    }
  };
  const numbered = (texts: string[]): Line[] => texts.map((text) => ({ text, line: ++count }));
  try {
    for await (const chunk of chunksOf(input, options)) {
      // A return at the very end may be half of a line end.
      const texts = (unfinished + decode(chunk)).split(/\r*\n|\r(?!\r*$)/);
      unfinished = texts.pop() as string;
      yield numbered(texts);
    }
  } catch (error) {
    if (isAsdfError(error) || !Object(error).syscall) throw error;
    throw new IoError("read-failed", `cannot read it: ${Object(error).message}`, { file, cause: error });
  }
  // Old Windows programs end a file with Ctrl-Z.
  yield numbered([(unfinished + decode()).replaceAll("\x1a", "").replace(/\r+$/, "")]);
}
