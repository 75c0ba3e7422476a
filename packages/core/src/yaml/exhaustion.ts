import { LimitError, type Place } from "../errors.ts";

/** Turns the engine's complaint of a full stack, string or Map into a LimitError. Other errors pass. */
export function explainExhaustion(error: unknown, place: Place = {}): unknown {
  // Firefox reports a full stack as an InternalError.
  if (!(error instanceof Error) || (error.name !== "RangeError" && error.name !== "InternalError"))
    return error;
  const reason = `the tree is too deep or too large for this JavaScript engine (${error.message})`;
  return new LimitError("limit-exceeded", reason, { ...place, cause: error });
}
