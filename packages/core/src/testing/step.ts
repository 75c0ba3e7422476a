import { messageOf } from "../errors.ts";

/** Runs a part of a check. What it throws becomes a plain Error that starts with `context`. */
export async function step<T>(context: string, task: () => T | Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (cause) {
    throw new Error(`${context}: ${messageOf(cause)}`, { cause });
  }
}

export function ensure(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new Error(fault);
}
