import {
  type AnyFile,
  type CommandContext,
  exportTo,
  type OpenOptions,
  open,
  openAny,
  type Source,
  UsageError,
} from "@asdf-ts/core";
import { checkPacking, endingOf, writerOf } from "../files/endings.ts";
import { openBytes, settingsOf } from "../files/input.ts";
import { checkBinaryOutput, checkOverwrite, writing } from "../files/output.ts";
import { tell } from "../terminal/messages.ts";
import type { OpenFlags } from "../terminal/options.ts";
import { withProgress } from "../terminal/progress.ts";

/** What a contributed command gets, and the function that closes the files which it has left open. */
export function commandContext(flags: OpenFlags): [CommandContext, close: () => Promise<void>] {
  const settings = settingsOf(flags);
  const files = new Set<AnyFile>();
  const opener =
    <File extends AnyFile, Options extends OpenOptions>(
      opens: (source: Source, options: Options) => Promise<File>,
    ) =>
    async (input: Source, options?: Options): Promise<File> => {
      const bytes = input === "-" ? await openBytes(input, settings) : input;
      const file = await opens(bytes, {
        ...settings,
        ...options,
        limits: { ...settings.limits, ...options?.limits },
      } as Options);
      const close = file.close.bind(file);
      // A command may open any number of files, so one that it closes is forgotten.
      file.close = (): Promise<void> => {
        files.delete(file);
        return close();
      };
      files.add(file);
      return file;
    };
  const checkOutput: CommandContext["checkOutput"] = async (
    target,
    { format = endingOf(target), force } = {},
  ) => {
    checkPacking(target);
    checkOverwrite(target, { force });
    const writer = await writerOf(format, flags);
    if (!writer)
      throw new UsageError("unknown-format", 'the name ends as no format that "asdf-ts help" lists', {
        file: target,
      });
    if (writer.isBinary) checkBinaryOutput(target);
  };
  const context: CommandContext = {
    open: opener(open) as typeof open,
    openAny: opener(openAny),
    checkOutput,
    async exportTo(value, target, { force, ...options } = {}) {
      if (typeof target !== "string") return exportTo(value, target, { ...settings, ...options });
      await checkOutput(target, { format: options.format, force });
      await writing(target, flags, (output, task) =>
        exportTo(value, output, { ...settings, ...task, ...options }),
      );
    },
    withProgress: (label, work) => withProgress(label, flags, work),
    tell: (line) => (flags.quiet ? undefined : tell(line)),
  };
  return [context, async () => void (await Promise.all([...files].map((file) => file.close())))];
}
