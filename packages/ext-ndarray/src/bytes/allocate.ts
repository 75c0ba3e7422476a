import { LimitError } from "@asdf-ts/core";

/** Runs something that makes a large buffer or view, and explains the engine's refusal. */
export function withinMemory<T>(length: number, make: () => T): T {
  try {
    return make();
  } catch (cause) {
    const reason = `${length} items do not fit one buffer here; read a slice, or use pieces()`;
    throw new LimitError("out-of-memory", reason, { cause });
  }
}

export function allocate<T>(Data: new (length: number) => T, length: number): T {
  return withinMemory(length, () => new Data(length));
}

/** A typed array's own bytes, not those of the buffer behind it. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return withinMemory(byteLength, () => new Uint8Array(buffer, byteOffset, byteLength));
}
