import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { PROJECT } from "./build.ts";

/** The current Python, which is what a user would pick; or with `--peer`, Debian's. */
export const PYTHON = process.argv.includes("--peer")
  ? (process.env.ASDF_TS_PYTHON ?? "/usr/bin/python3")
  : (process.env.ASDF_TS_PYTHON_NEW ?? join(tmpdir(), "asdf-ts-python/bin/python"));

/** One timed run. */
export interface Sample {
  seconds: number;
  /** The peak resident bytes of the process so far. */
  memory?: number;
  /** The longest that the event loop was held up, in seconds. */
  stall?: number;
}

/** One side of a row. */
export interface Contestant {
  run(): Promise<Sample>;
  /** A hash of the tree in a file as this side reads it, or without a path, of what the last run gave. */
  digest(path?: string): Promise<string>;
  close(): Promise<void>;
}

/** What one side does: a task of node/tasks.ts or python/tasks.py, or a whole process: a script and its arguments. */
export type Job =
  | {
      runner: "node" | "python";
      task: string;
      given: { input?: string; output?: string } & Record<string, unknown>;
    }
  | {
      runner: "process";
      command: string[];
      given: { input?: string; output?: undefined };
    };

/** Starts a job in `folder`, where its files are. */
export function start(job: Job, folder: string): Contestant {
  if (job.runner === "process") {
    const [script, ...args] = [...job.command, job.given.input ?? ""];
    return script.endsWith(".py")
      ? wholeProcess(PYTHON, [join(import.meta.dirname, "python", script), ...args], folder)
      : wholeProcess(process.execPath, [join(PROJECT, script), ...args], folder);
  }
  const task = [job.task, JSON.stringify(job.given)];
  return job.runner === "node"
    ? worker(process.execPath, [join(PROJECT, "worker.js"), ...task], folder)
    : worker(PYTHON, [join(import.meta.dirname, "python/worker.py"), ...task], folder);
}

/** A process that answers each line of JSON, `["run"]` or `["digest", path]`, with another. */
function worker(command: string, args: string[], cwd: string): Contestant {
  const child = spawn(command, args, { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const closed = once(child, "close");
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // A worker that has died shows as a missing answer.
  child.stdin.on("error", () => {});
  async function ask<Answer>(request: string, path?: string): Promise<Answer> {
    child.stdin.write(`${JSON.stringify([request, path])}\n`);
    const { done, value } = await answers.next();
    if (done) throw new Error(`${args.join(" ")} failed`);
    return JSON.parse(value);
  }
  return {
    run: () => ask("run"),
    digest: (path) => ask("digest", path),
    async close() {
      child.stdin.end();
      await closed;
    },
  };
}

function wholeProcess(command: string, args: string[], cwd: string): Contestant {
  // Extra certificates slow every start of Node, which would flatter our ratio to a bare one.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  let printed = "";
  return {
    async run() {
      const begun = performance.now();
      printed = execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
      return { seconds: (performance.now() - begun) / 1000 };
    },
    digest: async () => printed,
    close: async () => {},
  };
}
