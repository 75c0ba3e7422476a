// LZ4's block format. Each function gives undefined where it cannot run, and its caller has a JavaScript form.

import { byteMemory, OUTPUT } from "./byte-memory.ts";

/** Decodes a block into `target`, and gives the decoded length, or -1 if the block is damaged or does not fit. */
export function decodeLz4(block: Uint8Array, target: Uint8Array): number | undefined {
  const memory = byteMemory(Math.max(block.length, target.length));
  if (!memory) return undefined;
  const length = memory.run.decodeLz4(
    memory.source(block),
    block.length,
    memory.target(target),
    target.length,
  );
  if (length > 0) memory.deliver(target, length);
  return length;
}

/** Encodes a block, with this first stride through data that does not match. The result is good until the next call of a kernel. */
export function encodeLz4(data: Uint8Array, stride = 1): Uint8Array | undefined {
  const memory = byteMemory(data.length);
  return memory?.view(OUTPUT, memory.run.encodeLz4(memory.source(data), data.length, OUTPUT, stride));
}
