import { IoError } from "../../errors.ts";
import { abortable } from "../abort.ts";
import { TransientError } from "./request.ts";

const DEFAULT_RETRIES = 3;
const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 10_000;

/** Runs `attempt` again after each transient failure, waiting longer each time, up to `retries` times. */
export async function withRetries<T>(
  attempt: () => Promise<T>,
  { retries = DEFAULT_RETRIES, signal }: { retries?: number; signal?: AbortSignal },
): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof TransientError)) throw error;
      if (!(failures < retries)) {
        const tries = failures > 0 ? `; gave up after ${failures + 1} tries` : "";
        throw new IoError(error.code, error.reason + tries, { file: error.file });
      }
      const backoff = FIRST_WAIT_MS * 2 ** failures * (0.5 + Math.random());
      await sleep(Math.min(Math.max(backoff, error.waitMs), LONGEST_WAIT_MS), signal);
    }
  }
}

function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  const slept = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, ms);
  });
  return abortable(slept, signal).finally(() => clearTimeout(timer));
}
