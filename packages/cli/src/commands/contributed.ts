import {
  type AsdfFile,
  type Contribution,
  ExtensionError,
  findContribution,
  isAsdfError,
  listContributions,
  type OpenOptions,
  open,
  printable,
  type Source,
} from "@asdf-ts/core";
import type { Command } from "commander";
import { openBytes, settingsOf } from "../files/input.ts";
import { Exit } from "../terminal/exit.ts";
import { messageOf, warn } from "../terminal/messages.ts";
import { type OpenFlags, opensFiles } from "../terminal/options.ts";

/** What a plugin contributes to the point `commands`, under the command's name. */
interface ContributedCommand {
  /** Its line in `--help`. */
  summary: string;
  /** What follows its name in its own help, such as `FILE [--all]`. */
  usage?: string;
  /** A number that it gives is the exit status. */
  run(args: string[], context: { open: typeof open }): unknown;
}

/** Adds the plugins' command of this name. If there is none, it adds them all, for the help or a suggestion. */
export async function addContributed(
  program: Command,
  name: string | undefined,
  flags: OpenFlags,
): Promise<void> {
  const settings = settingsOf(flags);
  const wanted = name === undefined ? undefined : await findContribution("commands", name, settings);
  if (wanted && wanted.key === name) return add(program, wanted, await loadCommand(wanted));

  const builtIn = new Set([
    "help",
    ...program.commands.flatMap((command) => [command.name(), ...command.aliases()]),
  ]);
  const all = await listContributions("commands", settings);
  for (const contribution of all) {
    const { key, source } = contribution;
    const rivals = all.filter((other) => other.key === key);
    if (builtIn.has(key) || !/^\w[\w.:-]*$/.test(key)) {
      const why = builtIn.has(key) ? "a built-in command cannot be replaced" : "that is not a command's name";
      if (!flags.quiet) warn(`${source} contributes the command "${key}", but ${why}`);
    } else if (rivals[0] === contribution) {
      const unusable = (why: string): ContributedCommand => ({ summary: `(${why})`, run(): void {} });
      const command =
        rivals.length > 1
          ? unusable(`${rivals.map((one) => one.source).join(" and ")} clash over this name`)
          : await loadCommand(contribution).catch((error) => unusable(messageOf(error)));
      add(program, contribution, command);
    }
  }
}

async function loadCommand({ key, source, load }: Contribution): Promise<ContributedCommand> {
  const command = Object(await load());
  if (typeof command.run === "function" && typeof command.summary === "string") return command;
  throw new ExtensionError(
    "contribution-failed",
    `the command "${key}" of ${source} must be { summary, run }`,
  );
}

function add(program: Command, contribution: Contribution, contributed: ContributedCommand): void {
  const command = program
    .command(contribution.key)
    .helpGroup("Commands from plugins:")
    .description(printable(contributed.summary))
    .usage(contributed.usage ?? "[options] [arguments...]")
    .argument("[arguments...]")
    .allowUnknownOption()
    .addHelpText("after", `\nIt comes from ${printable(contribution.source)}.`)
    .action((args: string[]) => runCommand(contribution, contributed, args, command.optsWithGlobals()));
  opensFiles(command, { fits: false });
}

async function runCommand(
  { key, source }: Contribution,
  command: ContributedCommand,
  args: string[],
  flags: OpenFlags,
): Promise<void> {
  const files: AsdfFile[] = [];
  const openWithFlags = async (input: Source, options?: OpenOptions): Promise<AsdfFile> => {
    const settings = settingsOf(flags);
    const bytes = input === "-" ? await openBytes(input, settings) : input;
    const file = await open(bytes, {
      ...settings,
      ...options,
      limits: { ...settings.limits, ...options?.limits },
    });
    files.push(file);
    return file;
  };
  let status: unknown;
  try {
    status = (await command.run(args, { open: openWithFlags })) ?? process.exitCode;
  } catch (cause) {
    if (isAsdfError(cause)) throw cause;
    throw new ExtensionError(
      "command-failed",
      `the command "${key}" of ${source} failed: ${messageOf(cause)}`,
      { cause },
    );
  } finally {
    for (const file of files) await file.close();
  }
  if (typeof status === "number" && status !== 0) throw new Exit(status);
}
