import type { Progress, Target } from "../bytes/sink.ts";
import { type ContributionPoint, definePoint } from "../extension/point.ts";
import type { ExportOptions } from "./format.ts";
import type { open, openAny } from "./functions.ts";

/** What a contributed command works with. These functions have the user's plugins and flags. */
export interface CommandContext {
  /** Like `open`, but it takes `-` for standard input. A file that is still open when the command ends is closed. */
  open: typeof open;
  /** The same, for a file of any format. */
  openAny: typeof openAny;
  /** It takes `-` for standard output, and replaces an existing file only with the option `force`. */
  exportTo(value: unknown, target: Target, options?: ExportOptions & { force?: boolean }): Promise<void>;
  /** Throws now what `exportTo` would throw of this target, so that no long work is done in vain. */
  checkOutput(target: string, options?: { format?: string; force?: boolean }): Promise<void>;
  /** Runs work, and shows on a terminal how far it has come. */
  withProgress<T>(label: string, work: (onProgress?: (progress: Progress) => void) => Promise<T>): Promise<T>;
  /** Writes a line to standard error, unless the user has passed `--quiet`. */
  tell(line: string): void;
}

/** What a plugin contributes to `commands`, under the command's name. */
export interface Command {
  /** Its line in `--help`. */
  summary: string;
  /** What follows its name in its own help, such as `FILE [--all]`. */
  usage?: string;
  /** More text for its own help, such as its options. */
  help?: string;
  /** A number that it gives is the exit status. */
  run(args: string[], context: CommandContext): unknown;
}

/** The point that the command `asdf-ts` asks for any name that it does not have itself. */
export const COMMANDS: ContributionPoint<Command> = /* @__PURE__ */ definePoint({
  name: "commands",
  accepts: (value) => typeof Object(value).run === "function" && typeof Object(value).summary === "string",
  expected: "{ summary, run }",
});
