import { lstatSync, realpathSync, statSync } from "node:fs";
import { basename } from "node:path";
import {
  type OpenSource,
  openSource,
  type Target,
  type TaskOptions,
  UsageError,
  writeToTarget,
} from "@asdf-ts/core";
import { interruptible } from "../terminal/exit.ts";
import type { OutputFlags } from "../terminal/options.ts";
import { writeData } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";

/** Passes on a piece of output, and waits until it is taken. */
export type Write = (chunk: string | Uint8Array) => Promise<void>;

export function isUrl(name: string): boolean {
  return /^(?:https?:|file:|[a-z][a-z\d+.-]+:\/\/)/i.test(name) && URL.canParse(name);
}

/** The input's name with another ending: beside a local file, here for a URL, and standard output for `-`. */
export function defaultOutput(input: string, ending: string): string {
  if (input === "-") return "-";
  const name = isUrl(input) ? basename(new URL(input).pathname) || "download" : input;
  return name.replace(/(\.[^./\\]+)?(\.gz)?$/i, ending);
}

export function isSameFile(output: string, { local, inStore, url }: OpenSource): boolean {
  if (inStore) return isUrl(output) && new URL(output).href === url;
  return (
    local !== undefined &&
    statSync(output, { throwIfNoEntry: false }) !== undefined &&
    realpathSync.native(output) === local.path
  );
}

/** Throws if writing would replace a file, unless `--force` allows it. A device or a pipe is not replaced. */
export function checkOverwrite(output: string, { force }: OutputFlags): void {
  if (output === "-" || force || !lstatSync(output, { throwIfNoEntry: false })) return;
  if (statSync(output, { throwIfNoEntry: false })?.isFile() === false) return;
  throw exists(output);
}

function exists(file: string): UsageError {
  return new UsageError("output-exists", "this file exists; add --force to overwrite it", { file });
}

/** `checkOverwrite` for a store's URL. A failure to open it is left for the write to meet. */
export async function checkStoreOverwrite(output: string, { force, project }: OutputFlags): Promise<void> {
  if (force || !isUrl(output) || /^(https?|file):/i.test(output)) return;
  const source = await openSource(output, { project }).catch(() => undefined);
  await source?.close();
  if (source) throw exists(source.name);
}

export function checkBinaryOutput(output: string): void {
  if (output !== "-" || !process.stdout.isTTY) return;
  throw new UsageError(
    "binary-on-terminal",
    "the output is binary; name a file for it, or send it to a pipe",
  );
}

/** Standard output as a target that the library can write a file to. A terminal gets it as text. */
function standardOutput(): Target {
  const decoder = process.stdout.isTTY ? new TextDecoder() : undefined;
  return new WritableStream({
    write: (bytes) => writeData(decoder?.decode(bytes, { stream: true }) ?? bytes),
  });
}

/** Runs work that writes to a path or `-`, with progress. Ctrl-C leaves no temporary file behind. */
export async function writing(
  output: string,
  flags: OutputFlags,
  work: (target: Target, task: TaskOptions) => Promise<void>,
): Promise<void> {
  await checkStoreOverwrite(output, flags);
  // Progress would be mixed in with the data.
  const quiet = flags.quiet || (output === "-" && process.stdout.isTTY);
  return withProgress(`writing ${output}`, { quiet }, (onProgress) =>
    output === "-"
      ? work(standardOutput(), { onProgress })
      : interruptible((signal) =>
          work(output, { signal, onProgress, ...(flags.project && { project: flags.project }) }),
        ),
  );
}

/** Sends what `produce` writes to a path, which gets all of it or none, or to `-`. */
export function writeOutput(
  output: string,
  flags: OutputFlags,
  produce: (write: Write, task: TaskOptions) => Promise<void>,
): Promise<void> {
  return writing(output, flags, async (target, task) => {
    if (output === "-") return produce(writeData, task);
    await writeToTarget(
      target,
      (sink) => produce((chunk) => sink.write(typeof chunk === "string" ? Buffer.from(chunk) : chunk), task),
      { signal: task.signal, project: flags.project, gzip: /\.gz$/i.test(output) },
    );
  });
}
