import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileChanged, systemCode } from "../../bytes/failures.ts";

/** The last change queued for each path. */
const turns = new Map<string, Promise<void>>();

/** A lock file that is still empty after this long was left by a process that died while making it. */
const MAX_EMPTY_MS = 10_000;

/** Runs the changes that this process makes to a path one after another. */
export async function inTurn(path: string, change: () => Promise<void>): Promise<void> {
  const turn = (turns.get(path) ?? Promise.resolve()).then(change, change);
  turns.set(path, turn);
  try {
    await turn;
  } finally {
    if (turns.get(path) === turn) turns.delete(path);
  }
}

/**
 * Like `inTurn`, and also keeps other processes out, with a lock file beside the file. It does not wait for another
 * process: after that one's change, ours would be refused anyway. `name` is what errors call the file.
 */
export function exclusively(path: string, name: string, change: () => Promise<void>): Promise<void> {
  return inTurn(path, async () => {
    const lock = join(dirname(path), `.${[...basename(path)].slice(0, 60).join("")}.lock`);
    const isLocked = takeLock(lock, (await import("node:os")).hostname(), name);
    try {
      await change();
    } finally {
      if (isLocked) fs.rmSync(lock, { force: true });
    }
  });
}

/** Gives false where no file can be created: a file in a read-only folder may still be changed in place. */
function takeLock(lock: string, host: string, name: string): boolean {
  for (const isLastTry of [false, true]) {
    try {
      fs.writeFileSync(lock, `${process.pid} ${host}`, { flag: "wx" });
      return true;
    } catch (error) {
      if (systemCode(error) !== "EEXIST") return false;
    }
    if (isLastTry || !isAbandoned(lock, host)) break;
    fs.rmSync(lock, { force: true });
  }
  throw fileChanged(name, `another program is updating it; if none is, remove ${lock}`);
}

function isAbandoned(lock: string, host: string): boolean {
  try {
    const [pid, owner] = fs.readFileSync(lock, "utf8").split(" ");
    if (!owner) return Date.now() - fs.statSync(lock).mtimeMs > MAX_EMPTY_MS;
    // Signal 0 sends nothing, and fails if there is no such process.
    if (owner === host) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return systemCode(error) === "ESRCH" || systemCode(error) === "ENOENT";
  }
}
