// Checks on what plugins give back. A mistake there must stop the work, and be blamed on the plugin.
import { ExtensionError } from "../base/errors.ts";
import { isBytes } from "../bytes/bytes.ts";
import type { Compressor } from "./compressor.ts";
import type { Container, ContainerFormat } from "./container.ts";
import type { ExtensionProxy } from "./proxies.ts";

/** The error for a plugin's method that gave the wrong kind of thing. `method` says whose it is. */
export function badResult(method: string, result: unknown, expected: string): ExtensionError {
  return new ExtensionError("bad-plugin-result", `${method} gave ${kindOf(result)}, but must ${expected}`);
}

/** Never the value itself, which may be all of an array. */
function kindOf(value: unknown): string {
  if (value === undefined) return "nothing";
  if (value === null || typeof value === "number" || typeof value === "boolean") return String(value);
  return `a value of type ${Object(value)[Symbol.toStringTag] ?? Object(value).constructor?.name ?? "object"}`;
}

/** The answer of a method that says yes or no. A promise would always pass for yes. */
export function checkedAnswer(answer: unknown, method: () => string): boolean {
  if (typeof answer === "object" && answer !== null && "then" in answer) {
    throw badResult(method(), answer, "give true or false at once");
  }
  return Boolean(answer);
}

/** What messages call the plugin that an extension belongs to. */
export function pluginName(extension: ExtensionProxy | undefined): string {
  return extension?.package?.name ?? extension?.extensionUri ?? "a plugin";
}

const guarded = new WeakMap<Compressor, Compressor>();

/** A codec with the same methods, which fail if it breaks their contract. One of `extensions` has it. */
export function guardCompressor(codec: Compressor, extensions: readonly ExtensionProxy[]): Compressor {
  let guard = guarded.get(codec);
  if (!guard) {
    guard = newGuard(codec, pluginName(extensions.find(({ compressors }) => compressors.includes(codec))));
    guarded.set(codec, guard);
  }
  return guard;
}

function newGuard(codec: Compressor, plugin: string): Compressor {
  const { label, compress, compressStream, decompressStream, decompressRange, canCopy } = codec;
  const named = (method: string): string => `${method} of the "${label}" compressor in ${plugin}`;
  return {
    label,
    compress:
      compress &&
      ((data, options, ctx = {}) =>
        checkedPieces(compress.call(codec, data, options, ctx), named("compress"), () => data.length > 0)),
    compressStream:
      compressStream &&
      async function* (chunks, options, ctx = {}): AsyncGenerator<Uint8Array> {
        const input = { hasData: false, hasEnded: false };
        const watched = async function* (): AsyncGenerator<Uint8Array> {
          for await (const chunk of chunks) {
            input.hasData = true;
            yield chunk;
          }
          input.hasEnded = true;
        };
        const method = named("compressStream");
        yield* checkedPieces(
          compressStream.call(codec, watched(), options, ctx),
          method,
          () => input.hasData,
        );
        if (!input.hasEnded)
          throw new ExtensionError("bad-plugin-result", `${method} ended before its input did`);
      },
    async decompress(chunks, out): Promise<number> {
      const written = await codec.decompress(chunks, out);
      if (Number.isSafeInteger(written)) return written;
      throw badResult(named("decompress"), written, "fill `out` and give the number of bytes written");
    },
    decompressStream:
      decompressStream &&
      ((chunks, size) =>
        checkedPieces(decompressStream.call(codec, chunks, size), named("decompressStream"))),
    decompressRange:
      decompressRange &&
      (async (stored, offset, out, size): Promise<void> => {
        const result: unknown = await decompressRange.call(codec, stored, offset, out, size);
        const isOtherData = ArrayBuffer.isView(result) ? result.buffer !== out.buffer : isIterable(result);
        if (isOtherData) throw badResult(named("decompressRange"), result, "fill `out`");
      }),
    canCopy: canCopy && ((head) => checkedAnswer(canCopy.call(codec, head), () => named("canCopy"))),
  };
}

function isIterable(value: unknown): value is AsyncIterable<unknown> | Iterable<unknown> {
  return (
    typeof value === "object" && value !== null && (Symbol.asyncIterator in value || Symbol.iterator in value)
  );
}

async function* checkedPieces(
  pieces: unknown,
  method: string,
  needsOutput?: () => boolean,
): AsyncGenerator<Uint8Array> {
  const expected = "yield Uint8Arrays";
  if (!isIterable(pieces) || ArrayBuffer.isView(pieces)) throw badResult(method, pieces, expected);
  let hasOutput = false;
  for await (const piece of pieces) {
    if (!isBytes(piece)) throw badResult(method, piece, expected);
    hasOutput ||= piece.length > 0;
    yield piece;
  }
  if (!hasOutput && needsOutput?.()) throw badResult(method, undefined, expected);
}

/** Throws unless a container format's `open` has given what it should. */
export function checkOpened(opened: Awaited<ReturnType<ContainerFormat["open"]>>, method: string): void {
  const methods = [opened?.container?.getBlock, opened?.container?.write, opened?.embedded?.read];
  if (methods.every((one) => typeof one === "function")) return;
  throw badResult(method, opened, "give { container, embedded }: a Container and a ByteSource");
}

/** The Block that a container holds under a name, if it does. */
export function containedBlock(
  container: Container | undefined,
  source: string,
  node: unknown,
): ReturnType<Container["getBlock"]> {
  const block = container?.getBlock(source, node) || undefined;
  if (block === undefined || typeof block.read === "function") return block;
  throw badResult(
    `getBlock of the container ${container?.constructor?.name}`,
    block,
    "give a Block or undefined",
  );
}
